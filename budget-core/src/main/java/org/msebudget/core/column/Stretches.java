package org.msebudget.core.column;

import org.msebudget.core.grid.Tile;

/**
 * Where a block lies in a layer of the model's arrays: in {@code count} stretches of {@code length}
 * values, which start at {@code first} and lie {@code stride} apart.
 */
record Stretches(int first, int count, int length, int stride, int layerSize) {
  static Stretches of(ArrayLayout layout, Tile block) {
    int count = block.cols() == layout.rowStride() ? 1 : block.rows();
    return new Stretches(
        layout.index(0, block.row(), block.col()),
        count,
        block.size() / count,
        layout.rowStride(),
        layout.layerSize());
  }

  /** What to add to a column's position in the block, for its place in the top layer. */
  int shift(int stretch) {
    return first + stretch * (stride - length);
  }
}
