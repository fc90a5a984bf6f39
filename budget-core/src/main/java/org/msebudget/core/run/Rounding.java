package org.msebudget.core.run;

import org.msebudget.core.BadInputException;

/**
 * The largest error that storage has put into one value of the input.
 *
 * @param temperature K
 * @param humidity kg kg-1
 * @param surfacePressure Pa
 * @param flux W m-2, for the fluxes of one scheme together
 */
public record Rounding(double temperature, double humidity, double surfacePressure, double flux) {
  public static final Rounding NONE = new Rounding(0, 0, 0, 0);

  /** Half a unit in the last place of a 32-bit 300 K, 0.02 kg kg-1, 1e5 Pa and 2000 W m-2. */
  public static final Rounding SINGLE = new Rounding(0x1p-16, 0x1p-30, 0x1p-8, 0x1p-14);

  private static final double HEAVIEST_COLUMN_PA = 1.05e5;
  private static final double WARMEST_COLUMN_K = 300;
  private static final double WETTEST_COLUMN = 0.01;

  /**
   * Layers and cells differ in weight, so a mean of n is as noisy as one of n / this equal ones.
   */
  static final double UNEVENNESS = 1.5;

  private static final double MOST_EVEN_LAYERS = 32;

  /**
   * Real columns have three quarters of the deviation that is worked out here, since cold layers
   * have smaller errors. So this is eight of theirs, which one column in 1e15 reaches.
   */
  private static final double DEVIATIONS = 6;

  /** No pressure in 32 bits has a larger error, nor has one from a logarithm in 32 bits. */
  private static final double PACKED_PA = 0.1;

  public Rounding {
    for (double error : new double[] {temperature, humidity, surfacePressure, flux}) {
      if (!(error >= 0) || Double.isInfinite(error)) {
        throw new BadInputException("a rounding error cannot be " + error);
      }
    }
  }

  /**
   * The largest leak, W m-2, that this rounding shows in any run. That all layers err the same way
   * is too unlikely to allow for, unless they are few.
   */
  double noise(RunSpec spec, Law law) {
    double layers = Math.min(ofLayers(spec, law, 1), DEVIATIONS * deviationOfLayers(spec, law));
    return layers + ofColumn(spec, law);
  }

  /** At most the standard deviation of that leak. */
  double deviation(RunSpec spec, Law law) {
    return Math.hypot(deviationOfLayers(spec, law), ofColumn(spec, law) / Math.sqrt(6));
  }

  /**
   * An error is spread evenly within its bound, and those of the layers are independent. A model
   * with many layers has many that weigh next to nothing.
   */
  private double deviationOfLayers(RunSpec spec, Law law) {
    double count = spec.levels().count();
    double independent = Math.max(Math.min(count, MOST_EVEN_LAYERS), count / 2) / UNEVENNESS;
    return ofLayers(spec, law, 1 / Math.sqrt(6 * independent));
  }

  private double ofLayers(RunSpec spec, Law law, double share) {
    Constants c = spec.constants();
    double error =
        switch (law) {
          case ENERGY -> Math.hypot(c.cp() * temperature, c.lv() * humidity);
          case WATER -> c.lv() * humidity;
          case MASS, CORE -> massFollowsWater(spec) ? c.lv() * humidity : 0;
        };
    return perSecond(error * HEAVIEST_COLUMN_PA * share, spec);
  }

  /** A pressure that physics leaves alone has the same error on both sides, unless it is packed. */
  private double ofColumn(RunSpec spec, Law law) {
    Constants c = spec.constants();
    double perPascal =
        switch (law) {
          case ENERGY -> c.cp() * WARMEST_COLUMN_K;
          case WATER -> c.lv() * WETTEST_COLUMN;
          case MASS, CORE -> c.lv();
        };
    double pascals = massFollowsWater(spec) || surfacePressure > PACKED_PA ? surfacePressure : 0;
    return perSecond(perPascal * pascals, spec) + (law == Law.MASS ? 0 : flux);
  }

  private static boolean massFollowsWater(RunSpec spec) {
    return spec.energy().moistMass() && !spec.energy().mixingRatios();
  }

  /** An error is in the content both before and after a scheme. */
  private static double perSecond(double errorTimesGravity, RunSpec spec) {
    return 2 * errorTimesGravity / spec.constants().gravity() / spec.timeline().stepSeconds();
  }
}
