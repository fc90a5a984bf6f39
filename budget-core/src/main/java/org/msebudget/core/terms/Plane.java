package org.msebudget.core.terms;

/** A value for each column of a tile, with the arithmetic that lets a formula read as one. */
public final class Plane {
  private final double[] values;

  public Plane(double[] values) {
    this.values = values;
  }

  public double[] values() {
    return values;
  }

  public Plane plus(Plane other) {
    return plus(1, other);
  }

  /** {@code this + factor other} */
  public Plane plus(double factor, Plane other) {
    double[] sum = new double[values.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = values[i] + factor * other.values[i];
    }
    return new Plane(sum);
  }

  public Plane minus(Plane other) {
    return plus(-1, other);
  }

  public Plane times(double factor) {
    double[] product = new double[values.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = factor * values[i];
    }
    return new Plane(product);
  }

  public Plane times(Plane other) {
    double[] product = new double[values.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = values[i] * other.values[i];
    }
    return new Plane(product);
  }
}
