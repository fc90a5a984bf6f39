package org.msebudget.core.grid;

import java.util.List;
import java.util.Map;

/** A domain of rows and columns, whose two axes give every cell's place, area and neighbours. */
public sealed interface Rectilinear extends Domain permits LatLonAxes, Plane {
  double y(int row);

  double x(int col);

  double[] ys();

  double[] xs();

  /** The edges of the rows, of which there is one more. */
  double[] yEdges();

  double[] xEdges();

  /** Whether the first cell of a row follows its last. */
  boolean periodicX();

  /** Whether the first row follows the last. */
  boolean periodicY();

  /** The cell's share of the whole area. */
  double area(int row, int col);

  /**
   * 1 / (the span of x between a cell's two neighbours), in {@linkplain Coordinates#unitLength
   * units of the metric}. It is one-sided where a neighbour is not there or lies beyond an open
   * side, and 0 where both are so.
   */
  double perZonalSpan(int col, boolean hasWest, boolean hasEast);

  /** The same along y. */
  double perMeridionalSpan(int row, boolean hasPrevious, boolean hasNext);

  /** What a derivative along x is multiplied by in this row. */
  double secant(int row);

  /** The column that gives the values of {@code col}, which may lie one beyond either end. */
  default int colAt(int col) {
    return wrapped(col, whole().cols(), periodicX());
  }

  /** The same for a row. */
  default int rowAt(int row) {
    return wrapped(row, whole().rows(), periodicY());
  }

  /** Beyond an open side a cell is its own neighbour. */
  private static int wrapped(int index, int count, boolean periodic) {
    return periodic ? Math.floorMod(index, count) : Math.max(0, Math.min(count - 1, index));
  }

  @Override
  default int corners() {
    return 4;
  }

  @Override
  default int halo() {
    return 1;
  }

  @Override
  default List<String> outlineFields() {
    return List.of();
  }

  @Override
  default Outlines outlines(Tile tile, Map<String, double[]> fixed) {
    double[] yEdges = yEdges();
    double[] xEdges = xEdges();
    return new Outlines() {
      @Override
      public double y(int n) {
        return Rectilinear.this.y(row(n));
      }

      @Override
      public double x(int n) {
        return Rectilinear.this.x(col(n));
      }

      @Override
      public double cornerY(int n, int corner) {
        double a = yEdges[row(n)];
        double b = yEdges[row(n) + 1];
        return corner < 2 ? Math.min(a, b) : Math.max(a, b);
      }

      @Override
      public double cornerX(int n, int corner) {
        return xEdges[col(n) + (corner == 1 || corner == 2 ? 1 : 0)];
      }

      @Override
      public double share(int n) {
        return area(row(n), col(n));
      }

      private int row(int n) {
        return tile.row() + n / tile.cols();
      }

      private int col(int n) {
        return tile.col() + n % tile.cols();
      }
    };
  }

  @Override
  default String describe() {
    return whole().cols() + " x " + whole().rows();
  }

  @Override
  default String describe(Tile tile) {
    return tile.describe();
  }

  @Override
  default String describe(int column, double y, double x) {
    return coordinates().place(y, x);
  }
}
