package org.msebudget.core.column;

import org.jspecify.annotations.Nullable;
import org.msebudget.core.run.RunSpec;

/** Horizontal derivatives along one layer of a block. */
sealed interface Stencil permits AxisStencil, PlaneStencil {
  /** Prepares for blocks whose padded layers have up to {@code capacity} values. */
  static Stencil of(RunSpec spec, int capacity) {
    double radius = spec.constants().radius();
    return spec.grid().isMesh()
        ? new PlaneStencil(radius, capacity)
        : new AxisStencil(spec.grid().axes(), radius, capacity);
  }

  void start(Block block);

  /**
   * Moves to a layer, and weights its winds, in place, by mass and by the grid's metric.
   *
   * @param present a padded layer that is 0 in each cell that is no neighbour; null if all are
   */
  void weigh(double[] u, double[] v, double[] thickness, double @Nullable [] present);

  /**
   * Differences that give {@code v . grad x} with the weighted winds. Before the first layer, every
   * cell is present.
   */
  void differences(double[] padded, double[] zonal, double[] meridional);

  /** Adds {@code v . grad x} times the layer's thickness, at the latest in {@link #leave}. */
  void addAlongWind(double[] padded, double[] sum);

  /** Adds the same times the padded {@code weight}, which must not change until then. */
  void addAlongWind(double[] padded, double[] weight, double[] sum);

  /** Completes the sums of this layer. */
  default void leave() {}
}
