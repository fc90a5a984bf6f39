package org.msebudget.model;

import java.util.Arrays;

/** What keeps the flow in check: friction, a filter on the winds, and a filter on mass. */
final class Damping {
  private static final double DAY = 86_400;

  /** The time in which a wave of two cells decays, s. */
  private static final double GRID_SCALE_LIFE = 0.3 * DAY;

  private final CGrid mesh;
  private final double[] restingPs;
  private final double[] curvature;

  Damping(Air initial) {
    mesh = initial.mesh;
    restingPs = initial.ps.clone();
    curvature = new double[mesh.columns];
  }

  /** Drags on the lowest layers and the top one, and turns what they lose into heat, W m-2. */
  void friction(Air air, double seconds, double[] dissipation) {
    Arrays.fill(dissipation, 0);
    for (int k = 0; k < mesh.layers; k++) {
      double low = Math.max(0, (mesh.pressure(k, Earth.P0) / Earth.P0 - 0.75) / 0.25);
      double kept = Math.exp(-seconds / DAY * (k == 0 ? 0.1 : 0.9 * low));
      for (int c = 0; c < mesh.columns; c++) {
        double speed = Math.pow(air.centreU(k, c), 2) + Math.pow(air.centreV(k, c), 2);
        double lost = air.mass(k, c) * speed * (1 - kept * kept) / 2;
        air.heat(k, c, lost);
        dissipation[c] += lost / seconds;
      }
      for (int at = air.at(k, 0); at < air.at(k + 1, 0); at++) {
        air.u[at] *= kept;
        air.v[at] *= kept;
      }
    }
  }

  void filterWinds(Air air, double seconds) {
    for (int o = 0; o < mesh.cells; o += mesh.columns) {
      for (double[] wind : new double[][] {air.u, air.v}) {
        shapiro(wind, o, mesh.east, mesh.west, seconds);
        shapiro(wind, o, mesh.north, mesh.south, seconds);
      }
      Arrays.fill(air.v, o + mesh.columns - mesh.cols, o + mesh.columns, 0);
    }
  }

  /**
   * Smooths surface pressure along each row. Potential temperature is held, as in ModelE, so the
   * air warms or cools in a way that no wind accounts for. Each cell keeps its water.
   */
  void filterMass(Air air, double seconds) {
    double[] anomaly = new double[mesh.columns];
    Arrays.setAll(anomaly, c -> air.ps[c] - restingPs[c]);
    shapiro(anomaly, 0, mesh.east, mesh.west, seconds);
    for (int c = 0; c < mesh.columns; c++) {
      double ps = restingPs[c] + anomaly[c];
      for (int k = 0; k < mesh.layers; k++) {
        double dilution = mesh.thickness(k, air.ps[c]) / mesh.thickness(k, ps);
        air.qv[air.at(k, c)] *= dilution;
        air.qi[air.at(k, c)] *= dilution;
      }
      air.ps[c] = ps;
    }
    air.updateExner();
  }

  /** A fourth-order filter in one direction, on the layer that starts at {@code o}. */
  private void shapiro(double[] field, int o, int[] ahead, int[] behind, double seconds) {
    for (int c = 0; c < mesh.columns; c++) {
      curvature[c] = field[o + ahead[c]] + field[o + behind[c]] - 2 * field[o + c];
    }
    double strength = Math.min(1, seconds / GRID_SCALE_LIFE * mesh.rows / 32) / 16;
    for (int c = 0; c < mesh.columns; c++) {
      field[o + c] -= strength * (curvature[ahead[c]] + curvature[behind[c]] - 2 * curvature[c]);
    }
  }
}
