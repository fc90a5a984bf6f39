package org.msebudget.core.grid;

import java.util.Arrays;
import org.msebudget.core.BadInputException;

/** A region between two latitudes, and from one longitude eastward to another, in degrees. */
public record Box(double south, double north, double west, double east) {
  /** Coordinates are often 32-bit, and a cell on the edge is meant to be inside. */
  private static final double SLACK = 1e-5;

  public Box {
    if (!(south >= -90 && south <= north && north <= 90)
        || !(Math.abs(west) <= 360 && Math.abs(east) <= 360)) {
      throw new BadInputException(
          "a box is SOUTH,NORTH,WEST,EAST, with latitudes from -90 to 90 and longitudes from -360 to 360");
    }
  }

  /** 1 for each cell whose centre is in the box, edges included, and 0 for the others. */
  public double[] mask(Cells cells) {
    double width = east - west >= 360 ? 360 : eastOfWest(east);
    double[] mask = new double[cells.size()];
    Arrays.setAll(
        mask,
        n -> {
          double lat = cells.lat(n);
          boolean inLongitude = eastOfWest(cells.lon(n) + SLACK) <= width + 2 * SLACK;
          return inLongitude && lat >= south - SLACK && lat <= north + SLACK ? 1 : 0;
        });
    return mask;
  }

  private double eastOfWest(double lon) {
    return ((lon - west) % 360 + 360) % 360;
  }
}
