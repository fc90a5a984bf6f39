package org.msebudget.archive.export;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.archive.results.StepVariance;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Statuses;

/**
 * A file of area means and the budget of MSE variance, on (time, region). A file of windows takes
 * all its windows, and then the summaries of the steps, which hold the variance.
 */
final class AreaFile implements AutoCloseable {
  private final NetcdfOutput file;
  private final TimeAxis time;
  private final List<OutputVariable> quantities;
  private final List<OutputVariable> ofVariance;
  private final List<String> names;
  private final Regions regions;
  private final Optional<WindowVariances> windows;

  /** Without a period, a file of steps. */
  AreaFile(Path path, RunResults run, Optional<Period> period) {
    quantities = OutputVariable.of(run, period);
    ofVariance = OutputVariable.means(run.spec(), new StepVariance(run.spec()).terms());
    names = run.spec().regions();
    regions = run.geography().regions();
    windows = period.map(p -> new WindowVariances(run.spec().timeline(), p, this::writeVariance));
    file = new NetcdfOutput(path);
    Provenance.describe(file, run, "area means of " + Export.title(period));
    time = new TimeAxis(file, run, period);
    RegionAxis axis = new RegionAxis(file, names);
    quantities.forEach(quantity -> quantity.define(file, time, "region", " area: mean"));
    ofVariance.forEach(quantity -> quantity.define(file, time, "region", ""));
    quantities.forEach(quantity -> axis.link(quantity.name()));
    ofVariance.forEach(quantity -> axis.link(quantity.name()));
    file.create();
    axis.write();
  }

  void add(StepSummary summary) {
    if (windows.isPresent()) {
      windows.get().add(summary);
      return;
    }
    int index = time.add(summary.getStep(), summary.getInvalidColumns() == 0);
    for (OutputVariable quantity : quantities) {
      double[] means =
          names.stream()
              .mapToDouble(r -> Statuses.mean(summary.getMeans(), quantity.name(), r))
              .toArray();
      file.write(quantity.name(), index, means);
    }
    writeVariance(StepVariance.values(summary), index);
  }

  void add(Window window, GridFields frame) {
    int index = time.add(window, frame.steps(), frame.complete());
    for (OutputVariable quantity : quantities) {
      file.write(quantity.name(), index, quantity.areaMeans(frame, regions));
    }
    windows.orElseThrow().expect(window, index, frame.steps(), frame.complete());
  }

  private void writeVariance(double[] known, int index) {
    for (int t = 0; t < ofVariance.size(); t++) {
      int first = t * names.size();
      double[] values = new double[names.size()];
      Arrays.setAll(values, r -> first + r < known.length ? known[first + r] : Double.NaN);
      file.write(ofVariance.get(t).name(), index, values);
    }
  }

  @Override
  public void close() {
    try (file) {
      windows.ifPresent(WindowVariances::finish);
    }
  }
}
