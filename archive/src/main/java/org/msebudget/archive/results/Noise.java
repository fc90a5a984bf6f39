package org.msebudget.archive.results;

import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Check;

/** What tables show as 0. Files and JSON keep every value. */
public final class Noise {
  /** W m-2. Differences of 64-bit column contents stay under it for steps of 10 s or more. */
  private static final double ROUNDING = 1e-6;

  private Noise() {}

  /** The size in W m-2 up to which a rate is rounding noise. It never hides a leak. */
  public static double of(RunSpec spec) {
    return Check.of(spec).stream()
        .mapToDouble(check -> check.tolerance().limit())
        .reduce(ROUNDING, Math::min);
  }
}
