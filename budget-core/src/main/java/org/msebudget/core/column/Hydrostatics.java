package org.msebudget.core.column;

import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.run.Constants;

/**
 * Geopotential (Simmons and Burridge 1981) and log pressure, layer by layer from the ground up.
 *
 * <p>Logarithms would be most of the cost. With {@code z = dp / (2 p)}, a layer's log thickness is
 * {@code 2 atanh z}, and its log pressure lies {@code ln(1 + z)} under that of its lower interface.
 * Both are short series in a thin layer, and neither varies along a pure sigma or pressure layer.
 */
public final class Hydrostatics {
  /** Up to here the series are exact to rounding. */
  private static final double THIN = 0.1;

  private final Constants constants;

  private final double[] ps;
  private final double[] lowerPhi;
  private final double[] lowerLog;

  private final double[] log;
  private final double[] z;
  private final double[] atanhOverZ;
  private double[] currentLog;
  private double leastPs;
  private double mostPs;
  private int size;

  /** Prepares for up to {@code capacity} columns at a time. */
  public Hydrostatics(Constants constants, int capacity) {

    this.constants = constants;

    ps = new double[capacity];
    lowerPhi = new double[capacity];
    lowerLog = new double[capacity];
    log = new double[capacity];
    z = new double[capacity];
    atanhOverZ = new double[capacity];
    currentLog = log;
  }

  /** Starts at the ground of {@code size} columns. */
  public void start(double[] surfacePressure, double[] surfaceAltitude, int size) {
    this.size = size;
    leastPs = Double.POSITIVE_INFINITY;
    mostPs = 0;
    for (int i = 0; i < size; i++) {
      ps[i] = surfacePressure[i];
      lowerPhi[i] = constants.gravity() * surfaceAltitude[i];
      lowerLog[i] = Math.log(ps[i] * 1e-5);
      leastPs = ps[i] < leastPs ? ps[i] : leastPs;
      mostPs = ps[i] > mostPs ? ps[i] : mostPs;
    }
  }

  /**
   * Moves to layer {@code k}, which must be the lowest not yet visited, and finds its geopotential,
   * m2 s-2.
   */
  public void rise(HybridLevels levels, int k, double[] temperature, double[] phi) {
    if (levels.isUniform(k)) {
      riseUniform(levels, k, temperature, phi);
      currentLog = lowerLog;
      return;
    }

    halfThickness(levels, k);
    atanhSeries();
    logSeries();
    // z is monotonic in ps, so its extremes tell whether any column needs the full logarithm.
    if (Math.max(halfThickness(levels, k, leastPs), halfThickness(levels, k, mostPs))
        > 0.99 * THIN) {
      mendThickColumns();
    }
    riseLog();
    risePhi(temperature, phi);
    currentLog = log;
  }

  /** Moves to the next layer up, given its pressure thickness and the pressure in its middle. */
  void rise(double[] thickness, double[] middle, double[] temperature, double[] phi) {
    for (int i = 0; i < size; i++) {
      // Just under 1 in a layer that reaches 0 Pa, which gives its limit.
      z[i] = thickness[i] == 0 ? 0 : Math.min(thickness[i] / (2 * middle[i]), Math.nextDown(1.0));
    }
    atanhSeries();
    logSeries();
    mendThickColumns();
    riseLog();
    risePhi(temperature, phi);
    currentLog = log;
  }

  /** The layer's log pressure, but for a constant: only its differences along the layer hold. */
  double[] logPressure() {
    return currentLog;
  }

  private void riseUniform(HybridLevels levels, int k, double[] temperature, double[] phi) {
    double upper = levels.pressure(k, 1e5);
    double lower = levels.pressure(k + 1, 1e5);
    double thickness = upper > 0 ? Math.log(lower / upper) : 0;
    double within = constants.rd() * (1 - thickness * upper / (lower - upper));
    double across = constants.rd() * thickness;
    for (int i = 0; i < size; i++) {
      phi[i] = lowerPhi[i] + within * temperature[i];
      lowerPhi[i] += across * temperature[i];
    }
  }

  private double halfThickness(HybridLevels levels, int k, double surfacePressure) {
    return (levels.thicknessA(k) + levels.thicknessB(k) * surfacePressure)
        / (2 * (levels.middleA(k) + levels.middleB(k) * surfacePressure));
  }

  private void halfThickness(HybridLevels levels, int k) {
    double a = levels.thicknessA(k) / 2;
    double b = levels.thicknessB(k) / 2;
    double c = levels.middleA(k);
    double d = levels.middleB(k);
    for (int i = 0; i < size; i++) {
      z[i] = (a + b * ps[i]) / (c + d * ps[i]);
    }
  }

  private void atanhSeries() {
    for (int i = 0; i < size; i++) {
      double s = z[i] * z[i];
      double tail = 1. / 9 + s * (1. / 11 + s * (1. / 13 + s * (1. / 15)));
      atanhOverZ[i] = 1 + s * (1. / 3 + s * (1. / 5 + s * (1. / 7 + s * tail)));
    }
  }

  /**
   * Leaves the even part of {@code -ln(1 + z)} in {@code log}; the odd part is {@code -atanh z}.
   */
  private void logSeries() {
    for (int i = 0; i < size; i++) {
      double s = z[i] * z[i];
      double tail = 1. / 8 + s * (1. / 10 + s * (1. / 12 + s * (1. / 14)));
      log[i] = s * (1. / 2 + s * (1. / 4 + s * (1. / 6 + s * tail)));
    }
  }

  private void mendThickColumns() {
    for (int i = 0; i < size; i++) {
      if (z[i] > THIN) {
        double up = Math.log(1 + z[i]);
        double down = Math.log(1 - z[i]);
        atanhOverZ[i] = (up - down) / (2 * z[i]);
        log[i] = -(up + down) / 2;
      }
    }
  }

  private void riseLog() {
    for (int i = 0; i < size; i++) {
      double half = z[i] * atanhOverZ[i];
      double middle = lowerLog[i] - half;
      log[i] += middle;
      lowerLog[i] = middle - half;
    }
  }

  private void risePhi(double[] temperature, double[] phi) {
    double rd = constants.rd();
    for (int i = 0; i < size; i++) {
      double rt = rd * temperature[i];
      phi[i] = lowerPhi[i] + rt * (1 - (1 - z[i]) * atanhOverZ[i]);
      lowerPhi[i] += 2 * rt * z[i] * atanhOverZ[i];
    }
  }
}
