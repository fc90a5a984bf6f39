package org.msebudget.model;

/**
 * A planted fault: a physics scheme adds heat or water over the Indian Ocean and does not report
 * it.
 *
 * @param watts what the column nearest to {@link #LAT} and {@link #LON} gains, W m-2; water times
 *     Lv
 */
public record Leak(String scheme, Of of, double watts) {
  /** What leaks. */
  public enum Of {
    ENERGY,
    /** Vapour, whose latent heat is taken from the air, so that energy stays closed. */
    WATER
  }

  public static final double LAT = -8;
  public static final double LON = 80;

  private static final double RADIUS_DEGREES = 35;
  private static final double MOST_WATTS = 500;

  public Leak {
    if (!(Math.abs(watts) <= MOST_WATTS)) {
      throw new IllegalArgumentException(
          "a leak must be within 500 W m-2, or the model would blow up");
    }
  }

  /** A leak of energy. */
  public Leak(String scheme, double watts) {
    this(scheme, Of.ENERGY, watts);
  }

  void apply(CGrid mesh, Air air, double seconds) {
    double lat = nearest(mesh.lat, LAT);
    double lon = nearest(mesh.lon, LON);
    for (int c = 0; c < mesh.columns; c++) {
      double distance =
          Math.hypot(mesh.lat[c / mesh.cols] - lat, (mesh.lon[c % mesh.cols] - lon) / 1.5);
      if (distance < RADIUS_DEGREES) {
        double share = Math.pow(Math.cos(Math.PI / 2 * distance / RADIUS_DEGREES), 2);
        for (int k = 0; k < mesh.layers; k++) {
          double joules = share * watts * seconds * mesh.thickness(k, air.ps[c]) / air.ps[c];
          air.heat(k, c, of == Of.WATER ? -joules : joules);
          if (of == Of.WATER) {
            air.qv[air.at(k, c)] += joules / (Earth.LV * air.mass(k, c));
          }
        }
      }
    }
  }

  private static double nearest(double[] axis, double wanted) {
    return axis[(int) Math.round((wanted - axis[0]) / (axis[1] - axis[0]))];
  }
}
