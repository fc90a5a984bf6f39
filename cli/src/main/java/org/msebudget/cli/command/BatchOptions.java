package org.msebudget.cli.command;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.msebudget.cli.console.Logs;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.disk.DiskKeeper;
import org.msebudget.cli.disk.Sizes;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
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

  @Option(
      names = "--max-disk",
      paramLabel = "SIZE",
      description =
          "The most that Kafka's data under TMPDIR may take, such as 2G. At the limit, steps.nc and"
              + " a recording lose their earliest steps.")
  private @Nullable String maxDisk;

  /** The limit that a value of --max-disk sets. */
  static long maxBytes(@Nullable String maxDisk, ClusterOptions cluster) {
    if (maxDisk == null) {
      return Long.MAX_VALUE;
    }
    if (cluster.given().isPresent()) {
      throw new BadInputException(
          "--max-disk is for the command's own broker; with --bootstrap-server, the topics lie on that"
              + " cluster's disks, under its retention");
    }
    long bytes = Sizes.parse("--max-disk", maxDisk);
    if (bytes < DiskKeeper.LEAST_LIMIT) {
      throw new BadInputException(
          "--max-disk is "
              + Text.quote(maxDisk)
              + ", and must be at least "
              + Sizes.format(DiskKeeper.LEAST_LIMIT));
    }
    return bytes;
  }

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
    // Its advice is for serve. The batch itself says when its folder is full.
    Logs.keepOffTerminal(DiskKeeper.class.getPackageName());
    return new Batch(cluster.given(), count, keepWhole, maxBytes(maxDisk, cluster), progress);
  }
}
