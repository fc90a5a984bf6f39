package org.msebudget.core.grid;

import java.util.Arrays;
import org.msebudget.core.BadInputException;

/**
 * A region from one parallel to another, and from one meridian eastward to another. Its edges are
 * in degrees, or on a plane in kilometres.
 */
public record Box(double south, double north, double west, double east) {
  /** Coordinates are often 32-bit, and a cell on the edge is meant to be inside. */
  private static final double SLACK = 1e-5;

  /** 1 for each cell whose centre is in the box, edges included, and 0 for the others. */
  public double[] mask(Cells cells) {
    boolean spherical = cells.coordinates() == Coordinates.DEGREES;
    requireFitting(spherical);
    double[] mask = new double[cells.size()];
    Arrays.setAll(
        mask,
        n ->
            (spherical ? onSphere(cells.y(n), cells.x(n)) : onPlane(cells.y(n), cells.x(n)))
                ? 1
                : 0);
    return mask;
  }

  private void requireFitting(boolean spherical) {
    if (!spherical && !(south <= north && west <= east)) {
      throw new BadInputException(
          "a box on a plane is SOUTH,NORTH,WEST,EAST: the least and largest y, and the least and largest x, in km");
    }
    if (spherical
        && !(south >= -90
            && south <= north
            && north <= 90
            && Math.abs(west) <= 360
            && Math.abs(east) <= 360)) {
      throw new BadInputException(
          "a box is SOUTH,NORTH,WEST,EAST, with latitudes from -90 to 90 and longitudes from -360 to 360");
    }
  }

  private boolean onPlane(double y, double x) {
    return between(south, y / Coordinates.KILOMETRE, north)
        && between(west, x / Coordinates.KILOMETRE, east);
  }

  private boolean onSphere(double lat, double lon) {
    double width = east - west >= 360 ? 360 : eastOfWest(east);
    return between(south, lat, north) && eastOfWest(lon + SLACK) <= width + 2 * SLACK;
  }

  private static boolean between(double least, double value, double most) {
    return value >= least - SLACK && value <= most + SLACK;
  }

  private double eastOfWest(double lon) {
    return ((lon - west) % 360 + 360) % 360;
  }
}
