package org.msebudget.core.column;

/**
 * Columns whose gradients are taken together, and how a layer of them is read. A padded layer holds
 * their neighbours too. A field may lie in several arrays, one for each rank or record it came in.
 */
sealed interface Block permits RectangleBlock, ListBlock {
  /** A position in a layer that holds no column of the block. */
  int NO_COLUMN = -1;

  /** The length of a layer. */
  int size();

  int paddedSize();

  /** Where a layer starts within a padded one. */
  int offset();

  /** The grid's number of the column at a position in a layer, or {@link #NO_COLUMN}. */
  int column(int position);

  void load(double[][] field, int layer, double[] target);

  void loadPadded(double[][] field, int layer, double[] target);

  /**
   * On a latitude-longitude grid: each column's neighbours, in the next and the previous longitude
   * and then in the next row.
   *
   * @return those in the previous row, which are in {@code spare} or in {@code padded} itself
   */
  double[] loadSides(double[] padded, double[] east, double[] west, double[] next, double[] spare);

  /** Writes {@code factor values} to the block's part of a result. */
  void store(double[] values, double factor, double[] target);
}
