package org.msebudget.core.run;

import java.util.EnumMap;
import java.util.Map;
import org.msebudget.core.BadInputException;
import org.msebudget.core.option.Option;

/**
 * The model's physical constants, in SI units.
 *
 * @param rd gas constant of dry air, J kg-1 K-1
 * @param cp heat capacity of dry air, J kg-1 K-1
 * @param lv latent heat of vaporization, J kg-1
 * @param lf latent heat of fusion, J kg-1
 */
public record Constants(double rd, double cp, double lv, double lf, double gravity, double radius) {
  /** ModelE3's, from Inoue et al. */
  public static final Constants PAPER =
      new Constants(287.04873, 1002.88098, 2.5e6, 3.34e5, 9.80665, 6.371e6);

  public Constants {
    // The floors are far below any atmosphere's values and above those in kJ or km.
    require("the gas constant", rd, 10, "J kg-1 K-1");
    require("cp", cp, 50, "J kg-1 K-1");
    require("the latent heat of vaporization", lv, 1e4, "J kg-1");
    if (lf != 0) {
      require("the latent heat of fusion", lf, 1e3, "J kg-1");
    }
    require("gravity", gravity, 0.1, "m s-2");
    require("the planet's radius", radius, 1e4, "m");
  }

  /** The same with another value for the constant that this option names. */
  Constants with(Option option, double value) {
    return new Constants(
        option == Option.RD ? value : rd,
        option == Option.CP ? value : cp,
        option == Option.LV ? value : lv,
        option == Option.LF ? value : lf,
        option == Option.GRAVITY ? value : gravity,
        option == Option.RADIUS ? value : radius);
  }

  /** Each constant under its option, in the table's order. */
  public Map<Option, Double> byOption() {
    return new EnumMap<>(
        Map.of(
            Option.RD,
            rd,
            Option.CP,
            cp,
            Option.LV,
            lv,
            Option.LF,
            lf,
            Option.GRAVITY,
            gravity,
            Option.RADIUS,
            radius));
  }

  private static void require(String name, double value, double floor, String units) {
    if (!(value >= floor) || Double.isInfinite(value)) {
      throw new BadInputException(name + " is " + value + ", which cannot be in " + units);
    }
  }
}
