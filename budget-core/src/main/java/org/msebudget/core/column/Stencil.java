package org.msebudget.core.column;

import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.Domain;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.grid.Rectilinear;
import org.msebudget.core.run.RunSpec;

/** Horizontal derivatives along one layer of a block. */
sealed interface Stencil permits AxisStencil, FaceStencil, MeshStencil {
  /** A quantity's differences between neighbours, which a stencil can use in several layers. */
  final class Differences {
    final double[] zonal;
    final double[] meridional;

    /** On a C grid the two above lie on the east and north face, and these on the other two. */
    final double[] west;

    final double[] south;

    Differences(int capacity) {
      zonal = new double[capacity];
      meridional = new double[capacity];
      west = new double[capacity];
      south = new double[capacity];
    }
  }

  /** Prepares for blocks whose padded layers have up to {@code capacity} values. */
  static Stencil of(RunSpec spec, int capacity) {
    Domain domain = spec.grid().domain();
    double unit = domain.coordinates().unitLength(spec.constants().radius());
    if (domain instanceof Plane plane && spec.windsOnFaces()) {
      return new FaceStencil(plane, capacity);
    }
    return domain instanceof Rectilinear axes
        ? new AxisStencil(axes, unit, capacity)
        : new MeshStencil(unit, capacity);
  }

  void start(Block block);

  /**
   * Moves to a layer, and weights its winds by mass and by the grid's metric. They must not be used
   * after that. Winds on faces are padded.
   *
   * @param present a padded layer that is 0 in each cell that is no neighbour; null if all are
   */
  void weigh(double[] u, double[] v, double[] thickness, double @Nullable [] present);

  /** Before the first layer, every cell is present. */
  void differences(double[] padded, Differences target);

  /** Writes {@code v . grad x} times the layer's thickness. */
  void alongWind(Differences x, double[] target);

  /** Adds {@code v . grad x} times the layer's thickness, at the latest in {@link #leave}. */
  void addAlongWind(double[] padded, double[] sum);

  /** Adds the same times the padded {@code weight}, which must not change until then. */
  void addAlongWind(double[] padded, double[] weight, double[] sum);

  /** Completes the sums of this layer. */
  default void leave() {}
}
