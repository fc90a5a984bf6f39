package org.msebudget.archive.export;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.stats.Sums;
import org.msebudget.core.time.Window;

/** A file of terms on (time, lat, lon). */
final class MapFile implements AutoCloseable {
  private static final String MAP = "time lat lon";

  private final NetcdfOutput file;
  private final TimeAxis time;
  private final List<OutputVariable> quantities;

  MapFile(Path path, RunResults run, String title, List<OutputVariable> quantities, boolean steps) {
    this.quantities = quantities;
    file = new NetcdfOutput(path);
    Provenance.describe(file, run, title);
    time = new TimeAxis(file, run.spec().timeline(), steps);
    Grid grid = run.spec().grid();
    defineAxis("lat", grid.rows(), "latitude", "degrees_north", "Y");
    defineAxis("lon", grid.cols(), "longitude", "degrees_east", "X");
    quantities.forEach(quantity -> quantity.define(file, MAP, ""));
    if (!steps) {
      file.variable(
          Sums.VALID, Storage.INT, MAP, "long_name", "steps in the column's means", "units", "1");
    }
    double[] land = run.geography().fixed().get(Regions.LAND_FRACTION);
    if (land != null) {
      file.variable(
          Regions.LAND_FRACTION,
          Storage.DOUBLE,
          "lat lon",
          "standard_name",
          "land_area_fraction",
          "long_name",
          "land fraction",
          "units",
          "1");
    }
    file.create();
    writeAxis("lat", grid.latitudes(), grid.latitudeEdges());
    writeAxis("lon", grid.longitudes(), grid.longitudeEdges());
    if (land != null) {
      file.write(Regions.LAND_FRACTION, 0, land);
    }
  }

  private void defineAxis(String name, int length, String standardName, String units, String axis) {
    file.dimension(name, length);
    file.variable(
        name,
        Storage.DOUBLE,
        name,
        "standard_name",
        standardName,
        "long_name",
        standardName,
        "units",
        units,
        "axis",
        axis,
        "bounds",
        name + "_bnds");
    file.variable(name + "_bnds", Storage.DOUBLE, name + " bnds");
  }

  private void writeAxis(String name, double[] centres, double[] edges) {
    double[] bounds = new double[2 * centres.length];
    Arrays.setAll(bounds, n -> edges[n / 2 + n % 2]);
    file.write(name, 0, centres);
    file.write(name + "_bnds", 0, bounds);
  }

  void add(long step, GridFields frame) {
    write(time.add(step, frame.complete()), frame);
  }

  void add(Window window, GridFields frame) {
    int index = time.add(window, frame.steps(), frame.complete());
    write(index, frame);
    file.write(Sums.VALID, index, frame.field(Sums.VALID));
  }

  private void write(int index, GridFields frame) {
    quantities.forEach(
        quantity -> file.write(quantity.name(), index, frame.field(quantity.name())));
  }

  @Override
  public void close() {
    file.close();
  }
}
