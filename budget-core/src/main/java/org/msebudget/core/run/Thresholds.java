package org.msebudget.core.run;

import java.util.OptionalDouble;
import org.msebudget.core.BadInputException;

/**
 * What counts as closed, W m-2.
 *
 * @param tolerance the user's limit on a leak or gap in any column and step; if empty, {@link
 *     #DEFAULT_TOLERANCE} or the input's rounding noise, whichever is larger
 * @param convergence the limit on the global mean of flux convergence over the run
 */
public record Thresholds(OptionalDouble tolerance, double convergence, Rounding rounding) {
  public static final double DEFAULT_TOLERANCE = 0.01;
  public static final Thresholds DEFAULT = new Thresholds(OptionalDouble.empty(), 1, Rounding.NONE);

  public Thresholds {
    for (double limit : new double[] {tolerance.orElse(DEFAULT_TOLERANCE), convergence}) {
      if (!(limit > 0) || Double.isInfinite(limit)) {
        throw new BadInputException("a tolerance must be a positive number of W m-2, not " + limit);
      }
    }
  }
}
