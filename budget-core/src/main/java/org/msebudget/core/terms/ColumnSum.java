package org.msebudget.core.terms;

/** A sum of several {@link ColumnValues} in one array, from left to right. */
final class ColumnSum {
  private final double[] sum;
  private boolean absent;

  ColumnSum(int columns) {
    sum = new double[columns];
  }

  /** Adds {@code factor x}. */
  ColumnSum add(double factor, ColumnValues field) {
    double[] x = read(field);
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
    return this;
  }

  /** Adds {@code factor (later - earlier)}. */
  ColumnSum addChange(double factor, ColumnValues later, ColumnValues earlier) {
    double[] to = read(later);
    double[] from = read(earlier);
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * (to[i] - from[i]);
    }
    return this;
  }

  /** Adds {@code factor} times {@link ColumnValues#mean} of the two. */
  ColumnSum addMean(double factor, ColumnValues one, ColumnValues other) {
    double[] x = read(one);
    double[] y = read(other);
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * (0.5 * (x[i] + y[i]));
    }
    return this;
  }

  private double[] read(ColumnValues field) {
    absent |= field.isAbsent();
    return field.values();
  }

  ColumnValues total() {
    return new ColumnValues(sum, absent);
  }
}
