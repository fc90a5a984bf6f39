package org.msebudget.core.column;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.loops.FusedLoops;
import org.msebudget.core.loops.MeshFlow;

/**
 * Gradients on a mesh, from the least-squares plane through each column's neighbours. Finding a
 * neighbour is most of the cost, so quantities are laid side by side and advected several at once.
 */
final class MeshStencil implements Stencil {
  private static final int LANES = MeshFlow.QUANTITIES;
  private static final int STRIDE = MeshFlow.STRIDE;

  private final double perRadius;

  /** For each cell of the padded layer, the value in each lane. */
  private final double[] values;

  /** The same for the advection in this layer. */
  private final double[] along;

  private final double[][] sums = new double[LANES][];
  private final double[][] factors = new double[LANES][];
  private final double[] ones;
  private int lanes;
  private double[] u = {};
  private double[] v = {};
  private double[] weights = {};
  private double[] refitted = {};

  @SuppressWarnings("NullAway.Init") // Set by start.
  private ListBlock block;

  MeshStencil(double radius, int capacity) {
    perRadius = 1 / radius;
    values = new double[STRIDE * capacity];
    along = new double[STRIDE * capacity];
    ones = new double[capacity];
    Arrays.fill(ones, 1);
  }

  @Override
  public void start(Block block) {
    this.block = (ListBlock) block;
    weights = this.block.weights().all;
  }

  @Override
  public void weigh(double[] u, double[] v, double[] thickness, double @Nullable [] present) {
    Loops.linear(0, perRadius, thickness, along, block.size());
    Loops.multiply(u, along, block.size());
    Loops.multiply(v, along, block.size());
    this.u = u;
    this.v = v;
    weights = block.weights().all;
    if (present != null) {
      refit(present);
    }
  }

  /** Fits the plane again in each column that lacks some of its neighbours. */
  private void refit(double[] present) {
    refitted = refitted.length < weights.length ? new double[weights.length] : refitted;
    System.arraycopy(weights, 0, refitted, 0, weights.length);
    weights = refitted;
    for (int i = 0; i < block.size(); i++) {
      int first = block.starts[i];
      boolean whole = true;
      for (int at = first; at < block.starts[i + 1]; at++) {
        whole &= present[block.neighbours[at]] != 0;
      }
      if (!whole && present[i] != 0) {
        block.weights().fit(i, n -> present[block.neighbours[first + n]] != 0, weights);
      }
    }
  }

  @Override
  public void alongWind(Differences x, double[] target) {
    Loops.dot(u, x.zonal, v, x.meridional, target, block.size());
  }

  @Override
  public void differences(double[] padded, Differences target) {
    double[] zonal = target.zonal;
    double[] meridional = target.meridional;

    for (int i = 0, at = 0; i < block.size(); i++) {
      double eastward = 0;
      double northward = 0;
      for (int end = block.starts[i + 1]; at < end; at++) {
        double difference = padded[block.neighbours[at]] - padded[i];
        eastward += weights[2 * at] * difference;
        northward += weights[2 * at + 1] * difference;
      }
      zonal[i] = eastward;
      meridional[i] = northward;
    }
  }

  @Override
  public void addAlongWind(double[] padded, double[] sum) {
    addAlongWind(padded, ones, sum);
  }

  @Override
  public void addAlongWind(double[] padded, double[] weight, double[] sum) {

    spread(padded, block.paddedSize(), lanes, values);
    factors[lanes] = weight;
    sums[lanes++] = sum;
    if (lanes == LANES) {
      leave();
    }
  }

  private static void spread(double[] padded, int size, int lane, double[] values) {
    for (int i = 0; i < size; i++) {
      values[STRIDE * i + lane] = padded[i];
    }
  }

  @Override
  public void leave() {
    if (lanes > 0) {
      MeshFlow wind = new MeshFlow(u, v, block.starts, block.neighbours, weights);
      FusedLoops.best().advect(wind, values, along, 0, block.size());
    }
    for (int lane = 0; lane < lanes; lane++) {
      collect(along, block.size(), lane, factors[lane], sums[lane]);
    }
    lanes = 0;
  }

  private static void collect(double[] along, int size, int lane, double[] factor, double[] sum) {
    for (int i = 0; i < size; i++) {
      sum[i] += factor[i] * along[STRIDE * i + lane];
    }
  }
}
