package org.msebudget.core.terms;

import java.util.List;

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

  private static final List<String> WITH_GRADIENT =
      List.of("flux_convergence", "horizontal_advection", "vertical_advection");

  /** Whether the term of this name has a derivative in it, and so can be lost with a neighbour. */
  public static boolean hasGradient(String name) {
    if (!name.startsWith("mse_") && !name.startsWith("dse_")) {
      return name.equals(PRESSURE_WORK);
    }
    for (String kind : WITH_GRADIENT) {
      if (name.startsWith(kind, "mse_".length())) {
        return true;
      }
    }
    return name.startsWith("mse_residual_") || name.startsWith("mse_mean_square_");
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
