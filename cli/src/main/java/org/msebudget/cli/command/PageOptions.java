package org.msebudget.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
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

  /** Starts to serve, and prints where. */
  Monitor start(Pipeline pipeline, PrintWriter out) {
    Monitor monitor = listen(pipeline, port == null ? DEFAULT_PORT : port);
    out.println("Page:   " + monitor.url());
    out.flush();
    return monitor;
  }

  private Monitor listen(Pipeline pipeline, int at) {
    Limits.check("--http-port", at, 0, 65_535);
    try {
      return new Monitor(new InetSocketAddress(host, at), pipeline.cluster(), pipeline.service());
    } catch (IOException e) {
      if (port == null && at != 0) {
        return listen(pipeline, 0);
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
