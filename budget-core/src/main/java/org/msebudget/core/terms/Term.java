package org.msebudget.core.terms;

import java.util.regex.Pattern;

/** A named term of the budget. All are positive where the column gains, but for precipitation. */
public record Term(String name, String longName, String units) {
  public static final String WATTS = "W m-2";

  /** Of water, and of mass. */
  public static final String WATER = "kg m-2 s-1";

  public static final String JOULES = "J m-2";
  public static final String KILOGRAMS = "kg m-2";

  public static final String FLUX_CONVERGENCE = "mse_flux_convergence";
  public static final String ENERGY_FLUX_CONVERGENCE = "energy_flux_convergence";
  public static final String PRESSURE_WORK = "pressure_work";
  public static final String RESIDUAL = "mse_residual";
  public static final String GAP = "mse_gap";

  /** Before a scheme's name: its leak. */
  public static final String LEAK = "mse_leak_";

  private static final Pattern WITH_GRADIENT =
      Pattern.compile(
          "pressure_work|[md]se_(flux_convergence|horizontal_advection|vertical_advection).*"
              + "|mse_(residual|mean_square)_.*");

  /** Whether the term of this name has a derivative in it, and so can be lost with a neighbour. */
  public static boolean hasGradient(String name) {
    return (name.startsWith("se_", 1) || name.equals(PRESSURE_WORK))
        && WITH_GRADIENT.matcher(name).matches();
  }

  public boolean isWater() {
    return units.equals(WATER);
  }

  /** Whether it is what a column holds, and not a rate. */
  public boolean isContent() {
    return units.equals(JOULES) || units.equals(KILOGRAMS);
  }

  /** The power of 2 that brings its values to about the size of W m-2, as exact sums need. */
  public double scale() {
    return isWater() ? 0x1p21 : units.equals(JOULES) ? 0x1p-24 : 1;
  }
}
