package org.msebudget.cli.pipeline;

import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.core.BadInputException;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.time.Timeline;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Registry;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;
import org.slf4j.LoggerFactory;

/** Sends snapshot files through the shim, as a new run or as more of one that the broker knows. */
public record FilePublisher(SnapshotFiles files, String id, RunSettings settings) {
  /** Publishes every step, and after each gives {@code sent} the progress in words. */
  public void publish(Cluster cluster, Consumer<Supplier<String>> sent) {
    publish(cluster, sent, () -> placeInRun(cluster));
  }

  /** The same, in place of the run that has this id. */
  public void replace(Cluster cluster, Consumer<Supplier<String>> sent) {
    settings.replace();
    publish(cluster, sent, () -> 0);
  }

  private void publish(Cluster cluster, Consumer<Supplier<String>> sent, LongSupplier firstStep) {
    long[] steps = files.steps();
    settings.onWarning(line -> LoggerFactory.getLogger(FilePublisher.class).warn("{}", line));
    try (Shim shim = Pipeline.shim(cluster).connect()) {
      long first = firstStep.getAsLong();
      try (Run run = shim.open(settings, files.patch())) {
        for (int n = 0; n < steps.length; n++) {
          files.publish(n, run, first + steps[n]);
          int count = n + 1;
          sent.accept(() -> "published " + count + " of " + steps.length + " steps");
        }
      }
    }
  }

  /** The number that the files' first step has in the run, whose start the settings then take. */
  private long placeInRun(Cluster cluster) {
    Timeline own = files.timeline();
    Timeline known;
    try (Registry registry = Registry.of(cluster)) {
      registry.refresh();
      known =
          registry
              .find(id)
              .map(run -> Descriptions.spec(run.description()))
              .map(RunSpec::timeline)
              .orElse(own);
    }
    if (known.calendar() != own.calendar() || known.stepSeconds() != own.stepSeconds()) {
      // The shim refuses this, and names every difference.
      return 0;
    }
    long step = known.stepFrom(own.startMillis());
    if (step < 0 || known.millis(step) != own.startMillis()) {
      throw new BadInputException(
          "the files start at "
              + own.format(0)
              + ", which is not a step of the run "
              + id
              + " that starts at "
              + known.format(0)
              + "; use a new run id");
    }
    settings.time(known.calendar().cfName(), known.format(0), known.stepSeconds());
    return step;
  }
}
