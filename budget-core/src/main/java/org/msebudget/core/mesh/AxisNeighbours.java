package org.msebudget.core.mesh;

import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Rectilinear;

/**
 * The neighbours in rows and columns: the next and the previous cell of the row, and then those in
 * the next and the previous row. Beyond an open side a column is its own neighbour.
 */
record AxisNeighbours(Grid grid) implements Neighbourhood {
  @Override
  public int[] around(int column) {
    Rectilinear axes = grid.rectilinear();
    int cols = grid.cols();
    int row = column / cols;
    int col = column % cols;
    return new int[] {
      row * cols + axes.colAt(col + 1),
      row * cols + axes.colAt(col - 1),
      axes.rowAt(row + 1) * cols + col,
      axes.rowAt(row - 1) * cols + col
    };
  }

  @Override
  public String place(int column) {
    return grid.place(column / grid.cols(), column % grid.cols());
  }

  @Override
  public double lat(int column) {
    return grid.spherical() ? grid.lat(column / grid.cols()) : Double.NaN;
  }

  @Override
  public double lon(int column) {
    return grid.spherical() ? grid.lon(column % grid.cols()) : Double.NaN;
  }
}
