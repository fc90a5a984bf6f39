package org.msebudget.core.loops;

/**
 * Four layers, from the lowest up. In the n-th, the column at position {@code i} has the thickness
 * {@code a[n] + b[n] ps[i]}, and its value in a field is at {@code starts[n] + i}.
 */
public final class FourLayers {
  public static final int COUNT = 4;

  public final double[] a = new double[COUNT];
  public final double[] b = new double[COUNT];
  public final int[] starts = new int[COUNT];
  public final double[] ps;

  public FourLayers(double[] ps) {
    this.ps = ps;
  }
}
