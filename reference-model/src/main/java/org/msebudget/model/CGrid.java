package org.msebudget.model;

import java.util.stream.IntStream;

/**
 * An Arakawa C grid on hybrid levels. A cell's u is on its east face and its v on its north face;
 * the last row's v is on the pole, and stays 0. Fields run along longitude first, top layer first.
 */
final class CGrid {
  /** Layers are flat above this fraction of the mean surface pressure. */
  private static final double FLAT_ABOVE = 0.2;

  final int rows;
  final int cols;
  final int layers;
  final int columns;
  final int cells;
  final double[] lat;
  final double[] lon;
  final double[] ak;
  final double[] bk;
  final double[] zs;
  final double[] land;

  /** The distance between rows, m. */
  final double dy;

  /** By row: the distance between columns at its centre and at its north face, m. */
  final double[] dx;

  final double[] dxFace;

  /** By column: its neighbours. The outer rows are their own to the north and south. */
  final int[] east;

  final int[] west;
  final int[] north;
  final int[] south;

  CGrid(int rows, int layers) {
    this.rows = rows;
    this.layers = layers;
    cols = 2 * rows;
    columns = rows * cols;
    cells = columns * layers;
    double size = 180.0 / rows;
    lat = IntStream.range(0, rows).mapToDouble(j -> -90 + (j + 0.5) * size).toArray();
    lon = IntStream.range(0, cols).mapToDouble(i -> i * size).toArray();
    dy = Earth.RADIUS * Math.toRadians(size);
    dx = IntStream.range(0, rows).mapToDouble(j -> dy * Math.cos(Math.toRadians(lat[j]))).toArray();
    dxFace =
        IntStream.range(0, rows)
            .mapToDouble(j -> j == rows - 1 ? 0 : dy * Math.cos(Math.toRadians(lat[j] + size / 2)))
            .toArray();
    east = IntStream.range(0, columns).map(c -> c - c % cols + (c + 1) % cols).toArray();
    west = IntStream.range(0, columns).map(c -> c - c % cols + (c + cols - 1) % cols).toArray();
    north = IntStream.range(0, columns).map(c -> c + cols < columns ? c + cols : c).toArray();
    south = IntStream.range(0, columns).map(c -> c >= cols ? c - cols : c).toArray();
    zs =
        IntStream.range(0, columns)
            .mapToDouble(c -> Earth.altitude(lat[c / cols], lon[c % cols]))
            .toArray();
    land =
        IntStream.range(0, columns)
            .mapToDouble(c -> Earth.landFraction(lat[c / cols], lon[c % cols], size))
            .toArray();
    ak = new double[layers + 1];
    bk = new double[layers + 1];
    for (int k = 1; k <= layers; k++) {
      double even = (double) k / layers;
      double eta = k == layers ? 1 : even - 0.35 * Math.sin(2 * Math.PI * even) / (2 * Math.PI);
      bk[k] = Math.pow(Math.max(0, (eta - FLAT_ABOVE) / (1 - FLAT_ABOVE)), 1.15);
      ak[k] = Earth.P0 * (eta - bk[k]);
    }
  }

  double thickness(int k, double ps) {
    return ak[k + 1] - ak[k] + (bk[k + 1] - bk[k]) * ps;
  }

  double pressure(int k, double ps) {
    return (ak[k] + ak[k + 1] + (bk[k] + bk[k + 1]) * ps) / 2;
  }
}
