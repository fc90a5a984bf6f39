package org.msebudget.archive.snapshots.layout;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A chunk cache of a fixed size. A chunk often holds every boundary, and xarray's hold many times
 * too; to unpack one anew for each field in it would take most of a run's time.
 */
final class Blocks {
  private static final int MOST_VALUES_IN_BLOCK = 1 << 19;
  private static final int MOST_VALUES = 1 << 22;
  private static final int MOST_BLOCKS = 256;

  /** The one longest unused comes first. */
  private final Map<Source, Source.Block> blocks = new LinkedHashMap<>();

  private int values;

  /** A slab's numbers as they are stored, in the run's order. */
  double[] stored(Slab slab) {
    Source source = slab.source();
    int time = slab.timeIndex();
    int boundaries = source.length(DimensionRole.BOUNDARY);
    long perTime = boundaries * source.fieldSize();
    if (perTime > MOST_VALUES) {
      return source.read(time, 1, slab.boundaryIndex(), 1).field(time, slab.boundaryIndex());
    }
    Source.Block block = blocks.remove(source);
    values -= block == null ? 0 : block.size();
    if (block == null || !block.holds(time)) {
      int left =
          Math.min(
              source.timesInChunk() - time % source.timesInChunk(),
              source.length(DimensionRole.TIME) - time);
      block =
          source.read(
              time,
              (int) Math.max(1, Math.min(left, MOST_VALUES_IN_BLOCK / perTime)),
              0,
              boundaries);
    }
    values += block.size();
    for (Iterator<Source.Block> oldest = blocks.values().iterator();
        values > MOST_VALUES || blocks.size() >= MOST_BLOCKS;
        oldest.remove()) {
      values -= oldest.next().size();
    }
    blocks.put(source, block);
    return block.field(time, slab.boundaryIndex());
  }
}
