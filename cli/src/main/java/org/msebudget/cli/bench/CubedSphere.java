package org.msebudget.cli.bench;

import org.msebudget.core.mesh.Geometry;
import org.msebudget.shim.RunSettings;

/** An equiangular cubed sphere, numbered face by face and row by row. */
final class CubedSphere {
  private final int side;
  private final double[] lat;
  private final double[] lon;
  private final double[] cornerLat;
  private final double[] cornerLon;

  /** The one whose number of columns is nearest to this. */
  CubedSphere(int columns) {
    side = (int) Math.max(2, Math.round(Math.sqrt(columns / 6.0)));
    lat = new double[6 * side * side];
    lon = new double[lat.length];
    cornerLat = new double[4 * lat.length];
    cornerLon = new double[4 * lat.length];
    for (int n = 0; n < lat.length; n++) {
      place(n, 0.5, 0.5, lat, lon, n);
      for (int c = 0; c < 4; c++) {
        place(n, c == 1 || c == 2 ? 1 : 0, c < 2 ? 0 : 1, cornerLat, cornerLon, 4 * n + c);
      }
    }
  }

  private void place(int cell, double across, double up, double[] lats, double[] lons, int at) {
    int face = cell / (side * side);
    int row = cell / side % side;
    double[] point = new double[3];
    point[face % 3] = face < 3 ? 1 : -1;
    point[(face + 1) % 3] = Math.tan(Math.PI / 2 * ((cell % side + across) / side - 0.5));
    point[(face + 2) % 3] = Math.tan(Math.PI / 2 * ((row + up) / side - 0.5));
    lats[at] = Math.toDegrees(Math.atan2(point[2], Math.hypot(point[0], point[1])));
    lons[at] = Math.toDegrees(Math.atan2(point[1], point[0]));
  }

  int columns() {
    return lat.length;
  }

  RunSettings declareIn(RunSettings settings) {
    return settings.mesh(lat, lon).corners(cornerLat, cornerLon);
  }

  /** Builds its geometry from nothing: a turn of one longitude keeps the cache from answering. */
  Geometry build() {
    lon[0] += lon[0] < 180 ? 360 : -360;
    return Geometry.ofMesh(lat, lon, cornerLat, cornerLon);
  }
}
