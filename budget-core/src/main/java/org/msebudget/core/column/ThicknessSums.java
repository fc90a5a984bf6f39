package org.msebudget.core.column;

/** Layers whose thickness is the field dp. What lies under the ground is left out, even NaN. */
final class ThicknessSums implements MassSums {
  private final Stretches stretches;
  private final double[] dp;
  private int start;

  ThicknessSums(Stretches stretches, double[] dp) {
    this.stretches = stretches;
    this.dp = dp;
  }

  @Override
  public int depth() {
    return 1;
  }

  @Override
  public void enter(int k) {
    start = k * stretches.layerSize();
  }

  @Override
  public void add(double[] x, double[] sum) {
    for (int s = 0; s < stretches.count(); s++) {
      int at = start + stretches.shift(s);
      for (int i = s * stretches.length(), end = i + stretches.length(); i < end; i++) {
        if (dp[at + i] != 0) {
          sum[i] += x[at + i] * dp[at + i];
        }
      }
    }
  }

  @Override
  public void add(double[] x, double[] y, double[] sum, double[] productSum) {
    for (int s = 0; s < stretches.count(); s++) {
      int at = start + stretches.shift(s);
      for (int i = s * stretches.length(), end = i + stretches.length(); i < end; i++) {
        double thickness = dp[at + i];
        if (thickness != 0) {
          double value = x[at + i];
          sum[i] += value * thickness;
          productSum[i] += value * y[at + i] * thickness;
        }
      }
    }
  }
}
