package org.msebudget.app.topology.shared;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Extreme;
import org.msebudget.core.grid.Tile;

/** Finds the value of largest magnitude. Ties go to the earliest, whatever the order of looking. */
public final class Extremes {
  private static final Comparator<Extreme> WORST_FIRST =
      Comparator.comparingDouble((Extreme e) -> -Math.abs(e.getValue()))
          .thenComparingLong(Extreme::getStep)
          .thenComparingInt(Extreme::getRow)
          .thenComparingInt(Extreme::getCol);

  private Extremes() {}

  public static Extreme worse(@Nullable Extreme a, Extreme b) {
    return a == null || WORST_FIRST.compare(b, a) < 0 ? b : a;
  }

  /** The extreme of a tile's field, which must have a value that is not NaN. */
  static Extreme of(double[] values, long step, Tile tile) {
    int at = 0;
    double most = -1;
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) > most) {
        most = Math.abs(values[i]);
        at = i;
      }
    }
    return at(values[at], step, tile, at);
  }

  static Extreme at(double value, long step, Tile tile, int index) {
    return new Extreme(
        value,
        step,
        tile.row() + index / tile.cols(),
        tile.col() + index % tile.cols(),
        null,
        null);
  }
}
