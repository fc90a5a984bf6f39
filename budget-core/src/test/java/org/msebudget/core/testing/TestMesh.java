package org.msebudget.core.testing;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.msebudget.core.mesh.Geometry;

/** The arrays of a generated mesh, in degrees, which a test may spoil. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TestMesh(double[] lat, double[] lon, double[] cornerLat, double[] cornerLon) {
  private static final int[][] SQUARE = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

  /** An equiangular cubed sphere with n by n cells on each face. */
  public static TestMesh cube(int n) {
    TestMesh mesh = empty(6 * n * n, 4);
    for (int cell = 0; cell < mesh.lat.length; cell++) {
      int face = cell / (n * n);
      int i = cell % n;
      int j = cell / n % n;
      onCube(face, (i + 0.5) / n, (j + 0.5) / n, mesh.lat, mesh.lon, cell);
      for (int c = 0; c < 4; c++) {
        double x = (i + SQUARE[c][0]) / (double) n;
        double y = (j + SQUARE[c][1]) / (double) n;
        onCube(face, x, y, mesh.cornerLat, mesh.cornerLon, 4 * cell + c);
      }
    }
    return mesh;
  }

  /** The same cube with each square cut into two triangles. */
  public static TestMesh triangles(int n) {
    TestMesh mesh = empty(12 * n * n, 3);
    for (int cell = 0; cell < mesh.lat.length; cell++) {
      int face = cell / (2 * n * n);
      double x = 0;
      double y = 0;
      for (int c = 0; c < 3; c++) {
        int[] corner = SQUARE[(c + 2 * (cell % 2)) % 4];
        double cornerX = (cell / 2 % n + corner[0]) / (double) n;
        double cornerY = (cell / 2 / n % n + corner[1]) / (double) n;
        onCube(face, cornerX, cornerY, mesh.cornerLat, mesh.cornerLon, 3 * cell + c);
        x += cornerX / 3;
        y += cornerY / 3;
      }
      onCube(face, x, y, mesh.lat, mesh.lon, cell);
    }
    return mesh;
  }

  private static void onCube(int face, double x, double y, double[] lat, double[] lon, int at) {
    double[] p = new double[3];
    p[face % 3] = face < 3 ? 1 : -1;
    p[(face + 1) % 3] = Math.tan((x - 0.5) * Math.PI / 2);
    p[(face + 2) % 3] = Math.tan((y - 0.5) * Math.PI / 2);
    lat[at] = Math.toDegrees(Math.atan2(p[2], Math.hypot(p[0], p[1])));
    lon[at] = Math.toDegrees(Math.atan2(p[1], p[0]));
  }

  /** An octahedral reduced grid: each row has four cells more than the one nearer the pole. */
  public static TestMesh reduced(int rows) {
    DoubleStream.Builder[] arrays = new DoubleStream.Builder[4];
    Arrays.setAll(arrays, n -> DoubleStream.builder());
    for (int row = 0; row < rows; row++) {
      int cells = 20 + 4 * Math.min(row, rows - 1 - row);
      for (int i = 0; i < cells; i++) {
        arrays[0].add(90 - (row + 0.5) * 180 / rows);
        arrays[1].add(i * 360.0 / cells);
        for (int[] corner : SQUARE) {
          arrays[2].add(90 - (row + corner[1]) * 180.0 / rows);
          arrays[3].add((i + corner[0] - 0.5) * 360 / cells);
        }
      }
    }
    double[][] built = Arrays.stream(arrays).map(a -> a.build().toArray()).toArray(double[][]::new);
    return new TestMesh(built[0], built[1], built[2], built[3]);
  }

  private static TestMesh empty(int cells, int corners) {
    return new TestMesh(
        new double[cells],
        new double[cells],
        new double[cells * corners],
        new double[cells * corners]);
  }

  /** Consecutive cells, such as one face of the cube, as a regional mesh. */
  public TestMesh part(int from, int to) {
    int corners = cornerLat.length / lat.length;
    return new TestMesh(
        Arrays.copyOfRange(lat, from, to),
        Arrays.copyOfRange(lon, from, to),
        Arrays.copyOfRange(cornerLat, from * corners, to * corners),
        Arrays.copyOfRange(cornerLon, from * corners, to * corners));
  }

  public Geometry geometry() {
    return Geometry.ofMesh(lat, lon, cornerLat, cornerLon);
  }

  public Geometry fromCentres() {
    return Geometry.ofMesh(lat, lon, null, null);
  }
}
