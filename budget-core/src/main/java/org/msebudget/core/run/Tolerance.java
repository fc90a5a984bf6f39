package org.msebudget.core.run;

import java.util.OptionalDouble;

/**
 * The limit on one check, W m-2.
 *
 * @param limit on the leak of any column and step
 * @param deviation of one column's rounding noise if that has widened the limit, and else 0
 */
public record Tolerance(double limit, double deviation) {
  /** A limit that rounding has widened beyond this hides too much to call anything closed. */
  public static final double WIDEST = 2;

  /** A mean further than this many standard deviations from 0 is not noise. */
  private static final double DEVIATIONS = 5;

  /** For a scheme that has no tolerance of its own. */
  public static Tolerance of(RunSpec spec, Law law) {
    return of(spec, law, "");
  }

  public static Tolerance of(RunSpec spec, Law law, String scheme) {
    OptionalDouble given = spec.thresholds().given(law, scheme);
    return given.isPresent()
        ? new Tolerance(given.getAsDouble(), 0)
        : of(spec, law, spec.thresholds().rounding());
  }

  /** The default for input that has this rounding. */
  public static Tolerance of(RunSpec spec, Law law, Rounding rounding) {
    double noise = rounding.noise(spec, law);
    return noise <= Thresholds.DEFAULT_TOLERANCE
        ? new Tolerance(Thresholds.DEFAULT_TOLERANCE, 0)
        : new Tolerance(noise, rounding.deviation(spec, law));
  }

  public boolean widened() {
    return deviation > 0;
  }

  public boolean tooWide() {
    return widened() && limit > WIDEST;
  }

  /**
   * The limit on a leak's mean over the area and the run, in which rounding averages out. Columns
   * with equal states have equal errors, as along a latitude of an idealised model at first.
   *
   * @param spread the leak's standard deviation over the area, which shows how noisy it really is
   */
  public double ofMean(long columns, long steps, double spread) {
    if (!widened() || steps == 0) {
      return limit;
    }
    boolean alike = spread < deviation / 100;
    double latitudes = alike ? 1 : Math.sqrt((double) columns) / 2;
    double independent =
        Math.min((double) columns / Rounding.UNEVENNESS, (double) steps * latitudes);
    double noise =
        DEVIATIONS * (alike ? deviation : Math.min(deviation, 2 * spread)) / Math.sqrt(independent);
    return Math.min(limit, Math.max(Thresholds.DEFAULT_TOLERANCE, noise));
  }
}
