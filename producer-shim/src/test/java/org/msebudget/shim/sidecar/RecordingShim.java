package org.msebudget.shim.sidecar;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;
import org.msebudget.shim.publish.Delivery;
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
  RunSpec spec;
  Patch patch;

  /** Takes those who ask to hear when a step is sent, and by default tells them at once. */
  Consumer<Consumer<RuntimeException>> delivery = sent -> sent.accept(null);

  @Override
  public Run open(RunSettings settings, Patch patch) {
    events.add("open");
    spec = settings.spec(patch);
    this.patch = patch;
    return new Recorded();
  }

  @Override
  public void close() {}

  private final class Recorded implements Run, HaloWatch, Delivery {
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
      throw new AssertionError("the sidecar names its fluxes");
    }

    @Override
    public void namedFluxes(long step, Map<String, double[]> fluxes) {
      events.add("fluxes " + step);
      fluxes.forEach((name, values) -> arrays.put(name, values.clone()));
    }

    @Override
    public void whenSent(Consumer<RuntimeException> sent) {
      delivery.accept(sent);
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
