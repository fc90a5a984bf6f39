package org.msebudget.cli.pipeline;

import java.time.Duration;
import java.util.function.Supplier;
import org.msebudget.app.topology.Backlog;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;

/**
 * Holds a publisher back, so that what it sends is processed long before the topic's retention
 * ends.
 */
public final class Pace implements AutoCloseable {
  /** Each is under 1 MB. */
  private static final long RECORDS_AHEAD = 1500;

  private static final Duration LOOK_EVERY = Duration.ofMillis(500);
  private static final Duration WAIT = Duration.ofMillis(50);

  private final Pipeline pipeline;
  private final Progress progress;
  private final Backlog backlog;
  private long lookAt = System.nanoTime() + LOOK_EVERY.toNanos();

  public Pace(Pipeline pipeline, Progress progress) {
    this.pipeline = pipeline;
    this.progress = progress;
    backlog = new Backlog(pipeline.cluster());
  }

  /** Shows what the publisher is doing, and waits while the topology is far behind it. */
  public void keep(Supplier<String> doing) {
    progress.show(doing);
    if (System.nanoTime() - lookAt < 0) {
      return;
    }
    do {
      progress.show(doing);
    } while (isBehind() && !Stop.requested(WAIT));
    lookAt = System.nanoTime() + LOOK_EVERY.toNanos();
  }

  boolean isBehind() {
    pipeline.service().requireAlive();
    return backlog() > RECORDS_AHEAD;
  }

  /** The records that wait for the topology. */
  long backlog() {
    return backlog.records();
  }

  @Override
  public void close() {
    backlog.close();
  }
}
