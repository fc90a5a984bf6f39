package org.msebudget.core.mesh;

import org.msebudget.core.grid.Grid;

/**
 * The neighbours on a latitude-longitude grid: in the next and the previous longitude, and then in
 * the next and the previous row. Beyond the grid's edge a column is its own neighbour.
 */
record AxisNeighbours(Grid grid) implements Neighbourhood {
  @Override
  public int[] around(int column) {
    int cols = grid.cols();
    int col = column % cols;
    int wrap = grid.periodic() ? cols - 1 : 0;
    return new int[] {
      col < cols - 1 ? column + 1 : column - wrap,
      col > 0 ? column - 1 : column + wrap,
      column / cols < grid.rows() - 1 ? column + cols : column,
      column >= cols ? column - cols : column
    };
  }

  @Override
  public double lat(int column) {
    return grid.lat(column / grid.cols());
  }

  @Override
  public double lon(int column) {
    return grid.lon(column % grid.cols());
  }
}
