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

  /** What one column adds. */
  double part(double leak, double latitude, double land, double rain) {
    double square = leak * leak;
    return switch (this) {
      case COLUMNS -> 1;
      case GAINS -> leak > 0 ? 1 : 0;
      case SQUARES -> square;
      case SQUARES_ON_LAND -> square * land;
      case SQUARES_IN_RAIN -> rain > 0 ? square : 0;
      case SQUARES_SOUTH_OF_60S -> latitude < -60 ? square : 0;
      case SQUARES_SOUTH_OF_30S -> latitude < -30 ? square : 0;
      case SQUARES_SOUTH_OF_EQUATOR -> latitude < 0 ? square : 0;
      case SQUARES_SOUTH_OF_30N -> latitude < 30 ? square : 0;
      case SQUARES_SOUTH_OF_60N -> latitude < 60 ? square : 0;
    };
  }
}
