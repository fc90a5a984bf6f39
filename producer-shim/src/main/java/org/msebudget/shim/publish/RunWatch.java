package org.msebudget.shim.publish;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.StatusFeed;

/**
 * Follows what becomes of a connection's open runs, so that a model hears when it repeats steps
 * with other values, or when its run has been deleted.
 */
public final class RunWatch implements AutoCloseable {
  private static final Duration LOOK_EVERY = Duration.ofMillis(250);

  private final Cluster cluster;
  private final List<WatchedRun> runs = new ArrayList<>();
  private final Thread thread = new Thread(this::follow, "msebudget-watch");
  private volatile boolean closed;

  public RunWatch(Cluster cluster) {
    this.cluster = cluster;
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * The sink for one patch, through which it hears.
   *
   * @param rerun whether the broker has just said that the patch has been opened before
   */
  public Sink open(TileOpened opening, boolean rerun, Sink sink, Consumer<String> warnings) {
    String id = opening.getAddress().getRun();
    WatchedRun run;
    Sink patch;
    synchronized (runs) {
      runs.removeIf(WatchedRun::isOver);
      run = runs.stream().filter(r -> r.id().equals(id)).findAny().orElse(null);
      if (run == null) {
        run = new WatchedRun(id);
        runs.add(run);
      }
      patch = run.open(opening, sink, warnings);
    }
    if (rerun) {
      LockSupport.unpark(thread);
      run.expectRepeats();
    }
    return patch;
  }

  private void follow() {
    StatusFeed statuses = null;
    try {
      while (!closed) {
        LockSupport.parkNanos(LOOK_EVERY.toNanos());
        statuses = look(statuses);
      }
    } finally {
      Thread.interrupted();
      if (statuses != null) {
        statuses.close();
      }
    }
  }

  private @Nullable StatusFeed look(@Nullable StatusFeed known) {
    List<WatchedRun> open;
    synchronized (runs) {
      open = runs.stream().filter(run -> !run.isOver()).toList();
    }
    if (open.isEmpty() || closed) {
      return known;
    }
    StatusFeed statuses = known == null ? new StatusFeed(cluster) : known;
    try {
      if (open.stream().anyMatch(WatchedRun::isWaiting)) {
        statuses.catchUp();
      } else {
        statuses.poll(Duration.ofMillis(20));
      }
      for (WatchedRun run : open) {
        Optional<RunStatus> status = statuses.find(run.id());
        run.see(
            status,
            run.isClosing() && status.filter(this::isOver).isPresent(),
            statuses.deletions());
      }
    } catch (UncheckedIOException e) {
      // Publishing reports a broker that is away, and must not depend on the right to read these.
      LockSupport.parkNanos(Cluster.isPassing(e) ? 0 : Duration.ofMinutes(1).toNanos());
    }
    return statuses;
  }

  private boolean isOver(RunStatus status) {
    if (!status.getEnded()) {
      return false;
    }
    try (Registry registry = Registry.of(cluster)) {
      return registry.isAllIn(status);
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }
}
