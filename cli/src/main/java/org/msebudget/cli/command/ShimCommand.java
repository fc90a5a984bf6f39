package org.msebudget.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Secrets;
import org.msebudget.cli.console.Stop;
import org.msebudget.cli.pipeline.MeshFiles;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.schemas.Cluster;
import org.msebudget.shim.Shim;
import org.msebudget.shim.sidecar.PrivateSocket;
import org.msebudget.shim.sidecar.Sidecar;
import org.msebudget.shim.spool.Spool;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget shim}. */
@Command(
    name = "shim",
    description = "The sidecar: publishes what the Fortran or C ranks on this node hand to it.")
public final class ShimCommand extends Subcommand {
  private static final Path HOST_NAME = Path.of("/proc/sys/kernel/hostname");

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description = "Where to listen (default $MSEBUDGET_SOCKET, or /tmp/msebudget-UID/shim.sock).")
  private @Nullable Path socketPath;

  @Option(
      names = "--spool-dir",
      paramLabel = "DIR",
      description =
          "Where records wait while the broker is away (default msebudget-data/spool/HOST).")
  private @Nullable Path spoolDir;

  @Option(
      names = "--spool-mb",
      paramLabel = "N",
      description = "The most that the spool may hold, in MiB (default ${DEFAULT-VALUE}).")
  private long spoolMb = 4096;

  @Option(
      names = "--exit-when-idle",
      paramLabel = "SECONDS",
      description = "Exit when ranks have come, and none has been connected for this long.")
  private @Nullable Integer idleSeconds;

  @Option(
      names = "--drain",
      description =
          "Only deliver what the spool holds, and exit; with status 1 if some of it stays.")
  private boolean drain;

  @Mixin private final ClusterOptions broker = new ClusterOptions();

  @Override
  int run(PrintWriter out, Progress progress) throws IOException {
    PrivateSocket.requireLinux();
    Limits.check("--spool-mb", spoolMb, Spool.LEAST_BYTES >> 20, Integer.MAX_VALUE);
    int idle = idleSeconds == null ? Integer.MAX_VALUE : idleSeconds;
    Limits.check("--exit-when-idle", idle, 0, Integer.MAX_VALUE);
    Cluster cluster = broker.cluster();
    broker.startLog();
    Path path = socketPath == null ? PrivateSocket.usualPath() : socketPath;
    // The nodes of a job often share their working directory, and it outlives their /tmp.
    Path spool =
        spoolDir == null
            ? Path.of("msebudget-data", "spool", Files.readString(HOST_NAME).strip())
            : spoolDir;
    if (drain) {
      return drain(cluster, spool, out);
    }
    try (PrivateSocket socket = new PrivateSocket(path);
        Shim shim = Pipeline.shim(cluster).spool(spool, spoolMb << 20).connect();
        Sidecar sidecar =
            Sidecar.start(
                socket, shim, new MeshFiles(), line -> progress.say(Secrets.hide(line)))) {
      out.println("Socket: " + Text.oneLine(path.toString()));
      out.println("Broker: " + cluster.bootstrap());
      out.println("Spool:  " + Text.oneLine(spool.toString()) + " (up to " + spoolMb + " MiB)");
      out.flush();
      boolean done = false;
      while (!done) {
        done =
            Stop.requested(Duration.ofMillis(200)) || sidecar.isIdleFor(Duration.ofSeconds(idle));
      }
    }
    return 0;
  }

  private int drain(Cluster cluster, Path folder, PrintWriter out) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException("there is no spool " + Text.quote(folder.toString()));
    }
    try (Spool spool = Spool.open(cluster, folder, spoolMb << 20)) {
      spool.awaitLeftovers();
    }
    out.println("Delivered " + Text.oneLine(folder.toString()) + " to " + cluster.bootstrap());
    return 0;
  }
}
