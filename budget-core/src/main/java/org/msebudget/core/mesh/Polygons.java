package org.msebudget.core.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Grid;

/**
 * The corners of every cell, anticlockwise, and the areas that they enclose. A cell with fewer
 * corners than the others repeats one.
 */
final class Polygons {
  /** Degrees within which two coordinates are the same; they are often 32-bit. */
  private static final double SAME = 1e-4;

  /** Room for a cell that is a little concave. */
  private static final double FOLDED = 1.2;

  final int count;
  final double[] lat;
  final double[] lon;
  final Vector3[] points;
  final double[] steradians;

  /** Whether parallels and meridians bound every cell, as on a reduced Gaussian grid. */
  final boolean boxes;

  Polygons(Centres centres, double[] lat, double[] lon) {
    int columns = centres.count();
    if (lat.length != lon.length || lat.length % columns != 0) {
      throw new BadInputException(
          "the corners have "
              + lat.length
              + " latitudes and "
              + lon.length
              + " longitudes, and need as many of each for every one of "
              + columns
              + " columns");
    }
    count = lat.length / columns;
    Limits.check("the number of corners of a cell", count, 3, Grid.MOST_CORNERS);
    this.lat = lat.clone();
    this.lon = lon.clone();
    points = new Vector3[lat.length];
    Arrays.setAll(points, n -> Centres.point("a corner", n / count, lat[n], lon[n]));
    boxes = count == 4 && IntStream.range(0, columns).allMatch(this::isBox);
    steradians = new double[columns];
    for (int column = 0; column < columns; column++) {
      double signed = signedArea(column, centres.points[column]);
      if (Double.isNaN(signed)) {
        throw new BadInputException(
            "the corners of "
                + centres.describe(column)
                + " do not go round its centre; are they in degrees, and listed column by column?");
      }
      if (signed < 0) {
        reverse(column);
      }
      steradians[column] = boxes ? boxArea(column) : Math.abs(signed);
    }
  }

  /** The cells that are nearest to each centre. */
  static Polygons of(Centres centres, Vector3[][] cells) {
    int count = Arrays.stream(cells).mapToInt(cell -> cell.length).max().orElseThrow();
    double[] lat = new double[count * cells.length];
    double[] lon = new double[lat.length];
    for (int n = 0; n < lat.length; n++) {
      Vector3[] cell = cells[n / count];
      Vector3 corner = cell[Math.min(n % count, cell.length - 1)];
      lat[n] = corner.lat();
      lon[n] = corner.lon(centres.lon[n / count]);
    }
    return new Polygons(centres, lat, lon);
  }

  /** The position of the corner that follows the one at {@code at} in its cell. */
  int next(int at) {
    return (at + 1) % count == 0 ? at + 1 - count : at + 1;
  }

  /** Negative if the corners run clockwise, and NaN unless they go once round {@code inner}. */
  private double signedArea(int column, Vector3 inner) {
    double signed = 0;
    double swept = 0;
    for (int at = column * count; at < (column + 1) * count; at++) {
      double triangle = inner.triangle(points[at], points[next(at)]);
      signed += triangle;
      swept += Math.abs(triangle);
    }
    return swept < FOLDED * Math.abs(signed) ? signed : Double.NaN;
  }

  /** Whether a point lies on the inner side of each of a cell's sides, or on it. */
  boolean contains(int column, Vector3 point) {
    return IntStream.range(column * count, (column + 1) * count)
        .allMatch(at -> point.triangle(points[at], points[next(at)]) >= -1e-9 * steradians[column]);
  }

  private void reverse(int column) {
    for (int a = column * count, b = a + count - 1; a < b; a++, b--) {
      swap(lat, a, b);
      swap(lon, a, b);
      Vector3 point = points[a];
      points[a] = points[b];
      points[b] = point;
    }
  }

  private static void swap(double[] values, int a, int b) {
    double value = values[a];
    values[a] = values[b];
    values[b] = value;
  }

  private boolean isBox(int column) {
    return IntStream.range(4 * column, 4 * column + 4)
        .allMatch(at -> Math.abs(lat[at] - lat[next(at)]) < SAME || span(at, next(at)) < SAME);
  }

  private double span(int a, int b) {
    return Math.abs(Math.IEEEremainder(lon[a] - lon[b], 360));
  }

  private double boxArea(int column) {
    int first = 4 * column;
    return Math.toRadians(span(first, first + 2))
        * Math.abs(points[first].z() - points[first + 2].z());
  }
}
