package org.msebudget.core.mesh;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Cells;

/** The centres of a mesh's cells, while the mesh is being built. */
final class Centres {
  /** Radians within which two centres are one place: 6 mm on the Earth. */
  private static final double SAME_PLACE = 1e-9;

  final double[] lat;
  final double[] lon;
  final Vector3[] points;
  private @Nullable NearestPoints tree;

  Centres(double[] lat, double[] lon) {
    if (lat.length != lon.length) {
      throw new BadInputException(
          "the mesh has " + lat.length + " latitudes but " + lon.length + " longitudes");
    }
    Limits.check("the number of columns", lat.length, 2, Limits.COLUMNS);
    this.lat = lat.clone();
    this.lon = lon.clone();
    points = new Vector3[lat.length];
    Arrays.setAll(points, n -> point("the centre", n, lat[n], lon[n]));
  }

  /** A place that belongs to a column, once it is known to be on the planet. */
  static Vector3 point(String what, int column, double lat, double lon) {
    if (!(Math.abs(lat) <= 90 + 1e-5 && Math.abs(lon) <= 720)) {
      throw new BadInputException(
          what
              + " of column "
              + column
              + " (counted from 0) has latitude "
              + Text.number(lat)
              + " and longitude "
              + Text.number(lon)
              + ", which cannot be degrees");
    }
    return Vector3.at(lat, lon);
  }

  int count() {
    return points.length;
  }

  int[] nearest(Vector3 place, int count) {
    if (tree == null) {
      tree = new NearestPoints(points);
    }
    return tree.nearest(place, count);
  }

  void requireApart(int a, int b) {
    if (points[a].squaredDistance(points[b]) < SAME_PLACE * SAME_PLACE) {
      throw new BadInputException(
          describe(a) + " has the same centre as column " + b + "; list each column once");
    }
  }

  String describe(int column) {
    return Cells.describe(column, lat[column], lon[column]);
  }
}
