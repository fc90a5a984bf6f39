package org.msebudget.core.mesh;

import java.util.Arrays;
import java.util.BitSet;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Cells;

/** Which columns a gradient reads, and where they are. Columns go by their numbers in the grid. */
public interface Neighbourhood {
  /** A column's neighbours, always in one order. The caller must not change the array. */
  int[] around(int column);

  /** Degrees north; NaN on a plane. */
  double lat(int column);

  /** Degrees east. */
  double lon(int column);

  /** The neighbours of these columns that are not among them, in order. */
  default int[] ring(int[] columns) {
    int least = Arrays.stream(columns).min().orElse(0);
    BitSet inner = new BitSet();
    Arrays.stream(columns).forEach(column -> inner.set(column - least));
    return Arrays.stream(columns)
        .flatMap(column -> Arrays.stream(around(column)))
        .filter(column -> column < least || !inner.get(column - least))
        .sorted()
        .distinct()
        .toArray();
  }

  /** A column's place, for messages. */
  default String place(int column) {
    return Text.place(lat(column), lon(column));
  }

  /** A column's number and place, for messages. */
  default String describe(int column) {
    return Cells.describe(column, place(column));
  }
}
