package org.msebudget.app.topology.tile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.Checksums;

/** Remembers a checksum of each record that has counted, to know it when it comes again. */
final class Repeats {
  /** How far back values are compared: seven years of half-hour steps. */
  static final long STEPS_KEPT = 1 << 17;

  static final int NEVER_DONE = 0;

  private static final int STEPS_PER_ENTRY = 64;

  private final PrefixedStore store;
  private final int parts;

  Repeats(PrefixedStore tile, int parts) {
    this.store = tile.within("checksums");
    this.parts = parts;
  }

  /** A checksum as it is kept. */
  static int kept(int checksum) {
    return checksum == NEVER_DONE ? 1 : checksum;
  }

  void remember(long step, List<Integer> checksums) {
    ByteBuffer entry = ByteBuffer.allocate(STEPS_PER_ENTRY * parts * Integer.BYTES);
    Checksums earlier = store.find(key(step), Checksums.class).orElse(null);
    if (earlier != null) {
      entry.duplicate().put(earlier.getValues());
    } else if (step >= STEPS_KEPT + STEPS_PER_ENTRY) {
      store.remove(key(step - STEPS_KEPT - STEPS_PER_ENTRY));
    }
    entry.order(ByteOrder.LITTLE_ENDIAN);
    for (int part = 0; part < parts; part++) {
      entry.putInt(position(step, part), kept(checksums.get(part)));
    }
    store.put(key(step), new Checksums(entry));
  }

  /** The checksum of the record that counted, or {@link #NEVER_DONE}. */
  int recall(long step, int part) {
    return store
        .find(key(step), Checksums.class)
        .map(entry -> entry.getValues().order(ByteOrder.LITTLE_ENDIAN).getInt(position(step, part)))
        .orElse(NEVER_DONE);
  }

  private static String key(long step) {
    return Long.toString(step / STEPS_PER_ENTRY);
  }

  private int position(long step, int part) {
    return ((int) (step % STEPS_PER_ENTRY) * parts + part) * Integer.BYTES;
  }
}
