package org.msebudget.shim.sidecar.convert;

import static org.msebudget.core.Lookup.get;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Run;
import org.msebudget.shim.publish.HaloWatch;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.Shape;

/** Converts the calls of one patch, in buffers that it keeps, and passes them to its run. */
public final class Converter {
  private record Use(String array, int call) {}

  private record Known(Shape shape, Gather gather) {}

  private final RunSpec spec;
  private final Conventions host;
  private final HostLayout storage;
  private final Map<Field, double[]> buffers = new EnumMap<>(Field.class);
  private final Map<Flux, double[]> fluxes = new EnumMap<>(Flux.class);
  private final Map<Use, Known> gathers = new HashMap<>();
  private final @Nullable Exner exner;

  public Converter(RunSpec spec, Conventions host) {
    this.spec = spec;
    this.host = host;
    storage = host.storage();
    spec.fields().forEach(field -> buffers.put(field, new double[storage.cells() * layers(field)]));
    spec.fluxes().forEach(flux -> fluxes.put(flux, new double[storage.owned().size()]));
    double kappa = spec.constants().rd() / spec.constants().cp();
    exner =
        host.units().thetaReferencePa().stream()
            .mapToObj(reference -> new Exner(spec.levels(), reference, kappa, storage.cells()))
            .findAny()
            .orElse(null);
  }

  /** About the heap that a converter and its run will take. */
  public static long heapBytes(RunSpec spec, Conventions host) {
    long integrals = 16L * spec.schemes().boundaries();
    return host.storage().cells()
        * ((long) spec.fields().size() * spec.levels().count() + integrals)
        * Double.BYTES;
  }

  private int layers(Field field) {
    return field == Field.PS ? 1 : spec.levels().count();
  }

  /** Takes exactly the arrays that the boundary needs, by name. */
  public void snapshot(Run run, long step, int boundary, Map<String, HostArray> arrays) {
    host.requirePrecision(get(arrays, Field.T.label()));
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    for (Field field : spec.fieldsAt(boundary)) {
      HostArray array = get(arrays, field.label());
      double[] buffer = get(buffers, field);
      Gather gather =
          gather(array, boundary, layers(field), host.stagger(field), readsHalo(field, boundary));
      if (run instanceof HaloWatch watch) {
        gather.showHalo(
            array,
            buffer,
            (part, sides) -> watch.watchHalo(step, boundary, field.label() + part, buffer, sides));
      }
      state.put(field, gather.into(buffer, array, host.units().factor(field)));
    }
    if (exner != null) {
      exner.toTemperature(get(state, Field.T), get(state, Field.PS));
    }
    run.snapshot(step, boundary, state);
  }

  public void fluxes(Run run, long step, Map<String, HostArray> arrays) {
    fluxes.forEach(
        (flux, buffer) -> {
          HostArray array = get(arrays, flux.label());
          gather(array, spec.schemes().boundaries(), 1, Stagger.CENTRE, false)
              .into(buffer, array, 1);
        });
    run.fluxes(step, fluxes);
  }

  private boolean readsHalo(Field field, int boundary) {
    return switch (field) {
      case T, QV, QI, QL, PS, DP -> spec.readsNeighbours(boundary) && spec.differentiates(field);
      case U, V -> spec.comparesAt(boundary);
      case OMEGA -> false;
    };
  }

  private Gather gather(HostArray array, int call, int layers, Stagger stagger, boolean halo) {
    Shape shape = array.shape();
    Use use = new Use(shape.name(), call);
    Known known = gathers.get(use);
    if (known == null || !known.shape.equals(shape)) {
      int margin = call < spec.schemes().boundaries() ? storage.margin() : 0;
      known = new Known(shape, storage.gather(shape, layers, stagger, margin, halo));
      gathers.put(use, known);
    }
    return known.gather;
  }
}
