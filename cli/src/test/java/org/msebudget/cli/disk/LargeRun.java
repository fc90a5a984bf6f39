package org.msebudget.cli.disk;

import org.msebudget.cli.bench.Workload;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/** A run of SPEEDY's columns with few layers: much for the broker, and little to compute. */
public final class LargeRun implements AutoCloseable {
  /** Fewer than the bytes of input in a step. */
  static final long STEP_BYTES = 1_200_000;

  private final Workload model;
  private final Run run;

  LargeRun(Shim shim, String id) {
    this(shim, id, 96, 48, 1800);
  }

  LargeRun(Shim shim, String id, int cols, int rows, int stepSeconds) {
    model = new Workload(cols, rows, 3);
    run =
        shim.open(
            settings(model, id).time("standard", "2000-01-01", stepSeconds),
            Patch.wholeGrid(model.surfaceAltitude()));
  }

  public static RunSettings settings(Workload model, String id) {
    RunSpec spec = model.spec();
    return new RunSettings(id)
        .grid(spec.grid().latitudes(), spec.grid().longitudes())
        .levels(spec.levels().ak(), spec.levels().bk())
        .time("standard", "2000-01-01", spec.timeline().stepSeconds())
        .fields(Field.QI)
        .fluxes(spec.fluxes().toArray(Flux[]::new));
  }

  void steps(int count) {
    for (int n = 0; n < count; n++) {
      long step = model.advance();
      for (int boundary = 0; boundary <= Workload.SCHEMES; boundary++) {
        run.snapshot(step, boundary, model.state(boundary));
      }
      run.fluxes(step, model.fluxes());
    }
  }

  @Override
  public void close() {
    run.close();
  }
}
