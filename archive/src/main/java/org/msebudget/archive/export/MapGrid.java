package org.msebudget.archive.export;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.Geography;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;

/**
 * A file's horizontal coordinates, with their CF bounds: (lat, lon), or on a mesh (ncol). A mesh,
 * and a grid with the model's own areas, has the cells' areas too.
 */
final class MapGrid {
  private static final String AREA = "area";

  private final NetcdfOutput file;
  private final Grid grid;
  private final Cells cells;
  private final double radius;

  /** Defines the coordinates. */
  MapGrid(NetcdfOutput file, Geography geography) {
    this.file = file;
    grid = geography.spec().grid();
    cells = geography.cells();
    radius = geography.spec().constants().radius();
    if (grid.isMesh()) {
      file.dimension("ncol", grid.cols());
      file.dimension("nv", grid.corners());
    } else {
      file.dimension("lat", grid.rows());
      file.dimension("lon", grid.cols());
    }
    define("lat", "latitude", "degrees_north", "Y");
    define("lon", "longitude", "degrees_east", "X");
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

  private void define(String name, String standardName, String units, String axis) {
    String dimension = grid.isMesh() ? dimensions() : name;
    file.variable(
        name,
        Storage.DOUBLE,
        dimension,
        "standard_name",
        standardName,
        "long_name",
        standardName,
        "units",
        units);
    if (!grid.isMesh()) {
      file.attribute(name, "axis", axis);
    }
    file.attribute(name, "bounds", name + "_bnds");
    file.variable(name + "_bnds", Storage.DOUBLE, dimension + (grid.isMesh() ? " nv" : " bnds"));
  }

  /** Those of a field on the grid. */
  String dimensions() {
    return grid.isMesh() ? "ncol" : "lat lon";
  }

  /** Tells tools where a variable's coordinates and areas are. */
  void link(String variable) {
    if (grid.isMesh()) {
      file.attribute(variable, "coordinates", "lat lon");
    }
    if (grid.digest().isPresent() && !variable.equals(AREA)) {
      file.attribute(variable, "cell_measures", "area: " + AREA);
    }
  }

  /** Writes them, once the file has been created. */
  void write() {
    if (grid.isMesh()) {
      int corners = cells.corners();
      write("lat", 1, cells::lat);
      write("lon", 1, cells::lon);
      write("lat_bnds", corners, n -> cells.cornerLat(n / corners, n % corners));
      write("lon_bnds", corners, n -> cells.cornerLon(n / corners, n % corners));
    } else {
      writeAxis("lat", grid.latitudes(), grid.latitudeEdges());
      writeAxis("lon", grid.longitudes(), grid.longitudeEdges());
    }
    if (grid.digest().isPresent()) {
      write(AREA, 1, n -> cells.steradians(n) * (radius * radius));
    }
  }

  private void write(String name, int perColumn, IntToDoubleFunction value) {
    file.write(name, 0, IntStream.range(0, cells.size() * perColumn).mapToDouble(value).toArray());
  }

  private void writeAxis(String name, double[] centres, double[] edges) {
    double[] bounds = new double[2 * centres.length];
    Arrays.setAll(bounds, n -> edges[n / 2 + n % 2]);
    file.write(name, 0, centres);
    file.write(name + "_bnds", 0, bounds);
  }
}
