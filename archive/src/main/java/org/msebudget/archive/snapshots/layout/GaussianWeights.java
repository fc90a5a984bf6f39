package org.msebudget.archive.snapshots.layout;

import org.msebudget.core.BadInputException;

/** The weights of Gauss-Legendre quadrature, by which spectral models take their global means. */
final class GaussianWeights {
  /** How far a latitude may be from the true one, as a share of the rows' spacing. */
  private static final double SLACK = 0.005;

  private static final int NEWTON_STEPS = 4;

  private GaussianWeights() {}

  /** Those of all the rows of a Gaussian grid, in degrees. They add up to 2. */
  static double[] of(double[] latitudes) {
    int rows = latitudes.length;
    double[] weights = new double[rows];
    for (int row = 0; row < rows; row++) {
      double x = StrictMath.sin(Math.toRadians(latitudes[row]));
      double slope = 0;
      for (int step = 0; step < NEWTON_STEPS; step++) {
        double lower = 1;
        double legendre = x;
        for (int n = 2; n <= rows; n++) {
          double next = ((2 * n - 1) * x * legendre - (n - 1) * lower) / n;
          lower = legendre;
          legendre = next;
        }
        slope = rows * (x * legendre - lower) / (x * x - 1);
        x -= legendre / slope;
      }
      if (!(Math.abs(Math.toDegrees(StrictMath.asin(x)) - latitudes[row]) < SLACK * 180 / rows)) {
        throw new BadInputException(
            "the latitude "
                + latitudes[row]
                + " is not one of those of a Gaussian grid of "
                + rows
                + " rows");
      }
      weights[row] = 2 / ((1 - x * x) * slope * slope);
    }
    return weights;
  }
}
