package org.msebudget.core.stats;

import static org.msebudget.core.loops.FusedLoops.COARSE;
import static org.msebudget.core.loops.FusedLoops.FINE;

import java.util.List;
import org.msebudget.core.loops.FusedLoops;

/**
 * A weighted sum whose bits do not depend on how its terms are ordered or grouped. Each product is
 * cut into a multiple of 2^-20 and a multiple of 2^-50, and those add without rounding for up to
 * 2^24 terms and sums up to 2^33. Larger sums are rounded like any other.
 */
public record ExactSum(double coarse, double fine) {
  public static final ExactSum ZERO = new ExactSum(0, 0);
  public static final ExactSum UNKNOWN = new ExactSum(Double.NaN, Double.NaN);

  /**
   * The sum of {@code scale weights values}. The scale, a power of 2, brings small units into
   * range.
   */
  public static ExactSum of(double[] weights, double[] values, double scale) {
    double[] pair = new double[2];
    FusedLoops.best().addExactly(weights, values, scale, pair, 0, values.length);
    return at(pair, 0);
  }

  /** Sums as pairs of values, which may be added value by value. */
  public static double[] pairs(List<ExactSum> sums) {
    double[] pairs = new double[2 * sums.size()];
    for (int n = 0; n < sums.size(); n++) {
      pairs[2 * n] = sums.get(n).coarse();
      pairs[2 * n + 1] = sums.get(n).fine();
    }
    return pairs;
  }

  /** One of the sums in {@link #pairs}. */
  public static ExactSum at(double[] pairs, int index) {
    return new ExactSum(pairs[2 * index], pairs[2 * index + 1]);
  }

  /** Adds one product to one of the sums in {@link #pairs}. */
  public static void add(double[] pairs, int index, double product) {
    double head = (product + COARSE) - COARSE;
    pairs[2 * index] += head;
    pairs[2 * index + 1] += ((product - head) + FINE) - FINE;
  }

  /** Makes room in each of these sums for 2^24 more terms, and leaves its value as it is. */
  public static void carry(double[] pairs) {
    for (int n = 0; n < pairs.length; n += 2) {
      double head = (pairs[n + 1] + COARSE) - COARSE;
      pairs[n] += head;
      pairs[n + 1] -= head;
    }
  }

  public ExactSum plus(ExactSum other) {
    return new ExactSum(coarse + other.coarse, fine + other.fine);
  }

  public double value() {
    return coarse + fine;
  }
}
