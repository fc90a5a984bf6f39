package org.msebudget.app.topology.tile;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.PartialStep;
import org.msebudget.avro.RimProfiles;

/** The fragments and profiles that a tile has of one step, and what they still lack. */
final class WaitingStep {
  private static final String PARTIAL = "partial";
  private static final String RECORDS = "fragment";

  final long step;

  /** The wall-clock time of its latest record. */
  long lastArrival;

  /** Whether the leaks of all that has come have been judged. */
  boolean judged;

  private final TileColumns columns;
  private final PrefixedStore store;
  private final BitSet arrived;
  private final BitSet finished;
  private final BitSet profiled;
  private int records;

  /** Goes on from what the tile's store has of the step, if anything. */
  WaitingStep(long step, TileColumns columns, PrefixedStore store) {
    this.step = step;
    this.columns = columns;
    this.store = store;
    ByteBuffer none = ByteBuffer.allocate(0);
    PartialStep kept =
        store.find(key(), PartialStep.class).orElse(new PartialStep(0, none, none, none));
    records = kept.getRecords();
    arrived = BitSet.valueOf(kept.getArrived());
    finished = BitSet.valueOf(kept.getFinished());
    profiled = BitSet.valueOf(kept.getProfiled());
  }

  /** The steps that wait in a tile's store. */
  static List<Long> stored(PrefixedStore store) {
    return store.within(PARTIAL).keys(Integer.MAX_VALUE).stream().map(Long::valueOf).toList();
  }

  private String key() {
    return PARTIAL + "/" + step;
  }

  private String key(int record) {
    return RECORDS + "/" + step + "/" + record;
  }

  /** Notes what a record brings, and returns false if that is nothing new. */
  boolean note(SpecificRecord record) {
    int before = arrived.cardinality() + finished.cardinality() + profiled.cardinality();
    if (record instanceof Fragment fragment) {
      BitSet its = set(fragment.getColumns());
      arrived.or(its);
      its.andNot(set(fragment.getUnfinished()));
      finished.or(its);
    } else if (record instanceof RimProfiles profiles) {
      profiled.or(set(profiles.getColumns()));
    }
    return arrived.cardinality() + finished.cardinality() + profiled.cardinality() > before;
  }

  private BitSet set(ByteBuffer numbers) {
    BitSet set = new BitSet();
    Arrays.stream(columns.positions(numbers)).forEach(set::set);
    return set;
  }

  /** Stores the record that was noted last. */
  void keep(byte[] encoded) {
    store.put(key(records++), encoded);
    store.put(key(), new PartialStep(records, bytes(arrived), bytes(finished), bytes(profiled)));
    judged = false;
  }

  private static ByteBuffer bytes(BitSet set) {
    return ByteBuffer.wrap(set.toByteArray());
  }

  /** What is kept, in the order of arrival. */
  List<SpecificRecord> records() {
    return IntStream.range(0, records)
        .mapToObj(n -> store.get(key(n), SpecificRecord.class))
        .toList();
  }

  void remove() {
    if (records > 0) {
      IntStream.range(0, records).forEach(n -> store.remove(key(n)));
      store.remove(key());
    }
  }

  boolean hasFragments() {
    return !arrived.isEmpty();
  }

  boolean hasOwnColumns() {
    return arrived.cardinality() == columns.ownCount();
  }

  /** The position of a column that the step still needs, or -1 if it is whole. */
  int firstLacking() {
    if (!hasOwnColumns()) {
      return arrived.nextClearBit(0);
    }
    for (int i = finished.nextClearBit(0);
        i < columns.ownCount();
        i = finished.nextClearBit(i + 1)) {
      int lacking = columns.firstLacking(i, profiled);
      if (lacking >= 0) {
        return lacking;
      }
    }
    return -1;
  }
}
