package org.msebudget.core.terms;

/** A value for each column of a tile, with the arithmetic that lets a formula read as one. */
public final class ColumnValues {
  private final double[] values;

  public ColumnValues(double[] values) {
    this.values = values;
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
    return new ColumnValues(some);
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
    return new ColumnValues(values.clone());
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
    return new ColumnValues(sum);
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
    return new ColumnValues(mean);
  }

  public ColumnValues times(double factor) {
    double[] product = new double[values.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = factor * values[i];
    }
    return new ColumnValues(product);
  }

  public ColumnValues times(ColumnValues other) {
    double[] product = new double[values.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = values[i] * other.values[i];
    }
    return new ColumnValues(product);
  }
}
