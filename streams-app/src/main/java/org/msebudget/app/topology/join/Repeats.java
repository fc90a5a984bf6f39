package org.msebudget.app.topology.join;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageTask;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.Checksums;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepPiece;

/**
 * Remembers checksums of each step that has counted, to tell a true repeat from one with other
 * values. Column integrals are compared only if one version reduced both, since a corrected kernel
 * changes them. The fluxes are the model's own values, and are always compared.
 */
final class Repeats {
  /** The version of a step whose integrals are compared with no others. */
  static final String UNKNOWN_VERSION = "";

  /** How far back values are compared: seven years of half-hour steps. */
  private static final long STEPS_KEPT = 1 << 17;

  private static final int STEPS_PER_ENTRY = 64;

  /** In place of a checksum or of a version's hash. */
  private static final int NONE = 0;

  private final OpenTile tile;
  private final StageTask task;
  private final PrefixedStore store;
  private final int parts;

  Repeats(OpenTile tile, StageTask task) {
    this.tile = tile;
    this.task = task;
    store = task.store().within(tile.key).within("checksums");
    parts = tile.fluxesPart() + 1;
  }

  void remember(StepPiece whole) {
    long step = whole.step();
    if (step >= STEPS_PER_ENTRY && !store.has(key(step))) {
      settle(key(step - STEPS_PER_ENTRY));
      if (step >= STEPS_KEPT + STEPS_PER_ENTRY) {
        store.remove(key(step - STEPS_KEPT - STEPS_PER_ENTRY));
      }
    }
    Checksums entry = entry(step);
    int[] checksums = checksums(whole);
    entry.getValues().asIntBuffer().put(slot(step) * parts, checksums);
    entry.getVersions().asIntBuffer().put(slot(step), whole.head().getVersion().hashCode());
    store.put(key(step), entry);
  }

  /**
   * Kafka Streams keeps an input record's bytes with each cache entry that was written for it, and
   * does not count them. Entries that are small, many and lasting would so fill the heap. A full
   * one is therefore written once more by the clock, which has no input record.
   */
  private void settle(String key) {
    AtomicReference<Cancellable> once = new AtomicReference<>();
    once.set(
        task.context()
            .schedule(
                Duration.ofMillis(1),
                PunctuationType.WALL_CLOCK_TIME,
                now -> {
                  store.find(key, Checksums.class).ifPresent(entry -> store.put(key, entry));
                  Objects.requireNonNull(once.get()).cancel();
                }));
  }

  /** Whether a step counted with all its columns. One too old to be remembered is taken to have. */
  boolean hasCounted(long step, long lastStep) {
    return step < lastStep - STEPS_KEPT
        || entry(step).getValues().asIntBuffer().get(slot(step) * parts) != NONE;
  }

  /** Reports each boundary of a step that has come again, and its fluxes. */
  void compare(StepPiece whole) {
    long step = whole.step();
    Checksums entry = entry(step);
    int version = entry.getVersions().asIntBuffer().get(slot(step));
    boolean alike = version != NONE && version == whole.head().getVersion().hashCode();
    int[] checksums = checksums(whole);
    for (int part = 0; part < parts; part++) {
      boolean fluxes = part == tile.fluxesPart();
      int first = entry.getValues().asIntBuffer().get(slot(step) * parts + part);
      boolean differs = (alike || fluxes) && first != NONE && first != checksums[part];
      task.report(
          tile.spec.id(),
          differs ? Incidents.CONFLICT : Incidents.REPEATED,
          step,
          (fluxes ? "the fluxes" : "boundary " + part) + " of " + tile.describe());
    }
  }

  /** They are the same however the step was cut into pieces. */
  private int[] checksums(StepPiece whole) {
    List<Map<String, double[]>> fields = new ArrayList<>();
    whole.parts().values().forEach(part -> fields.add(new HashMap<>(part)));
    int beforeCore = tile.spec.schemes().beforeCore();
    StepPiece.averageAroundCore(tile.spec, fields.get(beforeCore), fields.get(beforeCore + 1));
    return IntStream.range(0, parts)
        .map(part -> Packed.checksum(fields.get(part), tile.needed(part)))
        .map(checksum -> checksum == NONE ? 1 : checksum)
        .toArray();
  }

  /** A copy of the entry that a step belongs in, at its full size. */
  private Checksums entry(long step) {
    Checksums entry = new Checksums(integers(STEPS_PER_ENTRY * parts), integers(STEPS_PER_ENTRY));
    store
        .find(key(step), Checksums.class)
        .ifPresent(
            kept -> {
              entry.getValues().duplicate().put(kept.getValues().duplicate());
              entry.getVersions().duplicate().put(kept.getVersions().duplicate());
            });
    return entry;
  }

  private static ByteBuffer integers(int count) {
    return ByteBuffer.allocate(count * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static String key(long step) {
    return Long.toString(step / STEPS_PER_ENTRY);
  }

  private static int slot(long step) {
    return (int) (step % STEPS_PER_ENTRY);
  }
}
