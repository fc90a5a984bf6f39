package org.msebudget.core.mesh;

import java.util.function.IntPredicate;

/**
 * The least-squares plane through a column and its neighbours, on the tangent plane, with weights
 * 1/d^2. A gradient is the sum of each neighbour's difference from the column times its weight.
 */
public final class PlaneFit {
  /** Below this, the neighbours lie within about 6 degrees of one line. */
  private static final double COLLINEAR = 0.01;

  /** Each neighbour's eastward and northward offset, in radii. */
  private final double[] x;

  private final double[] y;

  public PlaneFit(Neighbourhood mesh, int column) {
    int[] around = mesh.around(column);
    Vector3 east = Vector3.east(mesh.lon(column));
    Vector3 north = Vector3.at(mesh.lat(column), mesh.lon(column)).cross(east);
    x = new double[around.length];
    y = new double[around.length];
    for (int n = 0; n < around.length; n++) {
      Vector3 other = Vector3.at(mesh.lat(around[n]), mesh.lon(around[n]));
      x[n] = east.dot(other);
      y[n] = north.dot(other);
    }
  }

  /**
   * Finds the weights, per radius, for a plane through the neighbours that are {@code used}; the
   * others get 0. If they lie along one line, the gradient across it is taken as 0.
   */
  public void weigh(IntPredicate used, double[] eastward, double[] northward) {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int n = 0; n < x.length; n++) {
      double weight = used.test(n) ? 1 / (x[n] * x[n] + y[n] * y[n]) : 0;
      eastward[n] = weight * x[n];
      northward[n] = weight * y[n];
      xx += eastward[n] * x[n];
      xy += eastward[n] * y[n];
      yy += northward[n] * y[n];
    }
    double trace = xx + yy;
    double determinant = xx * yy - xy * xy;
    boolean plane = determinant > COLLINEAR * trace * trace;
    for (int n = 0; trace > 0 && n < x.length; n++) {
      double east = eastward[n];
      double north = northward[n];
      eastward[n] = plane ? (yy * east - xy * north) / determinant : east / trace;
      northward[n] = plane ? (xx * north - xy * east) / determinant : north / trace;
    }
  }
}
