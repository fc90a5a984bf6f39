package org.msebudget.core.column;

import org.msebudget.core.grid.Tile;

/**
 * The fast case: a rectangle of a latitude-longitude grid. Its rows are laid end to end with their
 * east and west neighbours, so that every loop is long and a neighbour is a fixed shift away.
 */
record RectangleBlock(ArrayLayout layout, Tile tile) implements Block {
  private int width() {
    return tile.cols() + 2;
  }

  @Override
  public int size() {
    return tile.rows() * width();
  }

  @Override
  public int paddedSize() {
    return size() + 2 * width();
  }

  @Override
  public int offset() {
    return width();
  }

  @Override
  public int column(int position) {
    int i = position % width() - 1;
    return i < 0 || i == tile.cols()
        ? NO_COLUMN
        : layout.grid().whole().offset(tile, position / width()) + i;
  }

  @Override
  public void load(double[][] field, int layer, double[] target) {
    layout.copy(field[0], layer, tile, target, 1, width());
  }

  @Override
  public void loadPadded(double[][] field, int layer, double[] target) {
    layout.copyPadded(field[0], layer, tile, target, 0);
  }

  @Override
  public double[] loadSides(
      double[] padded, double[] east, double[] west, double[] next, double[] spare) {
    System.arraycopy(padded, width() + 1, east, 0, size());
    System.arraycopy(padded, width() - 1, west, 0, size());
    System.arraycopy(padded, 2 * width(), next, 0, size());
    return padded;
  }

  @Override
  public void store(double[] values, double factor, double[] target) {
    for (int j = 0; j < tile.rows(); j++) {
      int from = j * width() + 1;
      int to = layout.owned().offset(tile, j);
      for (int i = 0; i < tile.cols(); i++) {
        target[to + i] = factor * values[from + i];
      }
    }
  }
}
