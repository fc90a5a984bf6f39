package org.msebudget.archive.snapshots.layout;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.Lookup;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.grid.Plane;

/**
 * Where the run's columns lie in a variable.
 *
 * @param dimensions those that they run along, the last fastest
 * @param orders for each of them, the file's indices in the run's order
 * @param repeated the file's index along the last dimension that repeats its first
 * @param faces the one of them along which it has both faces of each cell, to be averaged
 */
record ColumnPlacement(
    List<Dimension> dimensions,
    List<int[]> orders,
    OptionalInt repeated,
    Optional<Dimension> faces) {
  /** Refuses a variable that is on other columns. */
  static ColumnPlacement of(Axes axes, Variable variable, RunColumns columns) {
    return of(axes, variable, columns, Optional.empty());
  }

  /** The same for any quantity. The winds may lie on the cells' faces. */
  static ColumnPlacement of(
      Axes axes, Variable variable, RunColumns columns, InputQuantity quantity) {
    ColumnPlacement placement =
        of(
            axes,
            variable,
            columns,
            quantity == InputQuantity.U
                ? Optional.of(DimensionRole.LON)
                : quantity == InputQuantity.V ? Optional.of(DimensionRole.LAT) : Optional.empty());
    // EAMxx has both winds in one variable.
    return variable.dimensions().stream()
        .filter(
            d ->
                d.equals(new Dimension("dim2", 2))
                    && (quantity == InputQuantity.U || quantity == InputQuantity.V))
        .findAny()
        .map(pair -> placement.at(pair, quantity == InputQuantity.U ? 0 : 1))
        .orElse(placement);
  }

  /** The same columns at one index of a further dimension. */
  private ColumnPlacement at(Dimension further, int index) {
    return new ColumnPlacement(
        Stream.concat(Stream.of(further), dimensions.stream()).toList(),
        Stream.concat(Stream.of(new int[] {index}), orders.stream()).toList(),
        repeated,
        faces);
  }

  private static ColumnPlacement of(
      Axes axes, Variable variable, RunColumns columns, Optional<DimensionRole> blowsAlong) {
    if (columns.grid().domain() instanceof Plane plane) {
      return PlaneFinder.place(axes, variable, plane, blowsAlong);
    }
    if (columns.grid().domain() instanceof Mesh) {
      List<Dimension> cells = axes.meshDimensions();
      // WRF names the faces along a dimension after it.
      Optional<Dimension> faces =
          variable.dimensions().stream()
              .filter(d -> blowsAlong.isPresent() && cells.stream().anyMatch(c -> areFaces(d, c)))
              .findFirst();
      List<Dimension> along =
          cells.stream().map(c -> faces.filter(d -> areFaces(d, c)).orElse(c)).toList();
      if (along.isEmpty() || !variable.dimensions().containsAll(along)) {
        throw axes.bad(
            variable,
            "is not on the "
                + columns.count()
                + " columns of the run's mesh. Every field must be at the cells' centres, in the mesh's order");
      }
      return new ColumnPlacement(
          along,
          cells.stream().map(d -> IntStream.range(0, (int) d.length()).toArray()).toList(),
          OptionalInt.empty(),
          faces);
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
        plane.repeated,
        Optional.empty());
  }

  private static boolean areFaces(Dimension dimension, Dimension cells) {
    return dimension.name().equals(cells.name() + "_stag")
        && dimension.length() == cells.length() + 1;
  }

  /** How many values the file has for one layer. */
  long size() {
    return dimensions.stream().mapToLong(Dimension::length).reduce(1, (a, b) -> a * b);
  }
}
