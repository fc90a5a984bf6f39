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
    double[] some = new double[columns.length];
    for (int n = 0; n < some.length; n++) {
      some[n] = values[columns[n]];
    }
    return new ColumnValues(some);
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

  /** {@code factor (this - earlier)} */
  ColumnValues since(ColumnValues earlier, double factor) {
    double[] change = new double[values.length];
    for (int i = 0; i < change.length; i++) {
      change[i] = factor * (values[i] - earlier.values[i]);
    }
    return new ColumnValues(change);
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
