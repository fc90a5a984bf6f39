package org.msebudget.core.grid;

import java.util.Arrays;
import org.msebudget.core.BadInputException;

/** Arithmetic on the cell centres along one axis. */
final class AxisCentres {
  private AxisCentres() {}

  /** Refuses an axis that does not keep to the direction {@code sign}, which {@code rule} names. */
  static void requireOrdered(String name, double[] axis, int sign, String rule) {
    for (int n = 0; n < axis.length; n++) {
      if (!Double.isFinite(axis[n]) || (n > 0 && sign * (axis[n] - axis[n - 1]) <= 0)) {
        throw new BadInputException(
            name + " must " + rule + ", but is " + axis[n] + " at index " + n);
      }
    }
  }

  /** Midway between two or more centres, and as far beyond the ends. */
  static double[] edges(double[] centres) {
    int n = centres.length;
    double[] edges = new double[n + 1];
    for (int i = 1; i < n; i++) {
      edges[i] = (centres[i - 1] + centres[i]) / 2;
    }
    edges[0] = 2 * centres[0] - edges[1];
    edges[n] = 2 * centres[n - 1] - edges[n - 1];
    return edges;
  }

  /** Each cell's share of the span of all. */
  static double[] shares(double[] edges) {
    double[] shares = new double[edges.length - 1];
    Arrays.setAll(shares, n -> (edges[n + 1] - edges[n]) / (edges[shares.length] - edges[0]));
    return shares;
  }
}
