package org.msebudget.shim.publish;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.Deletions;
import org.msebudget.schemas.Inputs;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/** One run's patches on one connection, and what its status has told since they were opened. */
final class WatchedRun {
  /** How long a rerun waits to hear: with nothing new from the topology, and in all. */
  private static final Duration SILENCE = Duration.ofSeconds(10);

  private static final Duration LONGEST = Duration.ofSeconds(30);

  private final String id;
  private final List<PatchSink> patches = new ArrayList<>();
  private boolean looked;
  private int waiting;
  private long changedAt;
  private Optional<RunStatus> before = Optional.empty();
  private Optional<RunStatus> latest = Optional.empty();
  private boolean rerun;
  private boolean closing;
  private boolean ended;
  private long firstStep = -1;
  private boolean told;

  WatchedRun(String id) {
    this.id = id;
  }

  String id() {
    return id;
  }

  synchronized Sink open(TileOpened opening, Sink sink, Consumer<String> warnings) {
    PatchSink patch = new PatchSink(opening, sink, warnings);
    patches.add(patch);
    return patch;
  }

  synchronized boolean isOver() {
    return patches.stream().allMatch(patch -> patch.deleted);
  }

  /** Whether the status must be the very latest. */
  synchronized boolean isWaiting() {
    return !looked || waiting > 0;
  }

  /** Waits for the status from before this job, with which later ones are compared. */
  synchronized void expectRepeats() {
    rerun = true;
    await(() -> looked);
  }

  synchronized boolean isClosing() {
    return closing;
  }

  /** With {@code over}, the status has ended, and not only for the patches that it knows so far. */
  synchronized void see(Optional<RunStatus> status, boolean over, Deletions deletions) {
    ended = over;
    patches.forEach(patch -> patch.deleted = deletions.covers(id, patch.opening));
    if (!looked || conflicts(status) < conflicts(before)) {
      before = status;
      looked = true;
    }
    if (!progress(status).equals(progress(latest))) {
      changedAt = System.nanoTime();
    }
    latest = status;
    notifyAll();
  }

  private static Optional<Long> progress(Optional<RunStatus> status) {
    return status.map(RunStatus::getUpdatedAt);
  }

  private static long conflicts(Optional<RunStatus> status) {
    return status.map(RunStatus::getRecordsConflicting).orElse(0L);
  }

  private boolean differs() {
    return conflicts(latest) > conflicts(before);
  }

  /** Said once, to whichever patch calls next. */
  private synchronized @Nullable String news() {
    if (told || !differs()) {
      return null;
    }
    told = true;
    return "the run "
        + id
        + " already has these steps with other values. The first values stand, so its results do"
        + " not show this rerun; start afresh with the option replace (publish --replace), or use"
        + " a new run id";
  }

  private synchronized void sent(byte[] value) {
    if (rerun && firstStep < 0) {
      firstStep = Inputs.step(Wire.view(value));
    }
  }

  /** A short rerun is over before the topology has compared it, so the last patch waits. */
  private synchronized void closing(PatchSink patch) {
    boolean continues = before.filter(s -> s.getEnded() && s.getLastStep() < firstStep).isPresent();
    if (patches.size() == 1 && rerun && firstStep >= 0 && !continues) {
      closing = true;
      await(() -> differs() || patch.deleted || hasEndedAgain());
      closing = false;
    }
    patches.remove(patch);
  }

  private boolean hasEndedAgain() {
    long earlier = before.map(RunStatus::getAttemptSum).orElse(0L);
    return ended && latest.filter(s -> s.getAttemptSum() != earlier).isPresent();
  }

  private void await(BooleanSupplier done) {
    long began = System.nanoTime();
    changedAt = began;
    waiting++;
    try {
      while (!done.getAsBoolean()
          && System.nanoTime() - changedAt < SILENCE.toNanos()
          && System.nanoTime() - began < LONGEST.toNanos()) {
        wait(250);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      waiting--;
    }
  }

  /** A patch flushes once, when it closes. */
  private final class PatchSink implements Sink {
    private final TileOpened opening;
    private final Sink sink;
    private final Consumer<String> warnings;
    private volatile boolean deleted;

    PatchSink(TileOpened opening, Sink sink, Consumer<String> warnings) {
      this.opening = opening;
      this.sink = sink;
      this.warnings = warnings;
    }

    @Override
    public void send(Topic topic, String key, byte[] value) {
      if (!deleted) {
        sink.send(topic, key, value);
        sent(value);
        tell();
      } else if (!Wire.holds(value, EndOfRun.class)) {
        throw new UncheckedIOException(
            "the run "
                + id
                + " has been deleted or replaced, and takes no more steps from this job",
            new IOException(id));
      }
    }

    @Override
    public void flush() {
      sink.flush();
      closing(this);
      tell();
    }

    private void tell() {
      String news = news();
      if (news != null) {
        warnings.accept(news);
      }
    }

    /** The connection closes its own sink. */
    @Override
    public void close() {}
  }
}
