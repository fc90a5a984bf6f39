package org.msebudget.core.column;

import java.util.List;
import org.msebudget.core.loops.Sides;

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

  /** Writes the grid's number of the column at each position in a layer, or {@link #NO_COLUMN}. */
  void numbers(int[] target);

  void load(double[][] field, int layer, double[] target);

  void loadPadded(double[][] field, int layer, double[] target);

  /** In rows and columns: where each column's neighbours are in a padded layer. */
  List<Sides> sides();

  /** Writes {@code factor values} to the block's part of a result. */
  void store(double[] values, double factor, double[] target);
}
