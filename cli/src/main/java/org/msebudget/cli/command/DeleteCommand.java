package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.msebudget.app.topology.Backlog;
import org.msebudget.avro.RunDeleted;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.run.Names;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Registry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget delete}. */
@Command(name = "delete", description = "Deletes a run from a broker, and leaves its id free.")
public final class DeleteCommand extends Subcommand {
  /** The deletion stands at once. This wait only lets the command say that all is done. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  @Option(names = "--run", required = true, paramLabel = "ID", description = "The run's id.")
  private String run = "";

  @Option(
      names = "--force",
      description = "Also delete a run that has not ended. What its model still sends is dropped.")
  private boolean force;

  @Mixin private final ClusterOptions broker = new ClusterOptions();

  @Override
  int run(PrintWriter out, Progress progress) {
    Names.requireRunId(run);
    Cluster cluster = broker.cluster();
    broker.startLog();
    RunDeleted deletion = deletion(cluster);
    try (InputProducer producer = InputProducer.forUpkeep(cluster)) {
      producer.delete(deletion);
    }
    boolean done = awaitTopology(cluster);
    out.println(
        "Deleted the run "
            + run
            + (done ? "" : "; `msebudget serve` drops its state once it has caught up"));
    return 0;
  }

  private RunDeleted deletion(Cluster cluster) {
    try (Registry registry = Registry.of(cluster)) {
      registry.refresh();
      if (!force && registry.find(run).filter(known -> !known.ended()).isPresent()) {
        throw new BadInputException(
            "the run "
                + run
                + " has not ended: its model is running, or was killed; add --force to delete it"
                + " all the same");
      }
      return registry
          .deletion(run)
          .orElseThrow(
              () ->
                  new BadInputException(
                      "there is no run "
                          + Text.quote(run)
                          + " at "
                          + cluster.bootstrap()
                          + "; `msebudget runs` lists them"));
    }
  }

  private static boolean awaitTopology(Cluster cluster) {
    try (Backlog backlog = new Backlog(cluster)) {
      BooleanSupplier processed = backlog.mark();
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (!processed.getAsBoolean()) {
        if (System.nanoTime() - deadline > 0 || Stop.requested(Duration.ofMillis(100))) {
          return false;
        }
      }
      return true;
    }
  }
}
