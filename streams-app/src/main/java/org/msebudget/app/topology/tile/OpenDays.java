package org.msebudget.app.topology.tile;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.msebudget.app.topology.shared.InputHold;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.UnsavedSteps;
import org.msebudget.schemas.Keys;

/**
 * Decides when the {@link OpenDay}s of one task are stored. A day is larger than a step's input, so
 * while its steps can be read again from the snapshots topic, only their offsets are stored. Those
 * are committed with everything else, and after a crash the steps are added again, to the same
 * bits.
 */
final class OpenDays {
  /** No run's id starts like this. */
  private static final String UNSAVED = "/unsaved";

  private static final int MOST_STEPS = 512;
  private static final Duration LONGEST = Duration.ofHours(1);

  /** After this long without any input, the model has probably been stopped. */
  private static final Duration IDLE = Duration.ofMinutes(1);

  /** Where days close more often, the open month and year are published only this often. */
  private static final Duration MONTH_LAG = Duration.ofSeconds(10);

  /** A tile whose store lacks some steps. */
  private static final class Held {
    final OpenDay day;
    final UnsavedSteps unsaved = new UnsavedSteps(new ArrayList<>(), new ArrayList<>());

    /** The wall clock at the first of them, and the bytes of input that the task had seen. */
    final long since;

    final long inputBefore;
    long heapBytes;

    Held(OpenDay day, long since, long inputBefore) {
      this.day = day;
      this.since = since;
      this.inputBefore = inputBefore;
    }
  }

  private final PrefixedStore all;
  private final PrefixedStore unsaved;
  private final StageOutput output;
  private final ProcessedInput input;

  /** By tile, in the order of their first unsaved steps. */
  private final Map<String, Held> held = new LinkedHashMap<>();

  private long heapBytes;
  private long inputBytes;
  private long lastInputAt;
  private boolean recovered;

  OpenDays(PrefixedStore all, StageOutput output, ProcessedInput input) {
    this.all = all;
    this.output = output;
    this.input = input;
    unsaved = all.within(UNSAVED);
  }

  /**
   * Must come before all but {@link #forget}. It adds the steps that a crash left unsaved, once.
   */
  void recover(Function<String, Optional<OpenTile>> tiles) {
    if (!recovered) {
      DayRecovery recovery = new DayRecovery(output);
      List<String> keys = unsaved.keys(Integer.MAX_VALUE);
      for (String key : keys) {
        recovery.add(of(tiles.apply(key).orElseThrow()), unsaved.get(key, UnsavedSteps.class));
      }
      recovery.run(input);
      keys.forEach(unsaved::remove);
      holdInput();
      recovered = true;
    }
  }

  OpenDay of(OpenTile tile) {
    Held known = held.get(tile.key);
    return known == null ? new OpenDay(tile, all.within(tile.key), output) : known.day;
  }

  /** Adds a step to its tile's day, as {@link OpenDay#add} does, and stores that or the offset. */
  OpenDay.Added add(OpenTile tile, JoinedStep step, boolean inTurn) {
    OpenDay day = of(tile);
    OpenDay.Added added = day.add(step, inTurn);
    if (!inTurn || step.offset().isEmpty()) {
      day.save();
      release(tile.key);
      return added;
    }
    Held known = held.computeIfAbsent(tile.key, key -> new Held(day, output.now(), inputBytes));
    heapBytes += day.bytes() - known.heapBytes;
    known.heapBytes = day.bytes();
    known.unsaved.getSteps().add(step.step());
    known.unsaved.getOffsets().add(step.offset().getAsLong());
    if (isDue(known) || heapBytes > input.mostHeapBytes()) {
      save(tile);
    } else {
      unsaved.put(tile.key, known.unsaved);
      holdInput();
    }
    return added;
  }

  /** Notes a record of input, before it is processed. */
  void see(int bytes) {
    inputBytes += bytes;
    lastInputAt = output.now();
    while (!held.isEmpty() && isDue(oldest())) {
      save(oldest().day.tile);
    }
  }

  /** Stores the days that have been held long enough. */
  void saveDue() {
    held.values().stream().filter(this::isDue).toList().forEach(due -> save(due.day.tile));
  }

  private boolean isDue(Held known) {
    Duration longest = known.day.hasUnsavedDays() ? MONTH_LAG : LONGEST;
    return inputBytes - known.inputBefore >= input.mostHeldBytes()
        || known.unsaved.getSteps().size() >= MOST_STEPS
        || output.now() - known.since > longest.toMillis()
        || output.now() - lastInputAt > IDLE.toMillis();
  }

  private Held oldest() {
    return held.values().iterator().next();
  }

  /** Brings a tile's store up to date. */
  void save(OpenTile tile) {
    Optional.ofNullable(held.get(tile.key)).ifPresent(known -> known.day.save());
    release(tile.key);
  }

  /** Forgets a run that has been deleted. */
  void forget(String run) {
    held.keySet().stream().filter(key -> Keys.run(key).equals(run)).toList().forEach(this::release);
    unsaved.within(run).clear();
  }

  private void release(String key) {
    Held known = held.remove(key);
    if (known != null) {
      heapBytes -= known.heapBytes;
      unsaved.remove(key);
      holdInput();
    }
  }

  private void holdInput() {
    InputHold.set(
        output.context(), held.isEmpty() ? InputHold.NONE : oldest().unsaved.getOffsets().get(0));
  }
}
