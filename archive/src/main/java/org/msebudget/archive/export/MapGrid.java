package org.msebudget.archive.export;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.Geography;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Rectilinear;

/**
 * A file's horizontal coordinates, with their CF bounds: (lat, lon), on a plane (y, x), or on a
 * mesh (ncol). A mesh, and a grid with the model's own areas, has the cells' areas too.
 */
final class MapGrid {
  private static final String AREA = "area";

  private record Coordinate(
      String name, String standardName, String longName, String units, String axis) {
    String bounds() {
      return name + "_bnds";
    }
  }

  private final NetcdfOutput file;
  private final Grid grid;
  private final Cells cells;
  private final double radius;
  private final Coordinate y;
  private final Coordinate x;

  /** Empty on a mesh, whose columns are a list. */
  private final Optional<Rectilinear> axes;

  /** Defines the coordinates. */
  MapGrid(NetcdfOutput file, Geography geography) {
    this.file = file;
    grid = geography.spec().grid();
    cells = geography.cells();
    radius = geography.spec().constants().radius();
    axes = grid.domain() instanceof Rectilinear rows ? Optional.of(rows) : Optional.empty();
    if (grid.spherical()) {
      y = new Coordinate("lat", "latitude", "latitude", "degrees_north", "Y");
      x = new Coordinate("lon", "longitude", "longitude", "degrees_east", "X");
    } else {
      y = new Coordinate("y", "projection_y_coordinate", "distance along y", "m", "Y");
      x = new Coordinate("x", "projection_x_coordinate", "distance along x", "m", "X");
    }
    if (axes.isPresent()) {
      file.dimension(y.name(), grid.rows());
      file.dimension(x.name(), grid.cols());
    } else {
      file.dimension("ncol", grid.cols());
      file.dimension("nv", grid.corners());
    }
    define(y);
    define(x);

    if (grid.digest().isPresent()) {
      file.variable(
          AREA,
          Storage.DOUBLE,
          dimensions(),
          "standard_name",
          "cell_area",
          "long_name",
          "area of the cell",
          "units",
          "m2");
      link(AREA);
    }
  }

  private void define(Coordinate coordinate) {
    String name = coordinate.name();
    String dimension = axes.isPresent() ? name : dimensions();
    file.variable(
        name,
        Storage.DOUBLE,
        dimension,
        "standard_name",
        coordinate.standardName(),
        "long_name",
        coordinate.longName(),
        "units",
        coordinate.units());
    if (axes.isPresent()) {
      file.attribute(name, "axis", coordinate.axis());
    }
    file.attribute(name, "bounds", coordinate.bounds());
    file.variable(
        coordinate.bounds(), Storage.DOUBLE, dimension + (axes.isPresent() ? " bnds" : " nv"));
  }

  /** Those of a field on the grid. */
  String dimensions() {
    return axes.isPresent() ? y.name() + " " + x.name() : "ncol";
  }

  /** Tells tools where a variable's coordinates and areas are. */
  void link(String variable) {
    if (axes.isEmpty()) {
      file.attribute(variable, "coordinates", y.name() + " " + x.name());
    }

    if (grid.digest().isPresent() && !variable.equals(AREA)) {
      file.attribute(variable, "cell_measures", "area: " + AREA);
    }
  }

  /** Writes them, once the file has been created. */
  void write() {
    if (axes.isPresent()) {
      writeAxis(y, axes.get().ys(), axes.get().yEdges());
      writeAxis(x, axes.get().xs(), axes.get().xEdges());
    } else {
      int corners = cells.corners();
      write(y.name(), 1, cells::lat);
      write(x.name(), 1, cells::lon);
      write(y.bounds(), corners, n -> cells.cornerLat(n / corners, n % corners));
      write(x.bounds(), corners, n -> cells.cornerLon(n / corners, n % corners));
    }

    if (grid.digest().isPresent()) {
      write(AREA, 1, n -> cells.steradians(n) * (radius * radius));
    }
  }

  private void write(String name, int perColumn, IntToDoubleFunction value) {
    file.write(name, 0, IntStream.range(0, cells.size() * perColumn).mapToDouble(value).toArray());
  }

  private void writeAxis(Coordinate coordinate, double[] centres, double[] edges) {
    double[] bounds = new double[2 * centres.length];
    Arrays.setAll(bounds, n -> edges[n / 2 + n % 2]);
    file.write(coordinate.name(), 0, centres);
    file.write(coordinate.bounds(), 0, bounds);
  }
}
