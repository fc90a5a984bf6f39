package org.msebudget.app.topology.tile;

import static org.msebudget.core.Lookup.get;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.EarlyChecks;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.Incident;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.StepInput;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.Topic;

/**
 * Puts a tile's steps together from fragments, and passes them to the {@link StepJoin} in order.
 *
 * <p>A step that lacks a column goes on without it once a later step is whole, since every column's
 * steps come in order, or once nothing has come for it for a while. The newest step is spared that
 * if it lacks columns of the tile's own: a job was probably cut off in it, and the next will send
 * it again.
 */
final class FragmentJoin {
  /** The leaks of a step that has waited this long are judged on the columns that it has. */
  static final Duration JUDGE_AFTER = Duration.ofSeconds(1);

  /** Bounds the state of a run whose steps are very quick. */
  private static final int MOST_WAITING = 20_000;

  private final StepCount counter;
  private final OpenTile tile;
  private final TileColumns columns;
  private final Ownership ownership;
  private final PrefixedStore store;
  private final StageOutput output;
  private final RimReduction rim;
  private final LongConsumer givenUp;
  private final TreeMap<Long, WaitingStep> waiting = new TreeMap<>();

  /** {@code givenUp} hears of each step that counts without some of the tile's own columns. */
  FragmentJoin(StepCount counter, TileColumns columns, Ownership ownership, LongConsumer givenUp) {
    this.counter = counter;
    tile = counter.tile();
    this.columns = columns;
    this.ownership = ownership;
    store = counter.store();
    output = counter.output();
    this.givenUp = givenUp;
    rim = new RimReduction(tile.spec, columns);
    WaitingStep.stored(store).forEach(s -> waiting.put(s, new WaitingStep(s, columns, store)));
    waitAfresh();
  }

  /** Starts every wait again, as when a node has come back. */
  void waitAfresh() {
    waiting.values().forEach(step -> step.lastArrival = output.now());
  }

  /** Takes a fragment, or profiles. */
  void offer(long number, SpecificRecord record, byte[] encoded) {
    WaitingStep step = waiting.computeIfAbsent(number, s -> new WaitingStep(s, columns, store));
    step.lastArrival = output.now();
    if (!step.note(record)) {
      report(Incidents.REPEATED, number, "some columns of " + tile.describe());
    } else if (step.firstLacking() < 0) {
      releaseBefore(number);
      release(List.of(record));
    } else {
      step.keep(encoded);
      if (waiting.size() > MOST_WAITING) {
        release(List.of());
      }
    }
  }

  /** Takes a step that needs no other record, as {@link StepJoin} does. */
  boolean offerWhole(JoinedStep step, byte[] encoded) {
    releaseBefore(step.step());
    Optional.ofNullable(waiting.remove(step.step())).ifPresent(WaitingStep::remove);
    return new StepJoin(counter).offer(step, encoded);
  }

  private void releaseBefore(long step) {
    while (!waiting.isEmpty() && waiting.firstKey() < step) {
      release(List.of());
    }
  }

  /** Whether the clock has anything left to do here. */
  boolean isWaiting() {
    return !waiting.isEmpty() && !(isSpared() && waiting.firstEntry().getValue().judged);
  }

  private boolean isSpared() {
    return waiting.size() == 1 && !waiting.firstEntry().getValue().hasOwnColumns();
  }

  /** Goes on with the steps that nothing has come for since {@code since}. */
  void giveUpBefore(long since) {
    long counted = waiting.isEmpty() ? -1 : new StepJoin(counter).lastStep();
    while (!waiting.isEmpty() && !isSpared() && isOverdue(counted, since)) {
      release(List.of());
    }
  }

  /** What a late node sends for steps that have counted does not prolong the wait of the next. */
  private boolean isOverdue(long counted, long since) {
    Map.Entry<Long, WaitingStep> next = waiting.higherEntry(counted);
    return waiting.firstEntry().getValue().lastArrival <= since
        || (next != null && next.getValue().lastArrival <= since);
  }

  /** Forgets every waiting step. */
  void clear() {
    waiting.values().forEach(WaitingStep::remove);
    waiting.clear();
  }

  /** Passes on the oldest step, with any last records that are not stored. */
  private void release(List<SpecificRecord> last) {
    WaitingStep step = waiting.pollFirstEntry().getValue();
    StepJoin join = new StepJoin(counter);
    int lacking = step.firstLacking();
    if (lacking >= 0 && step.step <= join.lastStep()) {
      if (step.hasFragments()) {
        report(Incidents.REPEATED, step.step, "some columns of " + tile.describe());
      }
    } else {
      List<SpecificRecord> records = new ArrayList<>(step.records());
      records.addAll(last);
      Assembly assembly = new Assembly(tile, columns, step.step, records);
      assembly.finish(rim, get(ownership.fixed, Tiling.SURFACE_ALTITUDE));
      if (lacking >= 0) {
        report(Incidents.LATE, step.step, columns.describe(lacking));
      }
      if (!step.hasOwnColumns()) {
        givenUp.accept(step.step);
      }
      join.offerAssembled(assembly.joined());
    }
    step.remove();
  }

  /** Judges the leaks of the steps that nothing has come for since {@code since}. */
  void judgeBefore(long since) {
    List<WaitingStep> due =
        waiting.values().stream().filter(s -> !s.judged && s.lastArrival <= since).toList();
    long counted = due.isEmpty() ? -1 : new StepJoin(counter).lastStep();
    long known = counted;
    Map<String, double[]> contents = due.isEmpty() ? Map.of() : counter.contents();
    for (WaitingStep step : due) {
      step.judged = true;
      if (step.step > counted && step.hasFragments()) {
        WaitingStep before = waiting.get(step.step - 1);
        if (known != step.step - 1) {
          contents = before == null ? Map.of() : budget(before, Map.of()).finalContents();
        }
        Budget budget = budget(step, contents);
        contents = budget.finalContents();
        known = step.step;
        judge(step.step, budget);
      }
    }
  }

  /** Judges the leaks of a fragment whose step has counted without it. */
  void judgeLate(Fragment fragment) {
    Assembly alone = new Assembly(tile, columns, fragment.getStep(), List.of(fragment));
    judge(fragment.getStep(), new Budget(alone.input(), Map.of()));
  }

  void judgeLate(JoinedStep step) {
    judge(step.step(), new Budget(new StepInput(tile.spec, tile.zs, step.parts()), Map.of()));
  }

  private Budget budget(WaitingStep step, Map<String, double[]> earlierContents) {
    return new Budget(
        new Assembly(tile, columns, step.step, step.records()).input(), earlierContents);
  }

  private void judge(long step, Budget budget) {
    Map<String, double[]> terms = budget.values();
    if (Arrays.stream(ValidColumns.mark(terms, columns.ownCount())).anyMatch(valid -> valid > 0)) {
      List<Extreme> largest = tile.areaSums.largest(terms, step, tile.tile);
      largest.forEach(tile::locate);
      output.send(Topic.SHARES, tile.spec.id(), new EarlyChecks(tile.address, largest));
    }
  }

  private void report(String kind, long step, String what) {
    output.send(Topic.SHARES, tile.spec.id(), new Incident(tile.spec.id(), kind, step, what));
  }
}
