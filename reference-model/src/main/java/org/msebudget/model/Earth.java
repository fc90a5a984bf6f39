package org.msebudget.model;

/** Constants in SI units, and a sketch of the continents and mountains. Angles are in degrees. */
final class Earth {
  static final double RD = 287.04873;
  static final double CP = 1002.88098;
  static final double LV = 2.5e6;
  static final double LF = 3.34e5;
  static final double GRAVITY = 9.80665;
  static final double RADIUS = 6.371e6;
  static final double ROTATION = 7.292e-5;
  static final double KAPPA = RD / CP;
  static final double P0 = 1e5;
  static final double FREEZING = 273.15;

  /** Coasts as longitude and latitude in turn. */
  private static final double[][] COASTS = {
    {
      -166, 66, -156, 71, -125, 70, -95, 72, -80, 70, -94, 60, -80, 52, -76, 62, -56, 52, -70, 43,
      -81, 31, -80, 25, -85, 30, -97, 28, -96, 19, -87, 21, -83, 10, -78, 8, -105, 19, -115, 30,
      -124, 40, -124, 49, -140, 60, -162, 56
    },
    {
      -78, 8, -72, 12, -52, 5, -48, -1, -35, -6, -40, -21, -57, -37, -65, -42, -68, -55, -75, -50,
      -71, -19, -81, -6
    },
    {
      -17, 15, -16, 23, -6, 36, 10, 37, 19, 31, 32, 31, 43, 11, 51, 12, 39, -5, 40, -15, 32, -29,
      19, -35, 12, -17, 13, -7, 9, 4, -8, 4
    },
    {
      -9, 37, -9, 43, -1, 45, 8, 55, 22, 56, 6, 59, 22, 70, 45, 67, 70, 72, 105, 77, 140, 72, 180,
      69, 178, 63, 158, 53, 155, 60, 138, 55, 140, 48, 127, 36, 119, 39, 122, 29, 107, 20, 108, 11,
      100, 8, 92, 22, 81, 16, 78, 8, 72, 21, 57, 26, 59, 22, 44, 13, 34, 29, 36, 37, 23, 38, 13, 45,
      3, 43, -2, 37
    },
    {114, -22, 131, -12, 139, -17, 143, -11, 153, -27, 149, -38, 131, -32, 115, -35},
    {-70, 78, -35, 83, -19, 78, -23, 70, -44, 60, -53, 67},
    {109, 1, 117, 7, 118, -3, 110, -3},
    {95, 5, 104, -1, 106, -7, 100, -2},
    {132, -1, 146, -5, 149, -10, 138, -8},
    {44, -17, 49, -12, 48, -25, 44, -25},
    {
      -180, -90, -180, -79, -100, -73, -62, -69, -50, -78, 0, -70, 60, -67, 140, -67, 170, -72, 180,
      -79, 180, -90
    }
  };

  /** Ranges as longitude, latitude, their half widths, and height in m. */
  private static final double[][] MOUNTAINS = {
    {88, 34, 20, 9, 3800},
    {-110, 42, 11, 15, 1700},
    {-68, -22, 7, 18, 2000},
    {-41, 73, 16, 8, 1700},
    {33, -3, 10, 20, 1000},
    {48, 35, 14, 8, 1000},
    {0, -90, 1e9, 17, 2700}
  };

  private Earth() {}

  /** The share of land in a cell of this width and height. */
  static double landFraction(double lat, double lon, double size) {
    int land = 0;
    for (int n = 0; n < 16; n++) {
      int row = n / 4;
      land +=
          isLand(lat + size * (row - 1.5) / 4, eastOf(lon + size * (n % 4 - 1.5) / 4, 0)) ? 1 : 0;
    }
    return land / 16.0;
  }

  private static boolean isLand(double y, double x) {
    for (double[] coast : COASTS) {
      boolean inside = false;
      for (int a = 0, b = coast.length - 2; a < coast.length; b = a, a += 2) {
        if ((coast[a + 1] > y) != (coast[b + 1] > y)) {
          inside ^=
              x
                  < coast[a]
                      + (coast[b] - coast[a]) * (y - coast[a + 1]) / (coast[b + 1] - coast[a + 1]);
        }
      }
      if (inside) {
        return true;
      }
    }
    return false;
  }

  static double altitude(double lat, double lon) {
    double height = 0;
    for (double[] range : MOUNTAINS) {
      double x = eastOf(lon, range[0]) / range[2];
      double y = (lat - range[1]) / range[3];
      height += range[4] * Math.exp(-x * x - y * y);
    }
    return height;
  }

  /** From -180 to 180. */
  static double eastOf(double lon, double origin) {
    return Math.IEEEremainder(lon - origin, 360);
  }

  /** Saturation specific humidity, over water at every temperature. */
  static double saturation(double kelvin, double pascals) {
    return Math.min(
        0.05, 0.622 * 611 / pascals * Math.exp(LV / 461.5 * (1 / FREEZING - 1 / kelvin)));
  }
}
