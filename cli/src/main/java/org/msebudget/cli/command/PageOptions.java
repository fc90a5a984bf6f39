package org.msebudget.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.monitor.web.Monitor;
import picocli.CommandLine.Option;

/** Where the page, /metrics and /health are served. */
final class PageOptions {
  private static final int DEFAULT_PORT = 8080;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description =
          "The page's port; 0 takes a free one (default 8080, or a free one if that is taken).")
  private @Nullable Integer port;

  @Option(
      names = "--http-host",
      paramLabel = "HOST",
      description = "The address to listen on (default ${DEFAULT-VALUE}). The page has no login.")
  private String host = EmbeddedBroker.LOOPBACK;

  /** Starts to serve a pipeline that runs, and prints where. */
  Monitor start(Pipeline pipeline, PrintWriter out) {
    Monitor monitor = listen(() -> "the page to start");
    show(monitor, pipeline, out);
    return monitor;
  }

  static void show(Monitor monitor, Pipeline pipeline, PrintWriter out) {
    monitor.show(pipeline.cluster(), pipeline.service(), pipeline::diskUse);
    out.println("Page:   " + monitor.url());
    out.flush();
  }

  /** Starts to answer with what the start is waiting for. */
  Monitor listen(Supplier<String> starting) {
    return listen(starting, port == null ? DEFAULT_PORT : port);
  }

  private Monitor listen(Supplier<String> starting, int at) {
    Limits.check("--http-port", at, 0, 65_535);
    try {
      return new Monitor(new InetSocketAddress(host, at), starting);
    } catch (IOException e) {
      if (port == null && at != 0) {
        return listen(starting, 0);
      }
      throw new BadInputException(
          "the page cannot listen on "
              + Text.quote(host + ":" + at)
              + " ("
              + e.getMessage()
              + "); choose another --http-port or --http-host",
          e);
    }
  }
}
