package org.msebudget.core.terms;

import java.util.Arrays;

/**
 * A value for each column of a tile, with the arithmetic that lets a formula read as one. Whatever
 * is worked out from an absent field is absent too.
 */
public final class ColumnValues {
  private final double[] values;
  private final boolean absent;

  public ColumnValues(double[] values) {
    this(values, false);
  }

  ColumnValues(double[] values, boolean absent) {
    this.values = values;
    this.absent = absent;
  }

  /** A field that the step's record does not have. Its values are NaN. */
  static ColumnValues absent(int columns) {
    double[] unknown = new double[columns];
    Arrays.fill(unknown, Double.NaN);
    return new ColumnValues(unknown, true);
  }

  public boolean isAbsent() {
    return absent;
  }

  public double[] values() {
    return values;
  }

  /** The values of these columns. */
  public ColumnValues select(int[] columns) {
    if (areAll(columns)) {
      return this;
    }
    double[] some = new double[columns.length];
    for (int n = 0; n < some.length; n++) {
      some[n] = values[columns[n]];
    }
    return new ColumnValues(some, absent);
  }

  /** Whether these are all its columns, in order. */
  boolean areAll(int[] columns) {
    int n = 0;
    while (n < columns.length && columns[n] == n) {
      n++;
    }
    return n == values.length && n == columns.length;
  }

  public ColumnValues copy() {
    return new ColumnValues(values.clone(), absent);
  }

  public ColumnValues plus(ColumnValues other) {
    return plus(1, other);
  }

  /** {@code this + factor other} */
  public ColumnValues plus(double factor, ColumnValues other) {
    double[] sum = new double[values.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = values[i] + factor * other.values[i];
    }
    return new ColumnValues(sum, absent || other.absent);
  }

  public ColumnValues minus(ColumnValues other) {
    return plus(-1, other);
  }

  /** Halfway to the other. The mean of a value and itself has that value's bits. */
  public ColumnValues mean(ColumnValues other) {
    double[] mean = new double[values.length];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = 0.5 * (values[i] + other.values[i]);
    }
    return new ColumnValues(mean, absent || other.absent);
  }

  public ColumnValues times(double factor) {
    double[] product = new double[values.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = factor * values[i];
    }
    return new ColumnValues(product, absent);
  }

  public ColumnValues times(ColumnValues other) {
    double[] product = new double[values.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = values[i] * other.values[i];
    }
    return new ColumnValues(product, absent || other.absent);
  }
}
