package org.msebudget.archive.export;

import java.nio.file.Path;
import java.util.List;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Statuses;

/** A file of area means on (time, region). */
final class AreaFile implements AutoCloseable {
  private final NetcdfOutput file;
  private final TimeAxis time;
  private final List<OutputVariable> quantities;
  private final List<String> names;
  private final Regions regions;

  AreaFile(
      Path path, RunResults run, String title, List<OutputVariable> quantities, boolean steps) {
    this.quantities = quantities;
    names = run.spec().regions();
    regions = run.geography().regions();
    file = new NetcdfOutput(path);
    Provenance.describe(file, run, "area means of " + title);
    time = new TimeAxis(file, run.spec().timeline(), steps);
    file.dimension("region", names.size());
    file.dimension("strlen", names.stream().mapToInt(String::length).max().orElseThrow() + 1);
    // _Encoding makes xarray read the labels as text, so that .sel(region="tropics") works.
    file.variable(
        "region", Storage.CHAR, "region strlen", "long_name", "region", "_Encoding", "utf-8");
    quantities.forEach(quantity -> quantity.define(file, "time region", " area: mean"));
    quantities.forEach(quantity -> file.attribute(quantity.name(), "coordinates", "region"));
    file.create();
    file.write("region", names);
  }

  void add(StepSummary summary) {
    int index = time.add(summary.getStep(), summary.getInvalidColumns() == 0);
    for (OutputVariable quantity : quantities) {
      double[] means =
          names.stream()
              .mapToDouble(r -> Statuses.mean(summary.getMeans(), quantity.name(), r))
              .toArray();
      file.write(quantity.name(), index, means);
    }
  }

  void add(Window window, GridFields frame) {
    int index = time.add(window, frame.steps(), frame.complete());
    for (OutputVariable quantity : quantities) {
      file.write(quantity.name(), index, quantity.areaMeans(frame, regions));
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
