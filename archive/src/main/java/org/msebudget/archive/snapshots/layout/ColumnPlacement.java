package org.msebudget.archive.snapshots.layout;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.Lookup;

/**
 * Where the run's columns lie in a variable.
 *
 * @param dimensions those that they run along, the last fastest
 * @param orders for each of them, the file's indices in the run's order
 * @param repeated the file's index along the last dimension that repeats its first
 */
record ColumnPlacement(List<Dimension> dimensions, List<int[]> orders, OptionalInt repeated) {
  /** Refuses a variable that is on other columns. */
  static ColumnPlacement of(Axes axes, Variable variable, RunColumns columns) {
    if (columns.grid().isMesh()) {
      List<Dimension> along = axes.meshDimensions();
      if (along.isEmpty() || !variable.dimensions().containsAll(along)) {
        throw axes.bad(
            variable,
            "is not on the "
                + columns.count()
                + " columns of the run's mesh. Every field must be at the cells' centres, in the mesh's order");
      }
      return new ColumnPlacement(
          along,
          along.stream().map(d -> IntStream.range(0, (int) d.length()).toArray()).toList(),
          OptionalInt.empty());
    }
    HorizontalAxes plane = axes.plane(variable);
    int[][] indices = plane.indicesOf(columns.grid());
    if (indices.length == 0) {
      throw axes.bad(
          variable,
          "is on a grid of "
              + HorizontalAxes.describe(plane.grid)
              + ", but the run's is "
              + HorizontalAxes.describe(columns.grid())
              + ". Every field must be at the same cell centres, so average staggered winds to them");
    }
    Map<DimensionRole, Integer> positions = axes.positions(variable);
    return new ColumnPlacement(
        Stream.of(DimensionRole.LAT, DimensionRole.LON)
            .map(axis -> variable.dimensions().get(Lookup.get(positions, axis)))
            .toList(),
        List.of(indices),
        plane.repeated);
  }

  /** How many values the file has for one layer. */
  long size() {
    return dimensions.stream().mapToLong(Dimension::length).reduce(1, (a, b) -> a * b);
  }
}
