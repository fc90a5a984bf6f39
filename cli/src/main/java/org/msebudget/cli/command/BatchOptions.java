package org.msebudget.cli.command;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.core.Limits;
import org.msebudget.core.run.Names;
import org.msebudget.schemas.Topic;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands that take one run through a pipeline of their own have in common. */
final class BatchOptions {
  static final int MOST_PARTITIONS = Limits.PARTITIONS;

  private static final int LONGEST_STEM = 100;

  @Mixin final OutputOptions output = new OutputOptions();
  @Mixin final ClusterOptions cluster = new ClusterOptions();

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of new topics (default 1 on its own broker).")
  private @Nullable Integer partitions;

  /** The user's id, or one made from {@code stem} that is new also on a shared broker. */
  String runId(@Nullable String chosen, String stem) {
    if (chosen != null) {
      return Names.requireRunId(chosen);
    }
    String id = stem.replaceAll("[^A-Za-z0-9._+-]", "_").replaceFirst("^[^A-Za-z0-9]+", "");
    id = id.isEmpty() ? "run" : id.substring(0, Math.min(id.length(), LONGEST_STEM));
    DateTimeFormatter stamp = DateTimeFormatter.ofPattern("-yyyyMMdd-HHmmss.SSS", Locale.ROOT);
    return cluster.given().isPresent() ? id + stamp.format(LocalDateTime.now(ZoneOffset.UTC)) : id;
  }

  /** Starts the pipeline. A recording needs the run's whole input. */
  Batch start(boolean recorded, Progress progress) {
    Set<Topic> keepWhole = EnumSet.noneOf(Topic.class);
    if (output.writeSteps) {
      keepWhole.add(Topic.BUDGETS);
    }
    if (recorded) {
      keepWhole.add(Topic.SNAPSHOTS);
    }
    // One thread processes them all, so more partitions would only take longer to start.
    int count =
        partitions != null
            ? partitions
            : cluster.given().isPresent() ? Topic.DEFAULT_PARTITIONS : 1;
    Limits.check("--partitions", count, 1, MOST_PARTITIONS);
    return new Batch(cluster.given(), count, keepWhole, progress);
  }
}
