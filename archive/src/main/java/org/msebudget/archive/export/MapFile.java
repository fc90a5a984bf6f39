package org.msebudget.archive.export;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.stats.Sums;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;

/** A file of terms on (time, lat, lon), on a plane (time, y, x), or on a mesh (time, ncol). */
final class MapFile implements AutoCloseable {

  private final NetcdfOutput file;
  private final TimeAxis time;
  private final List<OutputVariable> quantities;

  /** Without a period, a file of steps. */
  MapFile(Path path, RunResults run, Optional<Period> period) {
    quantities = OutputVariable.of(run, period);
    file = new NetcdfOutput(path);
    Provenance.describe(file, run, Export.title(period));
    time = new TimeAxis(file, run, period);
    MapGrid grid = new MapGrid(file, run.geography());
    String map = "time " + grid.dimensions();
    quantities.forEach(quantity -> quantity.define(file, time, grid.dimensions(), ""));
    quantities.forEach(quantity -> grid.link(quantity.name()));
    if (period.isPresent()) {
      file.variable(
          Sums.VALID, Storage.INT, map, "long_name", "steps in the column's means", "units", "1");
      grid.link(Sums.VALID);
    }
    double[] land = run.geography().fixed().get(Regions.LAND_FRACTION);
    if (land != null) {
      file.variable(
          Regions.LAND_FRACTION,
          Storage.DOUBLE,
          grid.dimensions(),
          "standard_name",
          "land_area_fraction",
          "long_name",
          "land fraction",
          "units",
          "1");
      grid.link(Regions.LAND_FRACTION);
    }
    file.create();
    grid.write();
    if (land != null) {
      file.write(Regions.LAND_FRACTION, 0, land);
    }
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
