package org.msebudget.core.grid;

import java.util.ArrayList;
import java.util.List;

/**
 * A rectangle of grid columns, counted from 0. Its two-dimensional fields run along a row first.
 *
 * @param row index of the first latitude
 * @param col index of the first longitude
 */
public record Tile(int row, int col, int rows, int cols) {
  public int size() {
    return rows * cols;
  }

  public int endRow() {
    return row + rows;
  }

  public int endCol() {
    return col + cols;
  }

  public boolean overlaps(Tile other) {
    return row < other.endRow()
        && other.row < endRow()
        && col < other.endCol()
        && other.col < endCol();
  }

  public boolean contains(Tile inner) {
    return inner.rows > 0
        && inner.cols > 0
        && inner.row >= row
        && inner.col >= col
        && (long) inner.row + inner.rows <= endRow()
        && (long) inner.col + inner.cols <= endCol();
  }

  /** Splits into near-equal tiles of at most the given extent. */
  public List<Tile> split(int mostRows, int mostCols) {
    int down = (rows + mostRows - 1) / mostRows;
    int across = (cols + mostCols - 1) / mostCols;
    List<Tile> tiles = new ArrayList<>();
    for (int j = 0; j < down; j++) {
      int top = rows * j / down;
      for (int i = 0; i < across; i++) {
        int left = cols * i / across;
        tiles.add(
            new Tile(
                row + top,
                col + left,
                rows * (j + 1) / down - top,
                cols * (i + 1) / across - left));
      }
    }
    return tiles;
  }

  /** The part of a field on this tile that lies on {@code inner}. */
  public double[] cut(double[] field, Tile inner) {
    double[] part = new double[inner.size()];
    for (int j = 0; j < inner.rows; j++) {
      System.arraycopy(field, offset(inner, j), part, j * inner.cols, inner.cols);
    }
    return part;
  }

  /** Copies a field on {@code inner} to its place in a field on this tile. */
  public void paste(double[] part, Tile inner, double[] field) {
    for (int j = 0; j < inner.rows; j++) {
      System.arraycopy(part, j * inner.cols, field, offset(inner, j), inner.cols);
    }
  }

  /** Where row {@code j} of {@code inner} starts in a field on this tile. */
  public int offset(Tile inner, int j) {
    return (inner.row - row + j) * cols + inner.col - col;
  }

  /** The rectangle in words, for messages. */
  public String describe() {
    return "rows " + row + "-" + (endRow() - 1) + ", columns " + col + "-" + (endCol() - 1);
  }
}
