package org.msebudget.core.terms;

/** A named term of the budget. All are positive where the column gains. */
public record Term(String name, String longName, String units) {
  public static final String WATTS = "W m-2";
  public static final String WATER = "kg m-2 s-1";

  public static final String FLUX_CONVERGENCE = "mse_flux_convergence";
  public static final String RESIDUAL = "mse_residual";
  public static final String GAP = "mse_gap";

  /** Before a scheme's name: its leak. */
  public static final String LEAK = "mse_leak_";

  public boolean isWater() {
    return units.equals(WATER);
  }
}
