package org.msebudget.cli.exec;

import java.util.Map;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/**
 * Takes a model's steps once the pipeline has failed, so that the model neither waits nor stops.
 */
final class DiscardingShim implements Shim, Run {
  @Override
  public Run open(RunSettings settings, Patch patch) {
    return this;
  }

  @Override
  public void snapshot(long step, int boundary, Map<Field, double[]> state) {}

  @Override
  public void fluxes(long step, Map<Flux, double[]> fluxes) {}

  @Override
  public void namedFluxes(long step, Map<String, double[]> fluxes) {}

  @Override
  public void closeAfter(long steps) {}

  @Override
  public void close() {}
}
