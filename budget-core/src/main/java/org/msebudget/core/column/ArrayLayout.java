package org.msebudget.core.column;

import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Rectilinear;
import org.msebudget.core.grid.Tile;

/**
 * How the arrays of a rectangle are laid out, and how parts of them are read.
 *
 * @param halo cells on each side, 0 or 1; with 0, only the whole grid can give neighbours
 */
public record ArrayLayout(Grid grid, Tile owned, int halo) {
  public int rowStride() {
    return owned.cols() + 2 * halo;
  }

  /** The length of a two-dimensional field, or of one layer. */
  public int layerSize() {
    return rowStride() * (owned.rows() + 2 * halo);
  }

  /** The position of a cell, given by its row and column in the whole grid. */
  public int index(int layer, int row, int col) {
    return layer * layerSize()
        + (row - owned.row() + halo) * rowStride()
        + col
        - owned.col()
        + halo;
  }

  /**
   * Copies one layer of {@code part} to rows that start at {@code to} and lie {@code stride} apart.
   */
  public void copy(double[] field, int layer, Tile part, double[] target, int to, int stride) {
    int from = index(layer, part.row(), part.col());
    if (stride == part.cols() && stride == rowStride()) {
      System.arraycopy(field, from, target, to, part.size());
      return;
    }
    for (int j = 0, rows = part.rows(), cols = part.cols(), apart = rowStride(); j < rows; j++) {
      System.arraycopy(field, from + j * apart, target, to + j * stride, cols);
    }
  }

  /**
   * Copies one layer of {@code part} with a ring of neighbours. Beyond an open side the ring
   * repeats the edge, which turns a centred difference into the one-sided one.
   */
  public void copyPadded(double[] field, int layer, Tile part, double[] target, int to) {
    int cols = part.cols();
    int west = neighbourCol(part.col() - 1) - part.col();
    int east = neighbourCol(part.endCol()) - part.col();
    int rows = part.rows();
    int first = index(layer, part.row(), part.col());
    int apart = rowStride();
    int south = neighbourRow(part.row() - 1) - part.row();
    int north = neighbourRow(part.endRow()) - part.row();
    for (int j = -1; j <= rows; j++, to += cols + 2) {
      int from = first + (j < 0 ? south : j == rows ? north : j) * apart;
      boolean corner = j < 0 || j == rows;

      System.arraycopy(field, from, target, to + 1, cols);
      target[to] = field[corner ? from : from + west];
      target[to + cols + 1] = field[corner ? from : from + east];
    }
  }

  /** A new array with all layers of {@code part}, and a halo if asked. */
  public double[] extract(double[] field, Tile part, boolean withHalo) {
    int layers = field.length / layerSize();
    int size = new ArrayLayout(grid, part, withHalo ? 1 : 0).layerSize();
    double[] target = new double[layers * size];
    for (int k = 0; k < layers; k++) {
      if (withHalo) {
        copyPadded(field, k, part, target, k * size);
      } else {
        copy(field, k, part, target, k * size, part.cols());
      }
    }
    return target;
  }

  /** The column that holds the values of {@code col}, which may lie just outside the grid. */
  private int neighbourCol(int col) {
    Rectilinear axes = grid.rectilinear();
    return axes.periodicX() && owned.cols() < grid.cols() ? col : axes.colAt(col);
  }

  private int neighbourRow(int row) {
    Rectilinear axes = grid.rectilinear();
    return axes.periodicY() && owned.rows() < grid.rows() ? row : axes.rowAt(row);
  }
}
