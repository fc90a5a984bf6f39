package org.msebudget.model;

/** What is prescribed: the surface's temperature, the sun, and the state at the start. */
final class Climate {
  /** Temperature goes as pressure to this power: 6.5 K per km. */
  private static final double LAPSE = 0.19;

  private static final double STRATOSPHERE = 208;

  private Climate() {}

  /** From -1 in the southern summer to 1 in the northern. */
  static double season(double day) {
    return -Math.cos(2 * Math.PI * (day - 15) / 365);
  }

  private static double seaLevel(double lat, double season) {
    return 301
        - 46
            * Math.pow(
                Math.sin(Math.toRadians(lat - 7 * season * Math.cos(Math.toRadians(lat)))), 2);
  }

  /** K. The sea has a warm pool, and the land stronger seasons. */
  static double surface(CGrid mesh, int column, double season) {
    double lat = mesh.lat[column / mesh.cols];
    double pool =
        2
            * Math.cos(Math.toRadians(mesh.lon[column % mesh.cols] - 125))
            * Math.exp(-lat * lat / 500);
    double summer = season * Math.sin(Math.toRadians(lat));
    return seaLevel(lat, season)
        + pool
        + (2 + 14 * mesh.land[column]) * summer
        - 0.0065 * mesh.zs[column];
  }

  /** The day's mean, W m-2. */
  static double sunlight(double lat, double season) {
    double sine = Math.sin(Math.toRadians(lat));
    return Math.max(0, 340 * (1 - 0.48 * (1.5 * sine * sine - 0.5) + 0.78 * season * sine));
  }

  /** Jets in thermal wind balance. The mountains soon make them break into eddies. */
  static void start(Air air) {
    CGrid mesh = air.mesh;
    double season = season(0);
    for (int c = 0; c < mesh.columns; c++) {
      double lat = mesh.lat[c / mesh.cols];
      double ground = seaLevel(lat, season) - 2;
      air.ps[c] =
          Earth.P0
              * Math.pow(1 - LAPSE * Earth.GRAVITY * mesh.zs[c] / (Earth.RD * ground), 1 / LAPSE);
      double gradient =
          (seaLevel(lat + 0.5, season) - seaLevel(lat - 0.5, season))
              / Math.toRadians(Earth.RADIUS);
      double f = 2 * Earth.ROTATION * Math.sin(Math.toRadians(lat));
      for (int k = 0; k < mesh.layers; k++) {
        double p = mesh.pressure(k, air.ps[c]);
        double cooled = Math.max(STRATOSPHERE / ground, Math.pow(p / Earth.P0, LAPSE));
        air.theta[air.at(k, c)] = ground * cooled / Air.exner(p);
        air.qv[air.at(k, c)] =
            0.78 * Math.sqrt(p / Earth.P0) * Earth.saturation(ground * cooled, p);
        air.u[air.at(k, c)] = -Earth.RD * gradient * (1 - cooled) / LAPSE * f / (f * f + 4e-10);
      }
    }
    air.updateExner();
  }
}
