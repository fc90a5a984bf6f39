package org.msebudget.cli.disk;

import org.msebudget.cli.bench.Workload;
import org.msebudget.shim.Run;
import org.msebudget.shim.Shim;

/** A run of SPEEDY's columns with few layers: much for the broker, and little to compute. */
final class LargeRun implements AutoCloseable {
  /** Fewer than the bytes of input in a step. */
  static final long STEP_BYTES = 1_600_000;

  private final Workload model = new Workload(96, 48, 3);
  private final Run run;

  LargeRun(Shim shim, String id) {
    run = shim.open(model.settings(id), model.patch());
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
