package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.msebudget.app.export.OutputFolder;
import org.msebudget.app.results.Results;
import org.msebudget.cli.console.Progress;
import org.msebudget.core.run.Names;
import org.msebudget.schemas.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget export}. */
@Command(name = "export", description = "Writes the results of a run on a broker.")
public final class ExportCommand extends Subcommand {
  @Option(names = "--run", required = true, paramLabel = "ID", description = "The run's id.")
  private String run = "";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  private Path out = Path.of("");

  @Option(
      names = "--wait",
      description = "First wait until the run has ended and is fully processed.")
  private boolean wait;

  @Mixin private final OutputOptions output = new OutputOptions();
  @Mixin private final ClusterOptions broker = new ClusterOptions();

  @Override
  int run(PrintWriter stdout, Progress progress) {
    Names.requireRunId(run);
    Cluster cluster = broker.cluster();
    OutputFolder folder = output.claim(out);
    broker.startLog(out);
    try (Results results = new Results(cluster)) {
      if (wait) {
        results.awaitEnd(
            run,
            status ->
                progress.show(
                    () ->
                        status
                            .map(
                                s ->
                                    "waiting for "
                                        + run
                                        + " to end: "
                                        + s.getStepsDone()
                                        + " steps"
                                        + (s.getStalled() ? ", stalled" : ""))
                            .orElse("waiting for a run called " + run + " to be processed")));
      }
      return output.deliver(results.run(run), folder, stdout, progress);
    }
  }
}
