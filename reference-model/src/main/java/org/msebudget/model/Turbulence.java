package org.msebudget.model;

/** Bulk surface fluxes, and mixing between layers near the ground or where the air is unstable. */
final class Turbulence {
  private static final double TRANSFER = 1.3e-3;
  private static final double GUSTS = 5;
  private static final double DRYNESS_OF_LAND = 0.65;

  /** The air that two layers of the boundary layer exchange, kg m-2 s-1. */
  private static final double STIRRING = 0.008;

  private Turbulence() {}

  /** Steps every column, and reports its latent and sensible heat flux, W m-2. */
  static void apply(Air air, double[] ground, double seconds, double[] hfls, double[] hfss) {
    CGrid mesh = air.mesh;
    int low = mesh.layers - 1;
    for (int c = 0; c < mesh.columns; c++) {
      int at = air.at(low, c);
      double wind =
          Math.sqrt(
              GUSTS * GUSTS + Math.pow(air.centreU(low, c), 2) + Math.pow(air.centreV(low, c), 2));
      double contact =
          Math.min(
              TRANSFER * wind * air.ps[c] / (Earth.RD * ground[c]), air.mass(low, c) / seconds / 2);
      double deficit = Math.max(0, Earth.saturation(ground[c], air.ps[c]) - air.qv[at]);
      double evaporation = contact * deficit * (1 - DRYNESS_OF_LAND * mesh.land[c]);
      hfls[c] = Earth.LV * evaporation;
      hfss[c] = contact * Earth.CP * (ground[c] - air.theta[at] * Air.exner(air.ps[c]));
      air.qv[at] += evaporation * seconds / air.mass(low, c);
      air.heat(low, c, hfss[c] * seconds);
      for (int k = low; k > 0; k--) {
        mix(air, k, c, seconds);
      }
    }
  }

  /** Exchanges air between layer {@code k} and the one above. */
  private static void mix(Air air, int k, int c, double seconds) {
    int lower = air.at(k, c);
    int upper = air.at(k - 1, c);
    double most = Math.min(air.mass(k, c), air.mass(k - 1, c)) / 2;
    boolean unstable = air.theta[lower] > air.theta[upper];
    double near = Math.max(0, (air.mesh.bk[k] - 0.65) / 0.3);
    double exchanged = unstable ? most : Math.min(most, near * STIRRING * seconds);
    double heat =
        (unstable ? 1 : 0.2)
            * exchanged
            * Earth.CP
            * (air.theta[lower] - air.theta[upper])
            * air.exner[upper];
    air.heat(k, c, -heat);
    air.heat(k - 1, c, heat);
    double water = exchanged * (air.qv[lower] - air.qv[upper]);
    air.qv[lower] -= water / air.mass(k, c);
    air.qv[upper] += water / air.mass(k - 1, c);
  }
}
