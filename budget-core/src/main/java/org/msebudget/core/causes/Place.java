package org.msebudget.core.causes;

/** The sums over leaking columns that tell where a leak lies. Their order is stored. */
enum Place {
  COLUMNS,
  GAINS,
  SQUARES,
  SQUARES_ON_LAND,
  SQUARES_IN_RAIN,
  SQUARES_SOUTH_OF_60S,
  SQUARES_SOUTH_OF_30S,
  SQUARES_SOUTH_OF_EQUATOR,
  SQUARES_SOUTH_OF_30N,
  SQUARES_SOUTH_OF_60N;

  private static final int BANDS = 5;

  /** What each column adds, for each place in turn. */
  @SuppressWarnings("EnumOrdinal") // The order is stored anyway.
  static double[][] parts(double[] leak, double[] latitude, double[] land, double[] rain) {
    double[][] parts = new double[values().length][leak.length];
    for (int i = 0; i < leak.length; i++) {
      double square = leak[i] * leak[i];
      parts[COLUMNS.ordinal()][i] = 1;
      parts[GAINS.ordinal()][i] = leak[i] > 0 ? 1 : 0;
      parts[SQUARES.ordinal()][i] = square;
      parts[SQUARES_ON_LAND.ordinal()][i] = square * land[i];
      parts[SQUARES_IN_RAIN.ordinal()][i] = rain[i] > 0 ? square : 0;
      for (int band = 0; band < BANDS; band++) {
        parts[SQUARES_SOUTH_OF_60S.ordinal() + band][i] =
            latitude[i] < -60 + 30 * band ? square : 0;
      }
    }
    return parts;
  }
}
