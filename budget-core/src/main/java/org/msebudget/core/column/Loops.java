package org.msebudget.core.column;

import java.util.List;
import org.msebudget.core.loops.Sides;

/** Loops that Java turns into vector instructions: they are short, and use one index throughout. */
final class Loops {
  private Loops() {}

  /** {@code out = a + b x} */
  static void linear(double a, double b, double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = a + b * x[i];
    }
  }

  /** {@code sum += x} */
  static void add(double[] x, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += x[i];
    }
  }

  /** {@code sum += dp}, or NaN where that is negative. */
  static void addThickness(double[] dp, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += dp[i] < 0 ? Double.NaN : dp[i];
    }
  }

  /** {@code x = 0} where {@code present} is 0, whatever it held. */
  static void clearAbsent(double[] x, double[] present, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = present[i] == 0 ? 0 : x[i];
    }
  }

  /** {@code x /= y} */
  static void divide(double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      x[i] /= y[i];
    }
  }

  /** {@code sum += a x} */
  static void addScaled(double a, double[] x, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += a * x[i];
    }
  }

  /** {@code out = a b + c d} */
  static void dot(double[] a, double[] b, double[] c, double[] d, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = a[i] * b[i] + c[i] * d[i];
    }
  }

  /**
   * {@code zonal = east - west} and {@code meridional = north - south}, of the neighbours in {@code
   * x}
   */
  static void differences(double[] x, List<Sides> sides, double[] zonal, double[] meridional) {
    for (Sides run : sides) {
      int east = run.east(), west = run.west(), north = run.north(), south = run.south();
      for (int i = run.from(), to = run.to(); i < to; i++) {
        zonal[i] = x[east + i] - x[west + i];
        meridional[i] = x[north + i] - x[south + i];
      }
    }
  }

  /** {@code x *= y} */
  static void multiply(double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      x[i] *= y[i];
    }
  }

  /** {@code x *= y z} */
  static void scale(double[] x, double[] y, double[] z, int n) {
    for (int i = 0; i < n; i++) {
      x[i] *= y[i] * z[i];
    }
  }
}
