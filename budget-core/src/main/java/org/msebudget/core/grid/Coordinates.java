package org.msebudget.core.grid;

import java.math.BigDecimal;
import org.msebudget.core.Text;

/** What the two coordinates of a column are. Y is the northward one, and x the eastward. */
public enum Coordinates {
  /** Latitude and longitude on a sphere. */
  DEGREES,
  /** Distances on a plane. */
  METRES;

  /** In metres. Users read and write the places of a plane in it. */
  public static final double KILOMETRE = 1000;

  /** A place such as {@code 5.567S 82.5E}, or {@code x = 4.5 km, y = 12 km}. */
  public String place(double y, double x) {
    return this == DEGREES ? Text.place(y, x) : "x = " + kilometres(x) + ", y = " + kilometres(y);
  }

  private static String kilometres(double metres) {
    return BigDecimal.valueOf(Math.round(metres * 10), 4).stripTrailingZeros().toPlainString()
        + " km";
  }

  /** The length of one unit of a domain's metric, in metres: a radian on a sphere. */
  public double unitLength(double planetRadius) {
    return this == DEGREES ? planetRadius : 1;
  }
}
