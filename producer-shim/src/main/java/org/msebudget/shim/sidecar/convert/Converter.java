package org.msebudget.shim.sidecar.convert;

import static org.msebudget.core.Lookup.get;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Run;
import org.msebudget.shim.Tendencies;
import org.msebudget.shim.publish.HaloWatch;
import org.msebudget.shim.sidecar.wire.HostArray;

/** Converts the calls of one patch, in buffers that it keeps, and passes them to its run. */
public final class Converter {
  private final RunSpec spec;
  private final Conventions host;
  private final FluxUnits fluxUnits;
  private final HostLayout storage;
  private final Run run;
  private final @Nullable Tendencies builder;
  private final @Nullable Exner exner;
  private final PrecisionWatch precision;
  private final Map<Field, double[]> buffers = new EnumMap<>(Field.class);
  private final Map<String, double[]> fluxes = new LinkedHashMap<>();
  private final double[] oneSpecies;

  /** Takes a builder of the run's boundaries if the host has declared tendencies. */
  public Converter(
      RunSpec spec,
      Conventions host,
      FluxUnits fluxUnits,
      Run run,
      @Nullable Tendencies builder,
      Consumer<String> warnings) {
    this.spec = spec;
    this.host = host;
    this.fluxUnits = fluxUnits;
    this.run = run;
    this.builder = builder;
    storage = host.storage();
    precision = new PrecisionWatch(spec.schemes().boundaries(), warnings);
    int values = storage.cells() * spec.levels().count();
    spec.fields()
        .forEach(f -> buffers.put(f, new double[f == Field.PS ? storage.cells() : values]));
    spec.fluxNames().forEach(name -> fluxes.put(name, new double[storage.columns()]));
    oneSpecies = new double[host.species().phases().isEmpty() ? 0 : values];
    double kappa = spec.constants().rd() / spec.constants().cp();
    exner =
        host.units().thetaReferencePa().stream()
            .mapToObj(reference -> new Exner(spec.levels(), reference, kappa, storage.cells()))
            .findAny()
            .orElse(null);
  }

  /** About the heap that a converter and its run will take. */
  public static long heapBytes(RunSpec spec, Conventions host) {
    long copies = host.tendencies().map(form -> form == Tendencies.Form.EACH ? 2 : 3).orElse(1);
    long fields = copies * spec.fields().size() + (host.species().phases().isEmpty() ? 0 : 1);
    long maps = 16L * spec.schemes().boundaries() + 2L * spec.fluxNames().size();
    return host.storage().cells() * (fields * spec.levels().count() + maps) * Double.BYTES;
  }

  /** Takes the blocks of each array, by name. */
  public void snapshot(long step, int boundary, Map<String, List<HostArray>> arrays) {
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    for (Field field : spec.fields()) {
      List<String> names = host.species().of(field);
      if (spec.fieldsAt(boundary).contains(field) || names.stream().anyMatch(arrays::containsKey)) {
        requireGiven(names, arrays);
        state.put(field, read(field, step, boundary, arrays));
      }
    }
    get(arrays, Field.T.label()).forEach(host::requirePrecision);
    if (host.assumesDoublePrecision()) {
      precision.see(get(state, Field.T));
    }
    if (exner != null) {
      exner.toTemperature(get(state, Field.T), get(state, Field.PS));
    }
    if (builder == null) {
      run.snapshot(step, boundary, state);
    } else {
      builder.snapshot(step, boundary, state);
    }
  }

  public void tendencies(long step, int scheme, Map<String, List<HostArray>> arrays) {
    if (builder == null) {
      throw Option.TENDENCIES.refusal(
          "must say whether a call has each scheme's own (each) or a running_sum");
    }
    Map<Field, double[]> rates = new EnumMap<>(Field.class);
    for (Field field : spec.fields()) {
      List<String> names = host.species().of(field);
      if (names.stream().anyMatch(arrays::containsKey)) {
        if (host.tendencies().orElseThrow() == Tendencies.Form.RUNNING_SUM) {
          requireGiven(names, arrays);
        }
        rates.put(field, read(field, step, scheme, arrays));
      }
    }
    if (exner != null && rates.containsKey(Field.PS)) {
      throw new BadInputException(
          "with the option theta, a scheme that changes ps needs a snapshot");
    }
    if (exner != null && rates.containsKey(Field.T)) {
      // The buffer still holds the last snapshot's pressure.
      exner.toTemperature(get(rates, Field.T), get(buffers, Field.PS));
    }
    builder.add(step, scheme, rates);
  }

  public void fluxes(long step, Map<String, List<HostArray>> arrays) {
    requireGiven(spec.fluxNames(), arrays);
    fluxes.forEach((name, buffer) -> storage.readFlux(get(arrays, name), buffer));
    fluxes.forEach(fluxUnits::convert);
    run.namedFluxes(step, fluxes);
  }

  private static void requireGiven(List<String> names, Map<String, List<HostArray>> arrays) {
    List<String> absent = names.stream().filter(name -> !arrays.containsKey(name)).toList();
    if (!absent.isEmpty()) {
      throw new BadInputException(
          Text.list(absent)
              + (absent.size() == 1
                  ? " is needed here, and was not given"
                  : " are needed here, and were not given"));
    }
  }

  /** The sum of a field's species, in SI units. */
  private double[] read(Field field, long step, int boundary, Map<String, List<HostArray>> arrays) {
    double[] sum = get(buffers, field);
    boolean halo = host.reach(spec, boundary).anyMatch(b -> readsHalo(field, b));
    HostLayout.RimWatch watch =
        (part, sides) -> {
          if (run instanceof HaloWatch seams) {
            seams.watchHalo(step, boundary, field.label() + part, sum, sides);
          }
        };
    List<String> names = host.species().of(field).stream().filter(arrays::containsKey).toList();
    storage.readField(get(arrays, names.get(0)), field, halo, watch, sum);
    for (String name : names.subList(1, names.size())) {
      storage.readField(get(arrays, name), field, halo, watch, oneSpecies);
      for (int n = 0; n < sum.length; n++) {
        sum[n] += oneSpecies[n];
      }
    }
    double factor = host.units().factor(field);
    for (int n = 0; factor != 1 && n < sum.length; n++) {
      sum[n] *= factor;
    }
    return sum;
  }

  private boolean readsHalo(Field field, int boundary) {
    return (field == Field.U || field == Field.V)
        ? spec.comparesAt(boundary)
        : spec.readsNeighbours(boundary) && spec.differentiates(field);
  }
}
