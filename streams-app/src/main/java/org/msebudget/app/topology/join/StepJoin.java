package org.msebudget.app.topology.join;

import static org.msebudget.core.Lookup.get;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageTask;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.TileProgress;
import org.msebudget.schemas.StepPiece;

/**
 * Joins the pieces of one tile's steps, in whatever order they come, and lets each step count once.
 * A step that comes whole and in its turn never touches the store.
 *
 * <p>Steps count in order, since the gap needs the step before and a sum's last bits depend on its
 * order. So a step may wait for two things: its own columns, and the step before if its publisher
 * has sent that. It goes on without them when nothing has come for it for a while, when its job
 * ends, or when too many steps wait. It also goes on without a column once a later step is whole,
 * since each column's steps come in order. The newest step waits for its own columns for ever: a
 * job was probably cut off in it, and the next will send it again.
 */
final class StepJoin {
  /** So many whole steps wait for one before them. */
  private static final int MOST_WHOLE = 64;

  /** Bounds the state of a run whose steps are very quick, while a node is away. */
  private static final int MOST_WAITING = 20_000;

  /** The leaks of a step that has waited this long are judged on the columns that it has. */
  private static final Duration JUDGE_AFTER = Duration.ofSeconds(1);

  private static final String PROGRESS = "progress";

  private final OpenTile tile;
  private final StageTask task;
  private final PrefixedStore store;
  private final Repeats repeats;
  private final Assembly assembly;

  /** Those up to {@link #lastStep} are repeats, which are joined only to be compared. */
  private final TreeMap<Long, WaitingStep> waiting = new TreeMap<>();

  private final TreeSet<Long> whole = new TreeSet<>();

  /** The last step that has counted, or -1. */
  private long lastStep;

  StepJoin(OpenTile tile, StageTask task) {
    this.tile = tile;
    this.task = task;
    store = task.store().within(tile.key);
    repeats = new Repeats(tile, task);
    assembly = new Assembly(tile);
    lastStep = store.find(PROGRESS, TileProgress.class).map(TileProgress::getLastStep).orElse(-1L);
    WaitingStep.stored(store).forEach(number -> noteIfWhole(step(number)));
  }

  private WaitingStep step(long number) {
    WaitingStep step = waiting.computeIfAbsent(number, n -> new WaitingStep(tile, store, n));
    step.lastArrival = task.now();
    return step;
  }

  private void noteIfWhole(WaitingStep step) {
    if (step.isWhole()) {
      whole.add(step.number);
    }
  }

  /** Takes a piece that was waiting in an earlier release. */
  void restore(StepPiece piece) {
    WaitingStep step = step(piece.step());
    step.add(piece);
    step.save();
    noteIfWhole(step);
  }

  /** Takes a piece, or returns false if its step has counted, or been passed, without it. */
  boolean offer(StepPiece piece) {
    long number = piece.step();
    if (number <= lastStep && !repeats.hasCounted(number, lastStep)) {
      if (Assembly.isComplete(tile, piece)) {
        StepPiece alone = assembly.of(number, List.of(piece), false);
        forward(new Joined.Preview(tile, alone, false, Optional.empty()));
      }
      // A neighbour's profiles are no loss by themselves.
      return piece.parts().isEmpty();
    }
    WaitingStep step = step(number);
    if (step.isWhole() && Assembly.isWhole(tile, piece)) {
      repeats.remember(assemble(step, true));
      repeats.compare(piece);
    } else if (step.add(piece)) {
      noteIfWhole(step);
      advance();
      if (waiting.containsKey(number)) {
        step.save();
      }
    } else {
      reportRepeat(number);
    }
    return true;
  }

  private void advance() {
    while (!whole.isEmpty() && (whole.size() > MOST_WHOLE || !waitsForStepBefore(whole.first()))) {
      releaseThrough(whole.first());
    }
    if (waiting.size() > MOST_WAITING) {
      releaseThrough(waiting.firstKey());
    }
  }

  private boolean waitsForStepBefore(long number) {
    WaitingStep before = waiting.get(number - 1);
    return number > lastStep + 1
        && get(waiting, number).followsOn
        && (before == null || !before.canCount());
  }

