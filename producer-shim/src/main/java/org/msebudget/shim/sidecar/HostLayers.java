package org.msebudget.shim.sidecar;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.LayerHeights;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.sidecar.convert.Conventions;
import org.msebudget.shim.sidecar.convert.HostLayout;
import org.msebudget.shim.sidecar.wire.HostOptions;

/**
 * The options that give a run its layers, and what follows from them for one rank.
 *
 * @param zs its surface altitude, with the halo of the Java API's state
 * @param heights the fields that are the same in every snapshot, and so are given only once
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HostLayers(double[] zs, Map<Field, double[]> heights) {
  static HostLayers declare(HostOptions options, RunSettings settings, Conventions host) {
    HostLayout storage = host.storage();
    if (options.is(Option.VERTICAL, "pressure")) {
      options.forbid(
          "the option vertical is not set to anelastic or height",
          Option.Z,
          Option.ZI,
          Option.RHO,
          Option.RHOI);
      declarePressures(options, settings, host);
      return new HostLayers(storage.fixed(options.array(Option.ZS), 1), Map.of());
    }
    options.forbid("the layers are heights", Option.AK, Option.BK, Option.PTOP, Option.LAYERS);
    if (options.is(Option.VERTICAL, "height")) {
      return declareHeights(options, settings, storage);
    }
    options.forbid("anelastic layers are flat", Option.ZS);
    settings.anelastic(
        profile(options, Option.Z, 1, storage),
        profile(options, Option.ZI, 1, storage),
        profile(options, Option.RHO, 1, storage),
        options.has(Option.RHOI) ? profile(options, Option.RHOI, 1, storage) : null);
    return new HostLayers(new double[storage.cells()], Map.of());
  }

  private static HostLayers declareHeights(
      HostOptions options, RunSettings settings, HostLayout storage) {
    options.forbid("on heights every snapshot has its own rho", Option.RHO, Option.RHOI);
    double[] z = byCell(options, Option.Z, storage);
    double[] zi = byCell(options, Option.ZI, storage);
    int layers = z.length / storage.cells();
    if (zi.length != z.length + storage.cells()) {
      throw Option.ZI.refusal(
          "must have " + (layers + 1) + " interfaces, since z has " + layers + " layers");
    }
    settings.heights(layers);
    Optional<double[]> zs =
        options.has(Option.ZS)
            ? Optional.of(storage.fixed(options.array(Option.ZS), 1))
            : Optional.empty();
    Map<Field, double[]> heights = LayerHeights.fields(z, zi, storage::place);
    return new HostLayers(LayerHeights.ground(zi, storage.cells(), zs, storage::place), heights);
  }

  /** Over flat ground one profile serves for every column. */
  private static double[] byCell(HostOptions options, Option option, HostLayout storage) {
    return options
        .shape(option)
        .filter(shape -> shape.count() != shape.first())
        .map(shape -> storage.fixed(options.array(option), storage.layers(shape)))
        .orElseGet(
            () -> LayerHeights.spread(profile(options, option, 1, storage), storage.cells()));
  }

  private static void declarePressures(
      HostOptions options, RunSettings settings, Conventions host) {
    if (options.has(Option.LAYERS) || options.has(Option.PTOP)) {
      options.forbid("layer mass comes from dp", Option.AK, Option.BK);
      int[] counts = options.integers(Option.LAYERS, 2, Limits.LEVELS);
      if (counts.length != 1) {
        throw Option.LAYERS.refusal("must be one integer");
      }
      settings.layers(counts[0], host.units().pascals() * options.get(Option.PTOP).number());
      return;
    }
    if (!options.has(Option.AK)) {
      throw new BadInputException(
          "the run needs the options ak and bk; or layers and ptop, with dp in each snapshot; or"
              + " vertical set to anelastic or height");
    }
    double[] ak = profile(options, Option.AK, host.units().pascals(), host.storage());
    double[] bk = profile(options, Option.BK, 1, host.storage());
    try {
      settings.levels(ak, bk);
    } catch (BadInputException e) {
      throw new BadInputException(
          e.getMessage() + " (the options levels and pressure_units say how they are read)", e);
    }
  }

  /** A value for each layer or interface, from the top. */
  private static double[] profile(
      HostOptions options, Option option, double factor, HostLayout storage) {
    double[] values = options.numbers(option, Limits.AXIS);
    return IntStream.range(0, values.length)
        .mapToDouble(n -> factor * values[storage.bottomFirst() ? values.length - 1 - n : n])
        .toArray();
  }
}
