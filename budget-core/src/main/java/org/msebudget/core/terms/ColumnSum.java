package org.msebudget.core.terms;

import org.jspecify.annotations.Nullable;

/** A sum of several {@link ColumnValues} in one array, from left to right. */
final class ColumnSum {
  private final double[] sum;

  ColumnSum(int columns) {
    sum = new double[columns];
  }

  /** Adds {@code factor x}; an absent field is 0. */
  ColumnSum add(double factor, double @Nullable [] x) {
    if (x != null) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += factor * x[i];
      }
    }
    return this;
  }

  /** Adds {@code x y}. */
  ColumnSum addProduct(double[] x, double[] y) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += x[i] * y[i];
    }
    return this;
  }

  /** Adds {@code factor (later - earlier)}. */
  ColumnSum addChange(double factor, double[] later, double[] earlier) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * (later[i] - earlier[i]);
    }
    return this;
  }

  /** Adds {@code factor} times {@link ColumnValues#mean} of the two. */
  ColumnSum addMean(double factor, double[] x, double[] y) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * (0.5 * (x[i] + y[i]));
    }
    return this;
  }

  ColumnValues total() {
    return new ColumnValues(sum);
  }
}
