package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.recording.Recording;
import org.msebudget.archive.recording.Replay;
import org.msebudget.archive.recording.ReplayPlan;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.cli.pipeline.Recordings;
import org.msebudget.cli.pipeline.Scratch;
import org.msebudget.core.BadInputException;
import org.msebudget.core.run.Names;
import org.msebudget.monitor.web.Monitor;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.StatusFeed;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code msebudget replay}. */
@Command(
    name = "replay",
    description =
        "Takes a recording, or a run still on a broker, through the topology as a new run.")
public final class ReplayCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "RECORDING",
      description = "A folder written by record or run --record.")
  private @Nullable Path folder;

  @Option(
      names = "--run",
      paramLabel = "ID",
      description = "Replay this run from the broker, in place of a recording.")
  private @Nullable String source;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  private Path out = Path.of("");

  @Option(
      names = "--as",
      paramLabel = "ID",
      description = "The new run's id (default: from the original's).")
  private @Nullable String newId;

  @Option(
      names = "--speed",
      paramLabel = "STEPS",
      description = "Steps a second, for watching on the page.")
  private @Nullable Double speed;

  @Mixin private final ReplayOptions changes = new ReplayOptions();
  @Mixin private final PageOptions page = new PageOptions();
  @Mixin private final OptionFlags budget = OptionFlags.ofReplay();
  @Mixin private final BatchOptions options = new BatchOptions();

  @Override
  int run(PrintWriter stdout, Progress progress) {
    if ((folder == null) == (source == null)) {
      throw new BadInputException("replay takes either a RECORDING or --run ID");
    }
    if (speed != null && !(speed >= 1e-3)) {
      throw new BadInputException("--speed must be at least 0.001 steps a second");
    }
    OutputFolder results = options.output.claim(out);
    options.cluster.startLog(out);
    try (Scratch scratch = Scratch.create()) {
      if (source != null) {
        fetch(Names.requireRunId(source), scratch.path(), progress);
      }
      Recording recording =
          new Recording(
              folder == null ? scratch.path() : folder,
              step -> progress.show(() -> "checking step " + step));
      String id = options.runId(newId, "replay-" + recording.description().getId());
      ReplayPlan plan = changes.plan(recording, id, budget.settings());
      recording.damage().ifPresent(damage -> progress.say("warning: " + damage.message()));
      try (Batch batch = options.start(false, progress);
          Monitor monitor = speed == null ? null : page.start(batch.pipeline(), stdout)) {
        return new Conclusion(batch, options.output, stdout, progress)
            .publishAndDeliver(
                () -> publish(plan, batch, monitor != null),
                new Conclusion.Target(id, results, null));
      }
    }
  }

  private void publish(ReplayPlan plan, Batch batch, boolean watched) {
    long start = System.nanoTime();
    Replay.publish(
        plan,
        batch.pipeline().cluster(),
        step -> {
          if (watched && speed != null) {
            Stop.requested(
                Duration.ofNanos(start + (long) (1e9 * (double) step / speed) - System.nanoTime()));
          }
          batch.keepPace(() -> "replaying step " + step);
        });
  }

  /**
   * Copies the run aside first, so that retention cannot take its start in the middle of the
   * replay.
   */
  private void fetch(String id, Path into, Progress progress) {
    Cluster cluster = options.cluster.cluster();
    try (StatusFeed statuses = new StatusFeed(cluster)) {
      statuses.catchUp();
      Recordings.save(cluster, id, statuses.find(id), Recordings.claim(into, false), progress);
    }
  }
}
