package org.msebudget.core.grid;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;

/** The axes of a latitude-longitude grid, with rows at any spacing and in either order. */
public final class LatLonAxes implements Rectilinear {
  /** Degrees within which a row counts as lying on a pole; coordinates are often 32-bit. */
  private static final double POLE = 1e-5;

  private final Tile whole;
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
    whole = new Tile(0, 0, lat.length, lon.length);
    this.lat = lat.clone();
    this.lon = lon.clone();
    AxisCentres.requireOrdered(
        "lat", lat, lat[1] < lat[0] ? -1 : 1, "increase or decrease throughout");
    AxisCentres.requireOrdered("lon", lon, 1, "increase");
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

    latEdges = AxisCentres.edges(lat);
    for (int end : new int[] {0, lat.length}) {
      if (global || Math.abs(latEdges[end]) > 90) {
        latEdges[end] = Math.copySign(90, latEdges[end]);
      }
    }
    lonEdges = AxisCentres.edges(lon);
    if (periodic) {
      lonEdges[0] = lon[0] - seam / 2;
      lonEdges[lon.length] = lon[lastCol] + seam / 2;
    }
    rowShare =
        AxisCentres.shares(
            Arrays.stream(latEdges).map(Math::toRadians).map(StrictMath::sin).toArray());
    colShare = AxisCentres.shares(lonEdges);
    secant =
        Arrays.stream(lat)
            .map(y -> Math.abs(y) > 90 - POLE ? 0 : 1 / StrictMath.cos(Math.toRadians(y)))
            .toArray();
  }

  /** Whether one more row beyond {@code outer} would reach the pole. */
  private static boolean nearPole(double outer, double inner) {
    return Math.signum(outer - inner) * (outer + 1.01 * (outer - inner)) >= 90;
  }

  @Override
  public Tile whole() {
    return whole;
  }

  @Override
  public Coordinates coordinates() {
    return Coordinates.DEGREES;
  }

  @Override
  public boolean closed() {
    return global;
  }

  @Override
  public double y(int row) {
    return lat[row];
  }

  @Override
  public double x(int col) {
    return lon[col];
  }

  @Override
  public double[] ys() {
    return lat.clone();
  }

  @Override
  public double[] xs() {
    return lon.clone();
  }

  /** Midway between rows, and at the poles on a global grid. */
  @Override
  public double[] yEdges() {
    return latEdges.clone();
  }

  @Override
  public double[] xEdges() {
    return lonEdges.clone();
  }

  @Override
  public boolean periodicX() {
    return periodic;
  }

  @Override
  public boolean periodicY() {
    return false;
  }

  @Override
  public double area(int row, int col) {
    return rowShare[row] * colShare[col];
  }

  @Override
  public double perZonalSpan(int col, boolean hasWest, boolean hasEast) {
    int last = lon.length - 1;
    double west = col > 0 ? lon[col - 1] : periodic ? lon[last] - 360 : lon[0];
    double east = col < last ? lon[col + 1] : periodic ? lon[0] + 360 : lon[last];
    return perSpan(hasWest ? west : lon[col], hasEast ? east : lon[col]);
  }

  private static double perSpan(double from, double to) {
    return from == to ? 0 : 1 / Math.toRadians(to - from);
  }

  @Override
  public double perMeridionalSpan(int row, boolean hasPrevious, boolean hasNext) {
    return perSpan(
        lat[hasPrevious ? Math.max(row - 1, 0) : row],
        lat[hasNext ? Math.min(row + 1, lat.length - 1) : row]);
  }

  /** 1 / cos(latitude), or 0 on a pole, where the zonal derivative is 0. */
  @Override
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
