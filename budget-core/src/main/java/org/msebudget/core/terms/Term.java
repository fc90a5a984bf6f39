package org.msebudget.core.terms;

/** A named term of the budget. All are positive where the column gains, but for precipitation. */
public record Term(String name, String longName, String units) {
  public static final String WATTS = "W m-2";

  /** Of water, and of mass. */
  public static final String WATER = "kg m-2 s-1";

  public static final String JOULES = "J m-2";
  public static final String KILOGRAMS = "kg m-2";

  public static final String FLUX_CONVERGENCE = "mse_flux_convergence";
  public static final String RESIDUAL = "mse_residual";
  public static final String GAP = "mse_gap";

  /** Before a scheme's name: its leak. */
  public static final String LEAK = "mse_leak_";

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
