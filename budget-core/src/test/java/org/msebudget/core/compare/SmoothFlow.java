package org.msebudget.core.compare;

import static java.lang.Math.cos;
import static java.lang.Math.sin;

import org.msebudget.core.run.Constants;

/**
 * An isothermal atmosphere over a mountain, with sheared winds and a travelling pattern of vapour.
 * Its column terms come from fine quadrature of the continuous fields, with no grid.
 */
final class SmoothFlow {
  /** A field of latitude and longitude in radians, pressure in Pa, and time in seconds. */
  interface Smooth {
    double at(double lat, double lon, double p, double t);
  }

  static final Constants C = Constants.PAPER;
  static final double TEMPERATURE = 270;

  final Smooth u = (y, x, p, t) -> 20 * cos(y) * (p / 1e5) * (1 + 0.5 * sin(x));
  final Smooth v = (y, x, p, t) -> 6 * cos(y) * cos(x) * (p / 1e5) * (1.5 - p / 1e5);
  final Smooth omega = (y, x, p, t) -> 0.1 * cos(y) * sin(2 * x) * Math.pow(p / 1e5, 3);
  final Smooth vapour;
  final Smooth enthalpy;
  final Smooth h;

  /** Takes the pattern's frequency, s-1. */
  SmoothFlow(double frequency) {
    vapour =
        (y, x, p, t) ->
            0.01
                * Math.pow(p / 1e5, 2)
                * (1 + 0.5 * cos(y) * sin(x - frequency * t) + 0.3 * sin(y));
    enthalpy = (y, x, p, t) -> C.cp() * TEMPERATURE + C.lv() * vapour.at(y, x, p, t);
    h = (y, x, p, t) -> enthalpy.at(y, x, p, t) + C.rd() * TEMPERATURE * Math.log(1e5 / p);
  }

  static double ps(double lat, double lon) {
    return 1e5 - 8000 * Math.pow(cos(lat), 2) * (1 + cos(lon));
  }

  static double zs(double lat, double lon) {
    return C.rd() * TEMPERATURE * Math.log(1e5 / ps(lat, lon)) / C.gravity();
  }

  private static double column(Smooth f, double lat, double lon, double t) {
    int n = 400;
    double sum = 0;
    for (int k = 0; k < n; k++) {
      sum += f.at(lat, lon, ps(lat, lon) * (k + 0.5) / n, t);
    }
    return sum * ps(lat, lon) / n / C.gravity();
  }

  double fluxConvergence(double lat, double lon, double time) {
    double e = 1e-5;
    Smooth east = (y, x, p, t) -> h.at(y, x, p, t) * u.at(y, x, p, t);
    Smooth north = (y, x, p, t) -> h.at(y, x, p, t) * v.at(y, x, p, t) * cos(y);
    return -(column(east, lat, lon + e, time)
            - column(east, lat, lon - e, time)
            + column(north, lat + e, lon, time)
            - column(north, lat - e, lon, time))
        / (2 * e * C.radius() * cos(lat));
  }

  double horizontalAdvection(double lat, double lon, double time) {
    double e = 1e-5;
    Smooth along =
        (y, x, p, t) ->
            u.at(y, x, p, t) * (h.at(y, x + e, p, t) - h.at(y, x - e, p, t)) / cos(y)
                + v.at(y, x, p, t) * (h.at(y + e, x, p, t) - h.at(y - e, x, p, t));
    return -column(along, lat, lon, time) / (2 * e * C.radius());
  }

  double verticalAdvection(double lat, double lon, double time) {
    return -column(
        (y, x, p, t) -> omega.at(y, x, p, t) * (h.at(y, x, p + 1, t) - h.at(y, x, p - 1, t)) / 2,
        lat,
        lon,
        time);
  }

  double tendency(double lat, double lon, double time) {
    return column(
        (y, x, p, t) -> (enthalpy.at(y, x, p, t + 10) - enthalpy.at(y, x, p, t - 10)) / 20,
        lat,
        lon,
        time);
  }
}
