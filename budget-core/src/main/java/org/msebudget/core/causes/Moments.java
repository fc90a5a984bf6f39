package org.msebudget.core.causes;

import java.util.Optional;
import java.util.stream.IntStream;

/** The sums of the products of every two of some variables, which is all that a fit needs. */
final class Moments {
  /** The least share of a variable that the others must leave over. */
  private static final double INDEPENDENT = 1e-8;

  private final int size;
  private final double[] sums;

  /** Works on {@code sums}, which has {@link #length} values. */
  Moments(int size, double[] sums) {
    this.size = size;
    this.sums = sums;
  }

  static int length(int size) {
    return size * (size + 1) / 2;
  }

  /** Where the product of two variables is kept. */
  static int index(int a, int b) {
    return length(Math.max(a, b)) + Math.min(a, b);
  }

  void add(double[] row, double weight) {
    for (int a = 0, at = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        sums[at++] += weight * row[a] * row[b];
      }
    }
  }

  double product(int a, int b) {
    return sums[index(a, b)];
  }

  /** The sum of one variable times a linear combination of all. */
  double product(int a, double[] combination) {
    double sum = 0;
    for (int b = 0; b < size; b++) {
      sum += combination[b] * product(a, b);
    }
    return sum;
  }

  /** The sum of the squares of a linear combination. */
  double squares(double[] combination) {
    double sum = 0;
    for (int a = 0; a < size; a++) {
      sum += combination[a] == 0 ? 0 : combination[a] * product(a, combination);
    }
    return Math.max(0, sum);
  }

  /**
   * The factors of these variables that come closest to a combination, by least squares. Empty if
   * one of them is 0 or follows from the others, since it then has no factor of its own.
   */
  Optional<double[]> fit(double[] target, int[] variables) {
    int n = variables.length;
    double[][] rows = new double[n][n + 1];
    for (int a = 0; a < n; a++) {
      for (int b = 0; b < n; b++) {
        rows[a][b] = product(variables[a], variables[b]);
      }
      rows[a][n] = product(variables[a], target);
    }
    for (int a = 0; a < n; a++) {
      if (!(rows[a][a] > INDEPENDENT * product(variables[a], variables[a]))) {
        return Optional.empty();
      }
      for (int b = 0; b < n; b++) {
        double factor = b == a ? 0 : rows[b][a] / rows[a][a];
        for (int k = a; k <= n; k++) {
          rows[b][k] -= factor * rows[a][k];
        }
      }
    }
    return Optional.of(IntStream.range(0, n).mapToDouble(a -> rows[a][n] / rows[a][a]).toArray());
  }
}
