package org.msebudget.core.column;

/** Layers whose thickness is the field dp. What lies under the ground is left out, even NaN. */
final class ThicknessSums implements MassSums {
  private final Stretches stretches;
  private final double[] dp;
  private int at;
  private int from;
  private int to;

  ThicknessSums(Stretches stretches, double[] dp) {
    this.stretches = stretches;
    this.dp = dp;
  }

  @Override
  public int depth() {
    return 1;
  }

  @Override
  public void enter(int k, int stretch) {
    from = stretch * stretches.length();
    to = from + stretches.length();
    at = k * stretches.layerSize() + stretches.shift(stretch);
  }

  @Override
  public void add(double[] x, double[] sum) {
    for (int i = from; i < to; i++) {
      if (dp[at + i] != 0) {
        sum[i] += x[at + i] * dp[at + i];
      }
    }
  }

  @Override
  public void add(double[] x, double[] y, double[] sum, double[] productSum) {
    for (int i = from; i < to; i++) {
      double thickness = dp[at + i];
      if (thickness != 0) {
        double value = x[at + i];
        sum[i] += value * thickness;
        productSum[i] += value * y[at + i] * thickness;
      }
    }
  }
}
