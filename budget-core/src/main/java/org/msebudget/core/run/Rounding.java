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

  public Rounding {
    for (double error : new double[] {temperature, humidity, surfacePressure, flux}) {
      if (!(error >= 0) || Double.isInfinite(error)) {
        throw new BadInputException("a rounding error cannot be " + error);
      }
    }
  }

  /** The largest leak of energy, W m-2, that this rounding alone can show. */
  public double noise(Constants c, double stepSeconds) {
    return perSecond(ofEnergy(c, 1), c, stepSeconds) + flux;
  }

  /** The same for any law. */
  public double noise(RunSpec spec, Law law) {
    return noise(spec, law, 1);
  }

  /**
   * At most the standard deviation of that leak. An error is spread evenly within its bound, and
   * those of the layers are independent.
   */
  public double deviation(RunSpec spec, Law law) {
    return noise(spec, law, Math.sqrt(UNEVENNESS / spec.levels().count())) / Math.sqrt(6);
  }

  private double noise(RunSpec spec, Law law, double shareOfLayers) {
    Constants c = spec.constants();
    double water = c.lv() * humidity * HEAVIEST_COLUMN_PA * shareOfLayers;
    double error =
        switch (law) {
          case ENERGY -> ofEnergy(c, shareOfLayers);
          case WATER -> water + c.lv() * WETTEST_COLUMN * surfacePressure;
          case MASS, CORE -> c.lv() * surfacePressure + (spec.energy().moistMass() ? water : 0);
        };
    return perSecond(error, c, spec.timeline().stepSeconds()) + (law == Law.MASS ? 0 : flux);
  }

  private double ofEnergy(Constants c, double shareOfLayers) {
    return (c.cp() * temperature + c.lv() * humidity) * HEAVIEST_COLUMN_PA * shareOfLayers
        + c.cp() * WARMEST_COLUMN_K * surfacePressure;
  }

  /** An error is in the content both before and after a scheme. */
  private static double perSecond(double errorTimesGravity, Constants c, double stepSeconds) {
    return 2 * errorTimesGravity / c.gravity() / stepSeconds;
  }
}
