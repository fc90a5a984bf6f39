package org.msebudget.core.column;

import java.util.Arrays;
import java.util.List;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.loops.Sides;

/**
 * The fast case: a rectangle of a latitude-longitude grid or a plane. Its rows are laid end to end
 * with their east and west neighbours, so that every loop is long and a neighbour is a fixed shift
 * away.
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
  public void numbers(int[] target) {
    Arrays.fill(target, 0, size(), NO_COLUMN);
    for (int j = 0; j < tile.rows(); j++) {
      int first = layout.grid().whole().offset(tile, j);
      for (int i = 0, to = j * width() + 1; i < tile.cols(); i++) {
        target[to + i] = first + i;
      }
    }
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
  public List<Sides> sides() {
    return List.of(new Sides(0, size(), width() + 1, width() - 1, 2 * width(), 0));
  }

  @Override
  public void store(double[] values, double factor, double[] target) {
    for (int j = 0; j < tile.rows(); j++) {
      int from = j * width() + 1;
      int to = layout.owned().offset(tile, j);
      for (int i = 0, cols = tile.cols(); i < cols; i++) {
        target[to + i] = factor * values[from + i];
      }
    }
  }
}
