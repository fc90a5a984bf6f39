package org.msebudget.core.column;

import org.msebudget.core.grid.Levels;

/** Layers of thickness {@code a + b ps}, four at a time, which spares most stores. */
final class HybridSums implements MassSums {
  private static final int DEPTH = 4;

  private final Levels levels;
  private final Stretches stretches;
  private final double[] ps;
  private final double[] a = new double[DEPTH];
  private final double[] b = new double[DEPTH];
  private final int[] starts = new int[DEPTH];

  /** Takes the surface pressure of the block alone. */
  HybridSums(Levels levels, Stretches stretches, double[] ps) {
    this.levels = levels;
    this.stretches = stretches;
    this.ps = ps;
  }

  @Override
  public int depth() {
    return DEPTH;
  }

  @Override
  public void enter(int k) {
    for (int n = 0; n < DEPTH; n++) {
      // Above the top, the top layer is read again, with no mass.
      a[n] = n > k ? 0 : levels.thicknessA(k - n);
      b[n] = n > k ? 0 : levels.thicknessB(k - n);
      starts[n] = Math.max(0, k - n) * stretches.layerSize();
    }
  }

  @Override
  public void add(double[] x, double[] sum) {
    for (int s = 0; s < stretches.count(); s++) {
      add(x, sum, stretches.shift(s), s * stretches.length(), (s + 1) * stretches.length());
    }
  }

  @Override
  public void add(double[] x, double[] y, double[] sum, double[] productSum) {
    for (int s = 0; s < stretches.count(); s++) {
      int from = s * stretches.length();
      add(x, y, sum, productSum, stretches.shift(s), from, from + stretches.length());
    }
  }

  private void add(double[] x, double[] sum, int shift, int from, int to) {
    int at0 = starts[0] + shift, at1 = starts[1] + shift;
    int at2 = starts[2] + shift, at3 = starts[3] + shift;
    double a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3];
    double b0 = b[0], b1 = b[1], b2 = b[2], b3 = b[3];
    for (int i = from; i < to; i++) {
      double p = ps[i];
      sum[i] =
          sum[i]
              + x[at0 + i] * (a0 + b0 * p)
              + x[at1 + i] * (a1 + b1 * p)
              + x[at2 + i] * (a2 + b2 * p)
              + x[at3 + i] * (a3 + b3 * p);
    }
  }

  private void add(
      double[] x, double[] y, double[] sum, double[] productSum, int shift, int from, int to) {
    int at0 = starts[0] + shift, at1 = starts[1] + shift;
    int at2 = starts[2] + shift, at3 = starts[3] + shift;
    double a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3];
    double b0 = b[0], b1 = b[1], b2 = b[2], b3 = b[3];
    for (int i = from; i < to; i++) {
      double p = ps[i];
      double dp0 = a0 + b0 * p, dp1 = a1 + b1 * p, dp2 = a2 + b2 * p, dp3 = a3 + b3 * p;
      double x0 = x[at0 + i], x1 = x[at1 + i], x2 = x[at2 + i], x3 = x[at3 + i];
      double y0 = y[at0 + i], y1 = y[at1 + i], y2 = y[at2 + i], y3 = y[at3 + i];
      sum[i] = sum[i] + x0 * dp0 + x1 * dp1 + x2 * dp2 + x3 * dp3;
      productSum[i] = productSum[i] + x0 * y0 * dp0 + x1 * y1 * dp1 + x2 * y2 * dp2 + x3 * y3 * dp3;
    }
  }
}