  /** Lets each waiting step up to this one go on with what it has. */
  private void releaseThrough(long last) {
    while (!waiting.isEmpty() && waiting.firstKey() <= last) {
      WaitingStep step = waiting.pollFirstEntry().getValue();
      whole.remove(step.number);
      if (step.number > lastStep && step.canCount()) {
        count(step);
      } else if (step.isWhole()) {
        repeats.compare(assemble(step, true));
      } else if (step.hasColumns()) {
        reportRepeat(step.number);
      }
      step.remove();
    }
  }

  private void count(WaitingStep step) {
    StepPiece joined = assemble(step, true);
    if (!step.isWhole()) {
      task.report(
          tile.spec.id(),
          Incidents.LATE,
          step.number,
          tile.columns().describe(step.firstLacking()));
      // Its gradients would differ from those of a true repeat.
      joined.head().setVersion(Repeats.UNKNOWN_VERSION);
    }
    if (step.hasOwnColumns()) {
      repeats.remember(joined);
    }
    forward(new Joined.Step(tile, joined, step.number == lastStep + 1));
    lastStep = step.number;
    store.put(PROGRESS, new TileProgress(lastStep));
  }

  private StepPiece assemble(WaitingStep step, boolean withGradients) {
    return assembly.of(step.number, step.pieces(), withGradients);
  }

  private void reportRepeat(long number) {
    task.report(tile.spec.id(), Incidents.REPEATED, number, "a part of " + tile.describe());
  }

  void forward(Joined joined) {
    task.forward("terms", tile.key, joined);
  }

  /**
   * Ends the job of this opening: what is whole counts, and half steps are dropped.
   *
   * @param giveUp whether no more columns can come, so that steps go on without them
   */
  void end(long attempt, boolean giveUp) {
    if (!whole.isEmpty()) {
      releaseThrough(whole.last());
    }
    drop(step -> step.attempt <= attempt && !step.canCount());
    if (giveUp && waiting.values().stream().allMatch(step -> step.attempt <= attempt)) {
      giveUpBefore(Long.MAX_VALUE);
    }
    judgeBefore(Long.MAX_VALUE);
    forward(new Joined.Ended(tile));
  }

  /** Forgets every waiting step. */
  void clear() {
    drop(step -> true);
  }

  private void drop(Predicate<WaitingStep> which) {
    for (WaitingStep step : waiting.values().stream().filter(which).toList()) {
      step.remove();
      waiting.remove(step.number);
      whole.remove(step.number);
    }
  }

  /** Starts every wait again, as when a publisher has come back. */
  void waitAfresh() {
    waiting.values().forEach(step -> step.lastArrival = task.now());
  }

  /** Whether the clock has anything left to do here. */
  boolean isWaiting() {
    return !waiting.isEmpty() && !(isSpared() && waiting.firstEntry().getValue().judged);
  }

  private boolean isSpared() {
    return waiting.size() == 1 && !waiting.firstEntry().getValue().hasOwnColumns();
  }

  void tick(Duration patience) {
    judgeBefore(task.now() - JUDGE_AFTER.toMillis());
    giveUpBefore(task.now() - patience.toMillis());
  }

  /** Goes on with the steps that nothing has come for since {@code since}. */
  private void giveUpBefore(long since) {
    while (!waiting.isEmpty() && !isSpared() && isOverdue(since)) {
      releaseThrough(waiting.firstKey());
      advance();
    }
  }

  /** What a late node sends for steps that have counted does not prolong the wait of the next. */
  private boolean isOverdue(long since) {
    Map.Entry<Long, WaitingStep> next = waiting.higherEntry(lastStep);
    return waiting.firstEntry().getValue().lastArrival <= since
        || (next != null && next.getValue().lastArrival <= since);
  }

  /** Has the leaks judged of the steps that nothing has come for since {@code since}. */
  private void judgeBefore(long since) {
    for (WaitingStep step : waiting.values()) {
      if (!step.judged && step.lastArrival <= since) {
        step.judged = true;
        if (step.number > lastStep && step.hasColumns()) {
          Optional<StepPiece> before =
              Optional.ofNullable(waiting.get(step.number - 1)).map(s -> assemble(s, false));
          forward(
              new Joined.Preview(tile, assemble(step, false), step.number == lastStep + 1, before));
        }
      }
    }
  }
}
