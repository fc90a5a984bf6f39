package org.msebudget.model;

import java.util.List;

/**
 * A planted fault: a physics scheme heats a patch of the Indian Ocean and does not report it.
 *
 * @param watts the heating of the column nearest to {@link #LAT} and {@link #LON}, W m-2
 */
public record Leak(String scheme, double watts) {
  public static final double LAT = -8;
  public static final double LON = 80;

  private static final List<String> SCHEMES = List.of("turbulence", "cloud", "radiation");
  private static final double RADIUS_DEGREES = 35;
  private static final double MOST_WATTS = 500;

  public Leak {
    if (!SCHEMES.contains(scheme)) {
      throw new IllegalArgumentException(
          "a leak's scheme must be one of " + String.join(", ", SCHEMES));
    }
    if (!(Math.abs(watts) <= MOST_WATTS)) {
      throw new IllegalArgumentException(
          "a leak must be within 500 W m-2, or the model would blow up");
    }
  }

  void heat(Mesh mesh, Air air, double seconds) {
    double lat = nearest(mesh.lat, LAT);
    double lon = nearest(mesh.lon, LON);
    for (int c = 0; c < mesh.columns; c++) {
      double distance =
          Math.hypot(mesh.lat[c / mesh.cols] - lat, (mesh.lon[c % mesh.cols] - lon) / 1.5);
      if (distance < RADIUS_DEGREES) {
        double share = Math.pow(Math.cos(Math.PI / 2 * distance / RADIUS_DEGREES), 2);
        for (int k = 0; k < mesh.layers; k++) {
          air.heat(k, c, share * watts * seconds * mesh.thickness(k, air.ps[c]) / air.ps[c]);
        }
      }
    }
  }

  private static double nearest(double[] axis, double wanted) {
    return axis[(int) Math.round((wanted - axis[0]) / (axis[1] - axis[0]))];
  }
}
