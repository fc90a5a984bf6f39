package org.msebudget.core.column;

/** The four neighbours of every cell of a padded block, each set in an array of its own. */
final class Stencil {
  private final double[] east;
  private final double[] west;
  private final double[] north;
  private double[] south = {};

  Stencil(int capacity) {
    east = new double[capacity];
    west = new double[capacity];
    north = new double[capacity];
  }

  /** Takes the neighbours of the {@code n} cells that follow the first padded row. */
  void load(double[] padded, int width, int n) {
    System.arraycopy(padded, width + 1, east, 0, n);
    System.arraycopy(padded, width - 1, west, 0, n);
    System.arraycopy(padded, 2 * width, north, 0, n);
    south = padded;
  }

  void differences(double[] zonal, double[] meridional, int n) {
    for (int i = 0; i < n; i++) {
      zonal[i] = east[i] - west[i];
      meridional[i] = north[i] - south[i];
    }
  }

  /** Adds {@code v . grad x}, where {@code u} and {@code v} hold the mass and the grid's metric. */
  void addAlongWind(double[] u, double[] v, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += u[i] * (east[i] - west[i]) + v[i] * (north[i] - south[i]);
    }
  }

  /** Adds {@code weight v . grad x}. */
  void addAlongWind(double[] u, double[] v, double[] weight, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += weight[i] * (u[i] * (east[i] - west[i]) + v[i] * (north[i] - south[i]));
    }
  }
}
