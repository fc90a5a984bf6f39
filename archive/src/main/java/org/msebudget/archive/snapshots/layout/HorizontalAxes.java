package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.core.BadInputException;
import org.msebudget.core.grid.Grid;

/**
 * A file's rows and columns, put south first and west first, and from 0 if they go round the globe.
 */
final class HorizontalAxes {
  /** Degrees within which two coordinates are the same: one may have been stored in 32 bits. */
  private static final double SAME = 1e-4;

  final Grid grid;

  /** The file's index of each row and column of the grid. */
  final int[] rows;

  final int[] cols;

  /** The file's index of a last longitude that repeats its first, and is no column of the grid. */
  final OptionalInt repeated;

  private HorizontalAxes(double[] lat, double[] written) {
    int last = written.length - 1;
    boolean repeats =
        last > 1 && Math.abs(Math.IEEEremainder(written[last] - written[0], 360)) <= SAME;
    repeated = repeats ? OptionalInt.of(last) : OptionalInt.empty();
    double[] lon = Arrays.copyOf(written, repeats ? last : last + 1);
    double[] unwrapped = lon.clone();
    for (int n = 1; n < lon.length; n++) {
      if (Math.abs(lon[n] - unwrapped[n - 1]) > 180) {
        unwrapped[n] = lon[n] + 360 * Math.rint((unwrapped[n - 1] - lon[n]) / 360);
      }
    }
    rows = increasing(lat);
    int[] eastward = increasing(unwrapped);
    Grid asGiven = new Grid(pick(lat, rows), pick(unwrapped, eastward));
    if (asGiven.periodic()) {
      double[] fromZero =
          Arrays.stream(lon).map(x -> x - 360 * Math.floor((x + SAME) / 360)).toArray();
      int first =
          IntStream.range(0, lon.length)
              .reduce((a, b) -> fromZero[eastward[a]] <= fromZero[eastward[b]] ? a : b)
              .orElseThrow();
      cols = IntStream.range(0, lon.length).map(n -> eastward[(first + n) % lon.length]).toArray();
      grid = new Grid(asGiven.latitudes(), pick(fromZero, cols));
    } else {
      cols = eastward;
      // A region across Greenwich runs from west of 0, however its file counts.
      double shift = asGiven.lon(lon.length - 1) >= 360 ? 360 : 0;
      grid =
          new Grid(
              asGiven.latitudes(),
              Arrays.stream(asGiven.longitudes()).map(x -> x - shift).toArray());
    }
  }

  static HorizontalAxes of(Dataset file, double[] lat, double[] lon) {
    try {
      return new HorizontalAxes(lat, lon);
    } catch (BadInputException e) {
      throw file.bad(String.valueOf(e.getMessage()));
    }
  }

  static int[] increasing(double[] axis) {
    int last = axis.length - 1;
    boolean reversed = last > 0 && axis[last] < axis[0];
    return IntStream.rangeClosed(0, last).map(n -> reversed ? last - n : n).toArray();
  }

  static double[] pick(double[] values, int[] order) {
    return Arrays.stream(order).mapToDouble(n -> values[n]).toArray();
  }

  /**
   * The file's index of each row and column of another grid with the same cells, if it has them.
   */
  int[][] indicesOf(Grid other) {
    int[][] none = new int[0][];
    if (other.rows() != grid.rows() || other.cols() != grid.cols()) {
      return none;
    }
    boolean northFirst = other.lat(0) > other.lat(1);
    int[] otherRows = new int[rows.length];
    for (int n = 0; n < rows.length; n++) {
      int own = northFirst ? rows.length - 1 - n : n;
      if (Math.abs(grid.lat(own) - other.lat(n)) > SAME) {
        return none;
      }
      otherRows[n] = rows[own];
    }
    int first =
        IntStream.range(0, cols.length).filter(n -> same(n, other.lon(0))).findFirst().orElse(0);
    int[] otherCols = new int[cols.length];
    for (int n = 0; n < cols.length; n++) {
      int own = (first + n) % cols.length;
      if (!same(own, other.lon(n))) {
        return none;
      }
      otherCols[n] = cols[own];
    }
    return new int[][] {otherRows, otherCols};
  }

  private boolean same(int col, double lon) {
    return Math.abs(Math.IEEEremainder(grid.lon(col) - lon, 360)) <= SAME;
  }

  /** Such as {@code 96 x 48 from 87.159S 0E to 87.159N 356.25E}. */
  static String describe(Grid grid) {
    return grid.cols()
        + " x "
        + grid.rows()
        + " from "
        + grid.place(0, 0)
        + " to "
        + grid.place(grid.rows() - 1, grid.cols() - 1);
  }
}
