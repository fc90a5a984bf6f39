package org.msebudget.model;

import java.util.function.DoubleUnaryOperator;

/** Grey two-stream longwave radiation, and sunlight absorbed in proportion to mass. */
final class Radiation {
  private static final double STEFAN_BOLTZMANN = 5.670374e-8;
  private static final double ABSORBED = 0.13;

  private Radiation() {}

  /** Steps every column, and reports the net flux in at its top and bottom, W m-2. */
  static void apply(Air air, double[] ground, double season, double seconds, double[] net) {
    transfer(air, ground, lat -> absorbed(lat, season), seconds, net);
  }

  /** The same without sunlight. */
  static void longwave(Air air, double[] ground, double seconds, double[] net) {
    transfer(air, ground, lat -> 0, seconds, net);
  }

  /** The same with sunlight alone. */
  static void shortwave(Air air, double season, double seconds, double[] net) {
    CGrid mesh = air.mesh;
    for (int c = 0; c < mesh.columns; c++) {
      net[c] = absorbed(mesh.lat[c / mesh.cols], season);
      for (int k = 0; k < mesh.layers; k++) {
        air.heat(k, c, net[c] * seconds * mesh.thickness(k, air.ps[c]) / air.ps[c]);
      }
    }
  }

  private static double absorbed(double latitude, double season) {
    return ABSORBED * Climate.sunlight(latitude, season);
  }

  private static void transfer(
      Air air, double[] ground, DoubleUnaryOperator sunlight, double seconds, double[] net) {
    CGrid mesh = air.mesh;
    double[] clear = new double[mesh.layers];
    double[] emission = new double[mesh.layers];
    double[] gain = new double[mesh.layers];
    for (int c = 0; c < mesh.columns; c++) {
      int row = c / mesh.cols;
      double depth = 1.5 + 3.5 * Math.pow(mesh.dx[row] / mesh.dy, 2);
      double sun = sunlight.applyAsDouble(mesh.lat[row]);
      double down = 0;
      for (int k = 0; k < mesh.layers; k++) {
        double tau = depth * (opacity(mesh, k + 1, air.ps[c]) - opacity(mesh, k, air.ps[c]));
        clear[k] = 1 / (1 + tau + tau * tau / 2);
        emission[k] = blackBody(air.temperature(k, c));
        double taken = (down - emission[k]) * (1 - clear[k]);
        down -= taken;
        gain[k] = taken + sun * mesh.thickness(k, air.ps[c]) / air.ps[c];
      }
      double up = blackBody(ground[c]);
      for (int k = mesh.layers - 1; k >= 0; k--) {
        double taken = (up - emission[k]) * (1 - clear[k]);
        up -= taken;
        air.heat(k, c, (gain[k] + taken) * seconds);
      }
      net[c] = sun + blackBody(ground[c]) - down - up;
    }
  }

  /** The share of the optical depth above an interface; most is low down, with the vapour. */
  private static double opacity(CGrid mesh, int k, double ps) {
    double p = (mesh.ak[k] + mesh.bk[k] * ps) / Earth.P0;
    return 0.15 * p + 0.85 * p * p * p * p;
  }

  private static double blackBody(double kelvin) {
    return STEFAN_BOLTZMANN * kelvin * kelvin * kelvin * kelvin;
  }
}
