package org.msebudget.core.column;

/**
 * Sums over a block's layers, weighted by their pressure thickness, from the ground up. The loops
 * read the model's arrays where they lie, so that the arithmetic is done while memory is awaited.
 */
sealed interface MassSums permits HybridSums, ThicknessSums {
  /** How many layers {@link #enter} moves to at once, at most. */
  int depth();

  /** Moves to layer {@code k} and those just above it, in one of the block's {@link Stretches}. */
  void enter(int k, int stretch);

  /** {@code sum += x dp} */
  void add(double[] x, double[] sum);

  /** The same, and {@code productSum += x y dp} */
  void add(double[] x, double[] y, double[] sum, double[] productSum);
}
