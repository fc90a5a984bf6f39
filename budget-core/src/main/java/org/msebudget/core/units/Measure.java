package org.msebudget.core.units;

import java.util.List;
import java.util.Optional;
import org.msebudget.core.run.Constants;

/**
 * A kind of value: its SI units, the range that it has on Earth, and the units it is mistaken for.
 */
public enum Measure {
  TEMPERATURE("K", 80, 2500, 330, "degC"),
  VAPOUR("kg kg-1", -0.01, 0.1, 0.03, "g/kg"),
  CONDENSATE("kg kg-1", -0.01, 0.05, 0.005, "g/kg"),
  WIND("m s-1", -700, 700, 100, "cm/s"),
  OMEGA("Pa s-1", -1000, 1000, 10, "Pa/day"),
  PRESSURE("Pa", 2e4, 1.2e5, 1.05e5, "hPa", "kPa"),
  THICKNESS("Pa", 0, 1.2e5, 1.05e5),
  /** It may be given in parts, of which a perturbation is negative in places. */
  LAYER_PRESSURE("Pa", -2e4, 1.2e5, 1.05e5),
  DENSITY("kg m-3", 0, 3, 1.3, "g m-3"),
  /** Under a storm a few kilometres wide, fluxes reach thousands of W m-2. */
  ENERGY_FLUX("W m-2", -2e4, 2e4, 2000, "J m-2"),
  /** What the dynamics does to a column is far larger than what crosses its top and bottom. */
  HEATING("W m-2", -1e7, 1e7, 2000),
  WATER_FLUX("kg m-2 s-1", -0.01, 0.2, 0.01, "mm/day"),
  HEIGHT("m", -2000, 9000, 6000, "m2 s-2"),
  SINE("1", -1.001, 1.001, 1),
  FRACTION("1", -0.001, 1.001, 1, "%");

  private static final double WATER_DENSITY = 1000;

  private final String si;
  private final double least;
  private final double most;
  private final double large;
  private final String mistaken;

  Measure(String si, double least, double most, double large, String... mistaken) {
    this.si = si;
    this.least = least;
    this.most = most;
    this.large = large;
    this.mistaken = String.join(",", mistaken);
  }

  public String si() {
    return si;
  }

  public double least() {
    return least;
  }

  public double most() {
    return most;
  }

  /** A value at the high end of the usual, at which the error of 32-bit storage is reckoned. */
  public double large() {
    return large;
  }

  /** The units as this measure's, taking geopotential for height and depth for mass of water. */
  public Optional<ParsedUnits> from(ParsedUnits units, Constants constants) {
    ParsedUnits other =
        switch (this) {
          case HEIGHT -> units.times(1 / constants.gravity(), "s2 m-1");
          case WATER_FLUX -> units.times(WATER_DENSITY, "kg m-3");
          default -> units;
        };
    return List.of(units, other).stream().filter(ParsedUnits.of(si)::isLike).findFirst();
  }

  /** The units of a flux that is given as its total over this many seconds. */
  public Optional<ParsedUnits> fromTotal(ParsedUnits units, double seconds, Constants constants) {
    boolean flux = this == ENERGY_FLUX || this == HEATING || this == WATER_FLUX;
    return flux ? from(units.times(1 / seconds, "s-1"), constants) : Optional.empty();
  }

  /** The units of a latent heat flux that is given as evaporation. */
  public static ParsedUnits latentHeat(ParsedUnits evaporation, Constants constants) {
    return evaporation.times(constants.lv(), "J kg-1");
  }

  /** Other units in which a stored value that is out of range would be in it. */
  public Optional<String> likelyUnits(double stored) {
    return List.of((si + "," + mistaken).split(",", 0)).stream()
        .filter(
            spelled -> {
              ParsedUnits units = ParsedUnits.of(spelled);
              return from(units, Constants.PAPER)
                  .or(() -> fromTotal(units, 3600, Constants.PAPER))
                  .map(right -> right.toSi(stored))
                  .filter(value -> value >= least && value <= most)
                  .isPresent();
            })
        .findFirst();
  }
}
