package org.msebudget.core.grid;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;

/** The axes of a latitude-longitude grid, with rows at any spacing and in either order. */
public final class LatLonAxes {
  /** Degrees within which a row counts as lying on a pole; coordinates are often 32-bit. */
  private static final double POLE = 1e-5;

  private final double[] lat;
  private final double[] lon;
  private final boolean periodic;
  private final boolean global;
  private final double[] latEdges;
  private final double[] lonEdges;
  private final double[] rowShare;
  private final double[] colShare;
  private final double[] secant;

  /** Takes the cell centres in degrees. Longitudes increase. */
  LatLonAxes(double[] lat, double[] lon) {
    Limits.check("the number of latitudes", lat.length, 2, Limits.AXIS);
    Limits.check("the number of longitudes", lon.length, 2, Limits.AXIS);
    Limits.check("the number of columns", (long) lat.length * lon.length, 4, Limits.COLUMNS);
    this.lat = lat.clone();
    this.lon = lon.clone();
    requireOrdered("lat", lat, lat[1] < lat[0] ? -1 : 1, "increase or decrease throughout");
    requireOrdered("lon", lon, 1, "increase");
    int lastRow = lat.length - 1;
    int lastCol = lon.length - 1;
    if (Math.max(Math.abs(lat[0]), Math.abs(lat[lastRow])) > 90 + POLE) {
      throw new BadInputException("lat goes beyond 90 degrees");
    }
    double seam = lon[0] + 360 - lon[lastCol];
    if (seam < POLE) {
      throw new BadInputException(
          "lon spans 360 degrees or more; leave out the repeated longitude at the end");
    }
    periodic = seam < 1.01 * Math.max(lon[1] - lon[0], lon[lastCol] - lon[lastCol - 1]);
    global = periodic && nearPole(lat[0], lat[1]) && nearPole(lat[lastRow], lat[lastRow - 1]);

    latEdges = edges(lat);
    for (int end : new int[] {0, lat.length}) {
      if (global || Math.abs(latEdges[end]) > 90) {
        latEdges[end] = Math.copySign(90, latEdges[end]);
      }
    }
    lonEdges = edges(lon);
    if (periodic) {
      lonEdges[0] = lon[0] - seam / 2;
      lonEdges[lon.length] = lon[lastCol] + seam / 2;
    }
    rowShare = shares(Arrays.stream(latEdges).map(Math::toRadians).map(StrictMath::sin).toArray());
    colShare = shares(lonEdges);
    secant =
        Arrays.stream(lat)
            .map(y -> Math.abs(y) > 90 - POLE ? 0 : 1 / StrictMath.cos(Math.toRadians(y)))
            .toArray();
  }

  private static void requireOrdered(String name, double[] axis, int sign, String rule) {
    for (int n = 0; n < axis.length; n++) {
      if (!Double.isFinite(axis[n]) || (n > 0 && sign * (axis[n] - axis[n - 1]) <= 0)) {
        throw new BadInputException(
            name + " must " + rule + ", but is " + axis[n] + " at index " + n);
      }
    }
  }

  /** Whether one more row beyond {@code outer} would reach the pole. */
  private static boolean nearPole(double outer, double inner) {
    return Math.signum(outer - inner) * (outer + 1.01 * (outer - inner)) >= 90;
  }

  private static double[] edges(double[] centres) {
    int n = centres.length;
    double[] edges = new double[n + 1];
    for (int i = 1; i < n; i++) {
      edges[i] = (centres[i - 1] + centres[i]) / 2;
    }
    edges[0] = 2 * centres[0] - edges[1];
    edges[n] = 2 * centres[n - 1] - edges[n - 1];
    return edges;
  }

  private static double[] shares(double[] edges) {
    double[] shares = new double[edges.length - 1];
    Arrays.setAll(shares, n -> (edges[n + 1] - edges[n]) / (edges[shares.length] - edges[0]));
    return shares;
  }

  public double lat(int row) {
    return lat[row];
  }

  public double lon(int col) {
    return lon[col];
  }

  public double[] latitudes() {
    return lat.clone();
  }

  public double[] longitudes() {
    return lon.clone();
  }

  /** Cell edges in degrees: midway between rows, and at the poles on a global grid. */
  public double[] latitudeEdges() {
    return latEdges.clone();
  }

  public double[] longitudeEdges() {
    return lonEdges.clone();
  }

  /** Whether the longitudes close the circle. */
  public boolean periodic() {
    return periodic;
  }

  /** Whether the grid covers the sphere. */
  boolean global() {
    return global;
  }

  /** The cell's share of the grid's area. */
  public double area(int row, int col) {
    return rowShare[row] * colShare[col];
  }

  /** 1 / (longitude between the two neighbours, radians); one-sided at a regional grid's side. */
  public double perZonalSpan(int col) {
    return perZonalSpan(col, true, true);
  }

  /** The same, but one-sided where a neighbour is not there, and 0 where neither is. */
  public double perZonalSpan(int col, boolean hasWest, boolean hasEast) {
    int last = lon.length - 1;
    double west = col > 0 ? lon[col - 1] : periodic ? lon[last] - 360 : lon[0];
    double east = col < last ? lon[col + 1] : periodic ? lon[0] + 360 : lon[last];
    return perSpan(hasWest ? west : lon[col], hasEast ? east : lon[col]);
  }

  private static double perSpan(double from, double to) {
    return from == to ? 0 : 1 / Math.toRadians(to - from);
  }

  /** 1 / (latitude between the two neighbours, radians); one-sided at the first and last row. */
  public double perMeridionalSpan(int row) {
    return perMeridionalSpan(row, true, true);
  }

  /** The same, but one-sided where a neighbour is not there, and 0 where neither is. */
  public double perMeridionalSpan(int row, boolean hasPrevious, boolean hasNext) {
    return perSpan(
        lat[hasPrevious ? Math.max(row - 1, 0) : row],
        lat[hasNext ? Math.min(row + 1, lat.length - 1) : row]);
  }

  /** 1 / cos(latitude), or 0 on a pole, where the zonal derivative is 0. */
  public double secant(int row) {
    return secant[row];
  }

  /** The area within the outer edges. */
  double steradians() {
    double first = StrictMath.sin(Math.toRadians(latEdges[0]));
    double last = StrictMath.sin(Math.toRadians(latEdges[lat.length]));
    return Math.abs(last - first) * Math.toRadians(lonEdges[lon.length] - lonEdges[0]);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LatLonAxes axes
        && Arrays.equals(lat, axes.lat)
        && Arrays.equals(lon, axes.lon);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(lat) + Arrays.hashCode(lon);
  }
}
