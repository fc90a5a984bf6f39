package org.msebudget.archive.snapshots.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.Text;
import org.msebudget.core.option.Setting;

/** Places on the sphere, in degrees. */
final class Points {
  /** The most numbers in one variable of a mesh. */
  static final int MOST = 1 << 28;

  final double[] lat;
  final double[] lon;

  Points(double[] lat, double[] lon) {
    this.lat = lat;
    this.lon = lon;
  }

  /**
   * Reads two variables on these of their dimensions, in degrees unless {@code units} are radians.
   */
  static Points read(Dataset file, Variable lat, Variable lon, List<Dimension> on, String units) {
    return read(file, lat, lon, on, units, variable -> Packing.readOn(file, variable, on, MOST));
  }

  /**
   * The same with the corners last. A cell with fewer than others may have fill values for the
   * rest.
   */
  static Points readCorners(
      Dataset file, Variable lat, Variable lon, List<Dimension> on, String units) {
    long width = on.get(on.size() - 1).length();
    return read(
        file,
        lat,
        lon,
        on,
        units,
        variable -> {
          double[] values = Packing.readWithGaps(file, variable, on, MOST);
          for (int n = 0; n < values.length; n++) {
            if (Double.isNaN(values[n]) && n % width < 3) {
              throw file.bad(
                  variable.name()
                      + " lacks one of the first three corners of cell "
                      + n / width
                      + " (counted from 0)");
            }
            values[n] = Double.isNaN(values[n]) ? values[n - 1] : values[n];
          }
          return values;
        });
  }

  private static Points read(
      Dataset file,
      Variable lat,
      Variable lon,
      List<Dimension> on,
      String units,
      Function<Variable, double[]> reader) {
    if (!lat.dimensions().containsAll(on) || !lon.dimensions().containsAll(on)) {
      throw file.bad(
          lat.name()
              + lat.shape()
              + " and "
              + lon.name()
              + lon.shape()
              + " do not fit the mesh's columns");
    }
    DoubleUnaryOperator degrees = units.startsWith("rad") ? Math::toDegrees : x -> x;
    return new Points(
        Arrays.stream(reader.apply(lat)).map(degrees).toArray(),
        Arrays.stream(reader.apply(lon)).map(degrees).toArray());
  }

  /** The number of the first point in a table of them, which some tools write as text. */
  static int startIndex(Dataset file, Variable table, int otherwise) {
    return table
        .attributes()
        .text("start_index")
        .map(
            text ->
                (int)
                    new Setting(file.name() + ", " + table.name() + ":start_index", text).number())
        .orElse(otherwise);
  }

  /** A variable that a form of mesh file must have. */
  static Variable required(Dataset file, String name) {
    return file.variable(name)
        .orElseThrow(() -> file.bad("lacks the variable " + Text.quote(name) + " of its mesh"));
  }

  /**
   * Each cell's corners, from a table of indices into these points.
   *
   * @param table {@code width} indices for each cell, of which those it does not use are NaN
   * @param first the index of the first point
   */
  Points corners(Dataset file, String tableName, double[] table, int width, int first) {
    Points corners = new Points(new double[table.length], new double[table.length]);
    for (int n = 0, point = 0; n < table.length; n++) {
      boolean repeatsLast = Double.isNaN(table[n]) && n % width >= 3;
      if (!repeatsLast && !(table[n] >= first && table[n] - first < lat.length)) {
        throw file.bad(
            tableName
                + " gives cell "
                + n / width
                + " (counted from 0) the corner "
                + Text.number(table[n])
                + ", but the corners count from "
                + first
                + " to "
                + (first + lat.length - 1));
      }
      point = repeatsLast ? point : (int) table[n] - first;
      corners.lat[n] = lat[point];
      corners.lon[n] = lon[point];
    }
    return corners;
  }

  /** The middle of each cell, for corners that come {@code width} to a cell. */
  Points middles(int width) {
    int cells = lat.length / width;
    Points middles = new Points(new double[cells], new double[cells]);
    for (int cell = 0; cell < cells; cell++) {
      double x = 0;
      double y = 0;
      double z = 0;
      for (int n = cell * width; n < (cell + 1) * width; n++) {
        if (n == cell * width || lat[n] != lat[n - 1] || lon[n] != lon[n - 1]) {
          double cos = StrictMath.cos(Math.toRadians(lat[n]));
          x += cos * StrictMath.cos(Math.toRadians(lon[n]));
          y += cos * StrictMath.sin(Math.toRadians(lon[n]));
          z += StrictMath.sin(Math.toRadians(lat[n]));
        }
      }
      middles.lat[cell] = Math.toDegrees(StrictMath.atan2(z, StrictMath.hypot(x, y)));
      middles.lon[cell] = (Math.toDegrees(StrictMath.atan2(y, x)) + 360) % 360;
    }
    return middles;
  }
}
