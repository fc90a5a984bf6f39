package org.msebudget.core.column;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gradients on a mesh, from the least-squares plane through each column's neighbours. Finding a
 * neighbour is most of the cost, so quantities are laid side by side and advected several at once.
 */
final class PlaneStencil implements Stencil {
  private static final int LANES = 5;

  private final double perRadius;

  /** For each cell of the padded layer, the value in each lane. */
  private final double[] values;

  /** For each lane, its advection in this layer. */
  private final double[][] along;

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

  PlaneStencil(double radius, int capacity) {
    perRadius = 1 / radius;
    values = new double[LANES * capacity];
    along = new double[LANES][capacity];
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
    Loops.linear(0, perRadius, thickness, along[0], block.size());
    Loops.multiply(u, along[0], block.size());
    Loops.multiply(v, along[0], block.size());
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
  public void differences(double[] padded, double[] zonal, double[] meridional) {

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
      values[LANES * i + lane] = padded[i];
    }
  }

  @Override
  public void leave() {
    if (lanes > 0) {
      advect(values, block.starts, block.neighbours, weights, block.size());
    }
    for (int lane = 0; lane < lanes; lane++) {
      Loops.addProduct(factors[lane], along[lane], sums[lane], block.size());
    }
    lanes = 0;
  }

  private void advect(double[] x, int[] starts, int[] neighbours, double[] w, int size) {
    for (int i = 0, at = 0; i < size; i++) {
      double east = u[i];
      double north = v[i];
      double centre0 = x[LANES * i];
      double centre1 = x[LANES * i + 1];
      double centre2 = x[LANES * i + 2];
      double centre3 = x[LANES * i + 3];
      double centre4 = x[LANES * i + 4];
      double sum0 = 0;
      double sum1 = 0;
      double sum2 = 0;
      double sum3 = 0;
      double sum4 = 0;
      for (int end = starts[i + 1]; at < end; at++) {
        double flow = east * w[2 * at] + north * w[2 * at + 1];
        int other = LANES * neighbours[at];
        sum0 += flow * (x[other] - centre0);
        sum1 += flow * (x[other + 1] - centre1);
        sum2 += flow * (x[other + 2] - centre2);
        sum3 += flow * (x[other + 3] - centre3);
        sum4 += flow * (x[other + 4] - centre4);
      }
      along[0][i] = sum0;
      along[1][i] = sum1;
      along[2][i] = sum2;
      along[3][i] = sum3;
      along[4][i] = sum4;
    }
  }
}
