package org.msebudget.cli.command;

import java.util.Optional;
import org.msebudget.archive.results.Results;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.console.Progress;
import org.msebudget.core.run.Names;
import picocli.CommandLine.Option;

/** Which run on a broker a command reads, and whether it waits for it. */
final class RunChoice {
  @Option(names = "--run", required = true, paramLabel = "ID", description = "The run's id.")
  private String id = "";

  @Option(
      names = "--wait",
      description = "First wait until the run has ended and is fully processed.")
  private boolean wait;

  String id() {
    return Names.requireRunId(id);
  }

  void awaitIfAsked(Results results, Progress progress) {
    results.statuses().catchUp();
    if (wait) {
      results.awaitEnd(id, status -> progress.show(() -> waitingFor(status)));
    }
  }

  private String waitingFor(Optional<RunStatus> status) {
    return status
        .map(
            s ->
                "waiting for "
                    + id
                    + " to end: "
                    + s.getStepsDone()
                    + " steps"
                    + (s.getStalled() ? ", stalled" : ""))
        .orElse("waiting for a run called " + id + " to be processed");
  }
}
