package org.msebudget.cli.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.metrics.DiskUse;
import org.msebudget.archive.results.Results;
import org.msebudget.archive.results.RunResults;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.console.Halt;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;
import org.msebudget.cli.disk.Sizes;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/** Runs from start to end, on a pipeline that lasts as long as the command. */
public final class Batch implements AutoCloseable {
  /** How long the backlog is still processed after Ctrl-C. A short one then costs no steps. */
  private static final Duration AFTER_STOP = Duration.ofSeconds(3);

  /** How long a pipeline that is in trouble may show no progress. */
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private static final Duration LOOK_EVERY = Duration.ofMillis(100);

  private final Progress progress;
  private final Optional<Cluster> given;
  private final int partitions;
  private final Set<Topic> keepWhole;
  private final long maxBytes;
  private final Runnable restoreHalt;
  private Scratch scratch = Scratch.create();
  private Pipeline pipeline;
  private Results results;
  private Pace pace;
  private boolean published;
  private boolean moved;

  /** Why the broker has stopped by itself, if it has. */
  private volatile @Nullable String halted;

  /**
   * Starts the pipeline. A broker of its own stays under {@code maxBytes}, and drops what has been
   * processed. It keeps the topics in {@code keepWhole} for as long as there is room.
   */
  public Batch(
      Optional<Cluster> given,
      int partitions,
      Set<Topic> keepWhole,
      long maxBytes,
      Progress progress) {
    this.maxBytes = maxBytes;
    this.progress = progress;
    this.given = given;
    this.partitions = partitions;
    this.keepWhole = keepWhole;
    start();
    restoreHalt = given.isPresent() ? () -> {} : Halt.divert(reason -> halted = reason);
  }

  private void start() {
    try {
      progress.show(() -> given.isPresent() ? "connecting to Kafka" : "starting Kafka");
      pipeline = Pipeline.temporary(given, scratch.path(), partitions, keepWhole, maxBytes);
    } catch (RuntimeException e) {
      scratch.close();
      throw e;
    }
    if (given.isEmpty()) {
      Retention.shorten(pipeline.cluster(), keepWhole);
    }
    results = new Results(pipeline.cluster());
    pace = new Pace(pipeline, progress);
  }

  public Pipeline pipeline() {
    return pipeline;
  }

  /** Shows what the publisher has done, and holds it back while the topology is far behind. */
  public void keepPace(Supplier<String> doing) {
    published = true;
    pace.keep(
        () -> {
          requireWorking();
          return doing.get();
        });
  }

  /** Whether a publisher has come as far as {@link #keepPace}. */
  public boolean hasPublished() {
    return published;
  }

  /** Whether publishers should wait for the topology. It asks the broker, which may take long. */
  public boolean isBehind() {
    return pace.isBehind();
  }

  /** Throws, without waiting, if the pipeline can process nothing more. */
  public void requireWorking() {
    String reason = halted;
    Optional<DiskUse> full = pipeline.diskUse().filter(use -> use.intake() == DiskUse.Intake.FULL);
    if (reason == null && full.isPresent()) {
      reason =
          "the statistics and state no longer fit in the temporary folder, which may take "
              + Sizes.format(full.get().limit())
              + (full.get().limit() < maxBytes
                  ? "; set TMPDIR to a file system with more room"
                  : "; raise --max-disk");
    }
    if (reason != null) {
      throw new UncheckedIOException(reason, new IOException());
    }
    pipeline.service().requireAlive();
  }

  /** Waits for the topology to finish what has been published of a run. */
  public RunResults finish(String id) {
    progress.close();
    long atFirst = pace.backlog();
    results.awaitEnd(
        id,
        status -> {
          requireWorking();
          progress.show(
              () ->
                  "processed "
                      + status.map(RunStatus::getStepsDone).orElse(0L)
                      + " steps; "
                      + Math.min(100, 100 * pace.backlog() / Math.max(1, atFirst))
                      + "% of the backlog is left");
        });
    return results.run(id);
  }

  /** A run's status, if the topology has given one. */
  public Optional<RunStatus> status(String id) {
    results.statuses().catchUp();
    return results.statuses().find(id);
  }

  /** A run's results as they stand. */
  public RunResults results(String id) {
    return results.run(id);
  }

  /**
   * If the broker has stopped, as when its disk is full, starts another on a copy of its data in
   * this folder.
   */
  public void reviveIn(Path folder) throws IOException, InterruptedException {
    if (halted == null) {
      return;
    }
    progress.say("taking the processed steps out of the stopped broker's data");
    // It may never finish closing, but the topology must have stopped writing.
    Thread closer = new Thread(pipeline::close);
    closer.setDaemon(true);
    closer.start();
    closer.join(PATIENCE.toMillis() / 2);
    Path old = scratch.path();
    scratch = Scratch.within(folder);
    try (Stream<Path> files = Files.walk(old.resolve(Pipeline.BROKER_FOLDER))) {
      for (Path file : files.toList()) {
        Files.copy(file, scratch.path().resolve(old.relativize(file)));
      }
    }
    start();
    moved = true;
  }

  /** After a failure: lets the topology work off its backlog, for as long as it gets on. */
  public void drain() {
    long left = pace.backlog();
    if (Stop.requested(Duration.ZERO)) {
      await(AFTER_STOP, () -> pace.backlog() == 0);
    }
    while (left > 0 && !Stop.requested(Duration.ZERO)) {
      long before = left;
      await(PATIENCE, () -> pace.backlog() < before || Stop.requested(Duration.ZERO));
      left = pace.backlog();
      if (left >= before) {
        return;
      }
    }
  }

  /** After {@link #drain}: ends these runs, and gives up any of their steps that still wait. */
  public void cutOff(List<String> ids) {
    BooleanSupplier ended =
        () -> ids.stream().allMatch(id -> status(id).filter(RunStatus::getEnded).isPresent());
    if (!await(Duration.ofSeconds(1), ended) && given.isEmpty()) {
      Cutoff.apply(pipeline.cluster(), partitions, ids);
      await(PATIENCE, ended);
    }
  }

  private boolean await(Duration most, BooleanSupplier done) {
    long end = System.nanoTime() + most.toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - end > 0 || pipeline.service().failure().isPresent()) {
        return false;
      }
      progress.show(() -> "processing the last steps");
      results.statuses().poll(LOOK_EVERY);
    }
    return true;
  }

  @Override
  @SuppressWarnings("try") // They are only closed here.
  public void close() {
    // A broker that has stopped by itself cannot be closed. Its folder goes when the process exits.
    if (halted == null || moved) {
      try (Scratch folder = scratch;
          Pipeline running = pipeline;
          Pace pacing = pace) {
        results.close();
      } finally {
        if (halted == null) {
          restoreHalt.run();
        }
      }
    }
  }
}
