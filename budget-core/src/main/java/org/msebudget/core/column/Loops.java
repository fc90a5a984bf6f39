package org.msebudget.core.column;

/**
 * The innermost loops. Java 17 turns a loop into vector instructions only if it is short and uses
 * one index for every array, so callers copy shifted operands first, which in cache costs less.
 */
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

  /** {@code sum += x y} */
  static void addProduct(double[] x, double[] y, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += x[i] * y[i];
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

  /** {@code sum += weight (x - y)} */
  static void addDifference(double[] weight, double[] x, double[] y, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += weight[i] * (x[i] - y[i]);
    }
  }
}
