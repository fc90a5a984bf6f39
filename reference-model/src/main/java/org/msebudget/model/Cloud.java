package org.msebudget.model;

/** Deep convection, large-scale condensation, and ice that falls as snow and melts on its way. */
final class Cloud {
  private static final double CRITICAL_HUMIDITY = 0.9;
  private static final double CONVECTIVE_HUMIDITY = 0.7;
  private static final double CONVECTIVE_SECONDS = 4 * 3600;
  private static final double FALL_SECONDS = 3 * 3600;
  private static final double ICE_BELOW = 265;

  private final CGrid mesh;
  private final double[] phi;
  private final double[] saturation;
  private final double[] buoyancy;

  Cloud(CGrid mesh) {
    this.mesh = mesh;
    phi = new double[mesh.cells];
    saturation = new double[mesh.layers];
    buoyancy = new double[mesh.layers];
  }

  /** Steps every column, and reports its precipitation and its snowfall, kg m-2 s-1. */
  void apply(Air air, double seconds, double[] precipitation, double[] snowfall) {
    air.geopotential(phi);
    for (int c = 0; c < mesh.columns; c++) {
      for (int k = 0; k < mesh.layers; k++) {
        saturation[k] = Earth.saturation(air.temperature(k, c), mesh.pressure(k, air.ps[c]));
      }
      double rain = convect(air, c, seconds);
      double snow = 0;
      for (int k = 0; k < mesh.layers; k++) {
        rain += condense(air, k, c);
        double falling = Math.max(0, air.qi[air.at(k, c)]) * seconds / FALL_SECONDS;
        air.qi[air.at(k, c)] -= falling;
        snow += falling * air.mass(k, c);
        double warmth = Math.max(0, air.temperature(k, c) - Earth.FREEZING);
        double melted = Math.min(snow, warmth * Earth.CP * air.mass(k, c) / Earth.LF);
        air.heat(k, c, -Earth.LF * melted);
        snow -= melted;
        rain += melted;
      }
      precipitation[c] = (rain + snow) / seconds;
      snowfall[c] = snow / seconds;
    }
  }

  /**
   * Rains out moist air below, kg m-2, and heats the layers in which surface air would be buoyant.
   */
  private double convect(Air air, int c, double seconds) {
    int low = mesh.layers - 1;
    double parcel = dryEnergy(air, low, c) + Earth.LV * air.qv[air.at(low, c)];
    double room = 0;
    for (int k = 0; k < low; k++) {
      double excess = parcel - dryEnergy(air, k, c) - Earth.LV * saturation[k];
      buoyancy[k] = mesh.bk[k] < 0.7 ? Math.max(0, excess) * air.mass(k, c) : 0;
      room += buoyancy[k];
    }
    double spare = 0;
    for (int k = 0; k <= low; k++) {
      spare += spare(air, k, c) * air.mass(k, c);
    }
    if (room == 0 || spare == 0) {
      return 0;
    }
    double rain = Math.min(spare, room / Earth.LV / 3) * seconds / CONVECTIVE_SECONDS;
    for (int k = 0; k <= low; k++) {
      air.qv[air.at(k, c)] -= spare(air, k, c) * rain / spare;
      air.heat(k, c, Earth.LV * rain * buoyancy[k] / room);
    }
    return rain;
  }

  private double spare(Air air, int k, int c) {
    return Math.max(0, air.qv[air.at(k, c)] - CONVECTIVE_HUMIDITY * saturation[k]);
  }

  private double dryEnergy(Air air, int k, int c) {
    return Earth.CP * air.temperature(k, c) + phi[air.at(k, c)];
  }

  /** Turns what the layer cannot hold into ice or rain, and returns the rain, kg m-2. */
  private double condense(Air air, int k, int c) {
    int at = air.at(k, c);
    double t = air.temperature(k, c);
    double limit = CRITICAL_HUMIDITY * saturation[k];
    double excess =
        Math.max(0, air.qv[at] - limit)
            / (1 + Earth.LV * Earth.LV * limit / (Earth.CP * 461.5 * t * t));
    boolean ice = t < ICE_BELOW;
    air.qv[at] -= excess;
    air.qi[at] += ice ? excess : 0;
    air.heat(k, c, (Earth.LV + (ice ? Earth.LF : 0)) * excess * air.mass(k, c));
    return ice ? 0 : excess * air.mass(k, c);
  }
}
