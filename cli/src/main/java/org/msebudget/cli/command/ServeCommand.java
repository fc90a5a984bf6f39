package org.msebudget.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.cli.broker.BrokerStart;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.console.Logs;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;
import org.msebudget.cli.disk.DiskKeeper;
import org.msebudget.cli.disk.Sizes;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.cli.serve.DataFolder;
import org.msebudget.cli.serve.Repair;
import org.msebudget.cli.serve.Supervisor;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.monitor.web.Monitor;
import org.msebudget.schemas.Topic;
import org.msebudget.shim.spool.SpoolAllowance;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget serve}. */
@Command(
    name = "serve",
    description = "Runs the topology, with a broker unless one is given, until Ctrl-C.")
public final class ServeCommand extends Subcommand {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where the topics, state and log are kept (default ${DEFAULT-VALUE}).")
  private Path dataDir = Path.of("msebudget-data");

  @Option(
      names = "--max-disk",
      paramLabel = "SIZE",
      description =
          "The most that the data folder may hold, such as 20G. Processed snapshots and step"
              + " budgets give way first, and then publishers wait. No step is lost.")
  private @Nullable String maxDisk;

  @Option(
      names = "--broker-port",
      paramLabel = "N",
      description = "The broker's port (default ${DEFAULT-VALUE}).")
  private int brokerPort = ClusterOptions.DEFAULT_PORT;

  @Option(
      names = "--broker-host",
      paramLabel = "HOST",
      description =
          "This machine's name, to let other nodes publish (default ${DEFAULT-VALUE}). The broker"
              + " has no login: anyone who can reach it can read and write.")
  private String brokerHost = EmbeddedBroker.LOOPBACK;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Partitions of new topics, and so the most threads in all instances (default ${DEFAULT-VALUE}).")
  private int partitions = Topic.DEFAULT_PARTITIONS;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads of this instance (default ${DEFAULT-VALUE}).")
  private int threads = 1;

  @Option(
      names = "--stall-after",
      paramLabel = "SECONDS",
      description =
          "The least silence after which a run counts as stalled (default ${DEFAULT-VALUE}).")
  private long stallAfter = BudgetService.Settings.STALL_AFTER.toSeconds();

  @Option(
      names = "--start-timeout",
      paramLabel = "SECONDS",
      description =
          "Give up if the start shows no progress for this long (default ${DEFAULT-VALUE}).")
  private long startTimeout = 120;

  @Option(
      names = Repair.FLAG,
      description =
          "Abort what the broker has left hanging, also if that drops results. serve says when this is needed.")
  private boolean abortHung;

  @Mixin private final PageOptions page = new PageOptions();
  @Mixin private final ClusterOptions cluster = new ClusterOptions();

  /** What the start waits for until the topology exists. */
  private volatile Supplier<String> starting = () -> "the broker to answer";

  @Override
  int run(PrintWriter out, Progress progress) throws IOException {
    Limits.check("--broker-port", brokerPort, 0, 65_535);
    Limits.check("--partitions", partitions, 1, BatchOptions.MOST_PARTITIONS);
    Limits.check("--threads", threads, 1, BatchOptions.MOST_PARTITIONS);
    Limits.check("--stall-after", stallAfter, 1, Integer.MAX_VALUE);
    Limits.check("--start-timeout", startTimeout, 1, Integer.MAX_VALUE);
    if (abortHung && cluster.given().isPresent()) {
      throw new BadInputException(
          Repair.FLAG
              + " is for serve's own broker; on a cluster, use Kafka's kafka-transactions.sh");
    }
    long maxBytes = maxBytes();
    BudgetService.Settings settings =
        new BudgetService.Settings(
            stateDir(), partitions, Set.of(), threads, Duration.ofSeconds(stallAfter));
    try (DataFolder folder = new DataFolder(dataDir);
        Monitor monitor = page.listen(() -> starting.get())) {
      cluster.startLog(dataDir);
      Logs.showAlerts();
      SpoolAllowance.set(
          dataDir,
          maxDisk == null ? OptionalLong.empty() : OptionalLong.of(DiskKeeper.forSpool(maxBytes)));
      Supervisor supervisor =
          new Supervisor(
              folder, monitor::waitingFor, Duration.ofSeconds(startTimeout), progress::say);
      try (supervisor;
          Pipeline pipeline =
              Pipeline.start(cluster.given(), dataDir, maxBytes, this::startBroker, settings);
          monitor) { // Its readers end before their broker does.
        PageOptions.show(monitor, pipeline, out);
        announce(out, pipeline, monitor);
        while (!Stop.requested(Duration.ofMillis(500))) {
          pipeline.service().requireAlive();
        }
      }
    }
    return 0;
  }

  private long maxBytes() {
    return BatchOptions.maxBytes(maxDisk, cluster);
  }

  private Path stateDir() {
    return dataDir.resolve("state");
  }

  private EmbeddedBroker startBroker(Path folder) {
    Supplier<String> afterwards = starting;
    starting = BrokerStart::waitingFor;
    EmbeddedBroker broker = EmbeddedBroker.start(folder, brokerHost, brokerPort);
    starting = afterwards;
    try {
      Repair.of(broker.cluster(), dataDir, stateDir(), abortHung);
    } catch (RuntimeException e) {
      broker.close();
      throw e;
    }
    return broker;
  }

  private void announce(PrintWriter out, Pipeline pipeline, Monitor monitor) {
    out.println("Metrics: " + monitor.url() + "metrics");
    out.println("Broker: " + pipeline.cluster().bootstrap());
    out.println(
        "Data:   "
            + Text.oneLine(dataDir.toString())
            + (maxDisk == null ? " (" : " (at most " + Sizes.format(maxBytes()) + "; within that, ")
            + "snapshots and step budgets are kept for "
            + Topic.BULK_DAYS
            + " days, up to "
            + ((partitions * Topic.BULK_BYTES) >> 30)
            + " GiB each; statistics for ever)");
    out.flush();
  }
}
