package org.msebudget.core.column;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.Grid;

/** Gradients on a mesh, from the least-squares plane through each column's neighbours. */
final class PlaneStencil implements Stencil {
  private final double perRadius;

  /** By slot: what a neighbour's difference from the column adds to the advection. */
  private final double[][] flow;

  private final double[] along;
  private final double[] eastward = new double[Grid.MOST_NEIGHBOURS];
  private final double[] northward = new double[Grid.MOST_NEIGHBOURS];
  private int[][] slots = {};
  private int n;

  @SuppressWarnings("NullAway.Init") // Set by start.
  private PlaneWeights weights;

  PlaneStencil(double radius, int capacity) {
    perRadius = 1 / radius;
    flow = new double[Grid.MOST_NEIGHBOURS][capacity];
    along = new double[capacity];
  }

  @Override
  public void start(Block block) {
    ListBlock list = (ListBlock) block;
    slots = list.slots;
    weights = list.weights();
    n = list.size();
  }

  @Override
  public void weigh(double[] u, double[] v, double[] thickness, double @Nullable [] present) {
    Loops.linear(0, perRadius, thickness, along, n);
    Loops.multiply(u, along, n);
    Loops.multiply(v, along, n);
    for (int s = 0; s < slots.length; s++) {
      project(u, v, weights.eastward[s], weights.northward[s], flow[s], n);
    }
    for (int i = 0; present != null && i < n; i++) {
      refit(i, u[i], v[i], present);
    }
  }

  private static void project(double[] u, double[] v, double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = u[i] * x[i] + v[i] * y[i];
    }
  }

  /** Fits the plane again if some of the column's neighbours are absent. */
  private void refit(int i, double u, double v, double[] present) {
    boolean whole = true;
    for (int[] slot : slots) {
      whole &= present[slot[i]] != 0;
    }
    if (!whole && present[i] != 0) {
      Arrays.fill(eastward, 0);
      Arrays.fill(northward, 0);
      weights.fits[i].weigh(s -> present[slots[s][i]] != 0, eastward, northward);
      for (int s = 0; s < slots.length; s++) {
        flow[s][i] = u * eastward[s] + v * northward[s];
      }
    }
  }

  @Override
  public void differences(double[] padded, double[] zonal, double[] meridional) {
    Arrays.fill(zonal, 0);
    Arrays.fill(meridional, 0);
    add(weights.eastward, padded, zonal);
    add(weights.northward, padded, meridional);
  }

  @Override
  public void addAlongWind(double[] padded, double[] sum) {
    add(flow, padded, sum);
  }

  @Override
  public void addAlongWind(double[] padded, double[] weight, double[] sum) {
    Arrays.fill(along, 0, n, 0);
    add(flow, padded, along);
    Loops.addProduct(weight, along, sum, n);
  }

  /** A slot that is spare adds exactly 0, so a column's bits do not depend on its block. */
  private void add(double[][] factors, double[] x, double[] sum) {
    for (int s = 0; s < slots.length; s += ListBlock.SLOTS_AT_ONCE) {
      addFour(factors, s, x, sum);
    }
  }

  private void addFour(double[][] factors, int first, double[] x, double[] sum) {
    int[] a = slots[first];
    int[] b = slots[first + 1];
    int[] c = slots[first + 2];
    int[] d = slots[first + 3];
    double[] fa = factors[first];
    double[] fb = factors[first + 1];
    double[] fc = factors[first + 2];
    double[] fd = factors[first + 3];
    for (int i = 0; i < a.length; i++) {
      double centre = x[i];
      sum[i] +=
          (fa[i] * (x[a[i]] - centre) + fb[i] * (x[b[i]] - centre))
              + (fc[i] * (x[c[i]] - centre) + fd[i] * (x[d[i]] - centre));
    }
  }
}
