package org.msebudget.shim.sidecar;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;
import org.msebudget.shim.publish.HaloWatch;

/** Keeps what the sidecar hands to the Java API. */
final class RecordingShim implements Shim {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Watched(String name, double[] values, Set<HaloWatch.Side> read) {}

  final List<String> events = new CopyOnWriteArrayList<>();
  final List<Watched> watched = new ArrayList<>();

  /** The latest values of each field and flux. */
  final Map<String, double[]> arrays = new HashMap<>();

  RuntimeException failure;

  @Override
  public Run open(RunSettings settings, Patch patch) {
    events.add("open");
    return new Recorded();
  }

  @Override
  public void close() {}

  private final class Recorded implements Run, HaloWatch {
    @Override
    public void snapshot(long step, int boundary, Map<Field, double[]> state) {
      if (failure != null) {
        throw failure;
      }
      events.add("snapshot " + step + " " + boundary);
      state.forEach((field, values) -> arrays.put(field.label(), values.clone()));
    }

    @Override
    public void fluxes(long step, Map<Flux, double[]> fluxes) {
      events.add("fluxes " + step);
      fluxes.forEach((flux, values) -> arrays.put(flux.label(), values.clone()));
    }

    @Override
    public void watchHalo(long step, int boundary, String name, double[] values, Set<Side> read) {
      watched.add(new Watched(name, values.clone(), read));
    }

    @Override
    public void close() {
      closeAfter(0);
    }

    @Override
    public void closeAfter(long steps) {
      events.add("close " + steps);
    }
  }
}
