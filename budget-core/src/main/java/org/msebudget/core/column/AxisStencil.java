package org.msebudget.core.column;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.LatLonAxes;

/**
 * Differences between the two neighbours along each axis of a latitude-longitude grid, and
 * one-sided where there is only one. North stands for the next row, and south for the previous.
 */
final class AxisStencil implements Stencil {
  private static final int EAST = 1;
  private static final int WEST = 2;
  private static final int NORTH = 4;
  private static final int SOUTH = 8;

  private final LatLonAxes axes;
  private final int cols;
  private final double radius;
  private final double[] east;
  private final double[] west;
  private final double[] north;
  private final double[] spare;
  private final double[] zonalMetric;
  private final double[] meridionalMetric;

  /** For each column, the sides on which it has no neighbour in this layer. */
  private final int[] absent;

  private boolean anyAbsent;
  private double[] south = {};
  private double[] u = {};
  private double[] v = {};
  private int n;

  @SuppressWarnings("NullAway.Init") // Set by start.
  private Block block;

  AxisStencil(LatLonAxes axes, double radius, int capacity) {
    this.axes = axes;
    this.radius = radius;
    cols = axes.longitudes().length;
    east = new double[capacity];
    west = new double[capacity];
    north = new double[capacity];
    spare = new double[capacity];
    zonalMetric = new double[capacity];
    meridionalMetric = new double[capacity];
    absent = new int[capacity];
  }

  @Override
  public void start(Block block) {
    this.block = block;
    n = block.size();
    Arrays.fill(absent, 0);
    anyAbsent = false;
    for (int i = 0; i < n; i++) {
      measure(i);
    }
  }

  private void measure(int i) {
    int column = block.column(i);
    if (column == Block.NO_COLUMN) {
      zonalMetric[i] = 0;
      meridionalMetric[i] = 0;
      return;
    }
    int row = column / cols;
    zonalMetric[i] =
        axes.secant(row) / radius * axes.perZonalSpan(column % cols, has(i, WEST), has(i, EAST));
    meridionalMetric[i] = axes.perMeridionalSpan(row, has(i, SOUTH), has(i, NORTH)) / radius;
  }

  private boolean has(int i, int side) {
    return (absent[i] & side) == 0;
  }

  @Override
  public void weigh(double[] u, double[] v, double[] thickness, double @Nullable [] present) {
    if (present != null || anyAbsent) {
      findAbsent(present);
    }
    Loops.scale(u, thickness, zonalMetric, n);
    Loops.scale(v, thickness, meridionalMetric, n);
    this.u = u;
    this.v = v;
  }

  private void findAbsent(double @Nullable [] present) {
    anyAbsent = present != null;
    if (present != null) {
      south = block.loadSides(present, east, west, north, spare);
    }
    for (int i = 0; i < n; i++) {
      int sides =
          present == null
              ? 0
              : (east[i] == 0 ? EAST : 0)
                  | (west[i] == 0 ? WEST : 0)
                  | (north[i] == 0 ? NORTH : 0)
                  | (south[i] == 0 ? SOUTH : 0);
      if (sides != absent[i]) {
        absent[i] = sides;
        measure(i);
      }
    }
  }

  private void load(double[] padded) {
    south = block.loadSides(padded, east, west, north, spare);
    if (anyAbsent) {
      for (int i = 0; i < n; i++) {
        double centre = padded[block.offset() + i];
        east[i] = has(i, EAST) ? east[i] : centre;
        west[i] = has(i, WEST) ? west[i] : centre;
        north[i] = has(i, NORTH) ? north[i] : centre;
        spare[i] = has(i, SOUTH) ? south[i] : centre;
      }
      south = spare;
    }
  }

  @Override
  public void differences(double[] padded, double[] zonal, double[] meridional) {
    load(padded);
    for (int i = 0; i < n; i++) {
      zonal[i] = east[i] - west[i];
      meridional[i] = north[i] - south[i];
    }
  }

  @Override
  public void addAlongWind(double[] padded, double[] sum) {
    load(padded);
    for (int i = 0; i < n; i++) {
      sum[i] += u[i] * (east[i] - west[i]) + v[i] * (north[i] - south[i]);
    }
  }

  @Override
  public void addAlongWind(double[] padded, double[] weight, double[] sum) {
    load(padded);
    for (int i = 0; i < n; i++) {
      sum[i] += weight[i] * (u[i] * (east[i] - west[i]) + v[i] * (north[i] - south[i]));
    }
  }
}
