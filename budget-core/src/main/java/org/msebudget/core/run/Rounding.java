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

  public Rounding {
    for (double error : new double[] {temperature, humidity, surfacePressure, flux}) {
      if (!(error >= 0) || Double.isInfinite(error)) {
        throw new BadInputException("a rounding error cannot be " + error);
      }
    }
  }

  /** The largest leak, W m-2, that this rounding alone can show: it is in both of two energies. */
  public double noise(Constants c, double stepSeconds) {
    double energy =
        (c.cp() * temperature + c.lv() * humidity) * HEAVIEST_COLUMN_PA
            + c.cp() * WARMEST_COLUMN_K * surfacePressure;
    return 2 * energy / c.gravity() / stepSeconds + flux;
  }
}
