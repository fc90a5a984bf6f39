package org.msebudget.shim.sidecar.convert;

import static org.msebudget.core.Lookup.get;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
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
  private final Theta.@Nullable Factors theta;
  private final Map<Field, double[]> heights;
  private final PrecisionWatch precision;
  private final Map<Field, double[]> buffers = new EnumMap<>(Field.class);
  private final Map<String, double[]> fluxes = new LinkedHashMap<>();
  private final double[] oneSpecies;
  private final double[] withLid;

  /** Takes a builder of the run's boundaries if the host has declared tendencies. */
  public Converter(
      RunSpec spec,
      Conventions host,
      FluxUnits fluxUnits,
      Map<Field, double[]> heights,
      Run run,
      @Nullable Tendencies builder,
      Consumer<String> warnings) {
    this.spec = spec;
    this.host = host;
    this.fluxUnits = fluxUnits;
    this.heights = heights;
    this.run = run;
    this.builder = builder;
    storage = host.storage();
    precision = new PrecisionWatch(spec.schemes().boundaries(), warnings);
    int values = storage.cells() * spec.levels().count();
    spec.fields().stream()
        .filter(f -> !heights.containsKey(f))
        .forEach(f -> buffers.put(f, new double[storage.cells() * spec.layers(f)]));
    spec.fluxNames().forEach(name -> fluxes.put(name, new double[storage.columns()]));
    oneSpecies = new double[host.species().phases().isEmpty() ? 0 : values];
    withLid = new double[spec.fields().contains(Field.WI) ? values + storage.cells() : 0];
    theta = host.theta().map(given -> given.new Factors(spec, storage.cells())).orElse(null);
  }

  /** About the heap that a converter and its run will take. */
  public static long heapBytes(RunSpec spec, Conventions host) {
    long copies = host.tendencies().map(form -> form == Tendencies.Form.EACH ? 2 : 3).orElse(1);
    long fields =
        copies * spec.fields().size()
            + Stream.of(
                    !host.species().phases().isEmpty(),
                    host.theta().isPresent(),
                    spec.fields().contains(Field.WI))
                .filter(needed -> needed)
                .count();
    long maps = 16L * spec.schemes().boundaries() + 2L * spec.fluxNames().size();
    return host.storage().cells() * (fields * spec.levels().count() + maps) * Double.BYTES;
  }

  /** Takes the blocks of each array, by name. */
  public void snapshot(long step, int boundary, Map<String, List<HostArray>> arrays) {
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    for (Field field : buffers.keySet()) {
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
    state.putAll(heights);
    turnWinds(state);
    if (theta != null) {
      boolean halo = host.reach(spec, boundary).anyMatch(b -> readsHalo(Field.T, b));
      theta.toTemperature(
          state,
          (name, buffer) -> {
            requireGiven(List.of(name), arrays);
            storage.readField(get(arrays, name), Field.T, halo, (part, sides) -> {}, buffer);
          });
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
    for (Field field : buffers.keySet()) {
      List<String> names = host.species().of(field);
      if (names.stream().anyMatch(arrays::containsKey)) {
        if (host.tendencies().orElseThrow() == Tendencies.Form.RUNNING_SUM) {
          requireGiven(names, arrays);
        }
        rates.put(field, read(field, step, scheme, arrays));
      }
    }
    turnWinds(rates);
    if (theta != null) {
      theta.toTemperatureRate(rates);
    }
    builder.add(step, scheme, rates);
  }

  private void turnWinds(Map<Field, double[]> fields) {
    double[] u = fields.get(Field.U);
    double[] v = fields.get(Field.V);
    if (host.turn().isPresent() && (u != null || v != null)) {
      if (u == null || v == null) {
        throw Option.SINALPHA.refusal("turns u and v together, so a call needs both or neither");
      }
      host.turn().get().apply(u, v);
    }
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
    storage.readField(
        get(arrays, names.get(0)), field, halo, watch, field == Field.WI ? withLid : sum);
    if (field == Field.WI) {
      System.arraycopy(withLid, storage.cells(), sum, 0, sum.length);
    }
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
    return (spec.readsNeighbours(boundary) && spec.differentiates(field))
        || (spec.comparesAt(boundary) && (field == Field.U || field == Field.V));
  }
}
