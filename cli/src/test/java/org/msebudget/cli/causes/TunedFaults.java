package org.msebudget.cli.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.msebudget.avro.RunDescription;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.FluxKind;

/** The faults that the diagnosis was tuned on: each kind once, and two that have no name. */
final class TunedFaults {
  static final List<Fault> ALL =
      List.of(
          Fault.valued("cp", "cp", p -> declare(p, p.constants.cp(), RunDescription::setCp, 1)),
          Fault.valued("lv", "lv", p -> declare(p, p.constants.lv(), RunDescription::setLv, 1)),
          Fault.valued("lf", "lf", p -> declare(p, p.constants.lf(), RunDescription::setLf, 5))
              .given(TunedFaults::snows),
          Fault.valued("time step", "scale", TunedFaults::otherStep),
          Fault.valued("flux times a factor", "flux_scale", TunedFaults::scaleFlux),
          Fault.of("flux of another step", "flux_late", TunedFaults::delay),
          Fault.of("flux upside down", "flux_flipped", TunedFaults::flip)
              .given(model -> model.spec.grid().rows() > 1),
          Fault.of("early snapshot", "wrong_scheme", TunedFaults::snapshotEarly),
          Fault.of("friction", "friction", TunedFaults::brake),
          Fault.of("warm rain", "water_enthalpy", TunedFaults::warmRain),
          Fault.valued("moist cp", "heat_capacity", TunedFaults::moistCp),
          Fault.of("moist mass", "moist_mass", TunedFaults::moistMass),
          Fault.of("Exner", "exner", p -> p.scale(p.with(FluxKind.RAD), Field.T, p::exner)),
          Fault.of("constant volume", "constant_volume", TunedFaults::constantVolume),
          Fault.of("sublimation", "sublimation", TunedFaults::sublimate),
          Fault.of("swapped", "swapped", TunedFaults::swap),
          Fault.of("dew", "clipping", TunedFaults::dew),
          Fault.of(
              "lowest layer",
              "layer_skipped",
              p -> p.scale(p.with(FluxKind.RAD), Field.T, c -> c.isLowest() ? 0 : 1)),
          Fault.of("32 bits", "rounding", TunedFaults::round),
          Fault.of("noise", Cause.UNKNOWN, TunedFaults::noise),
          Fault.of("patch of heating", Cause.UNKNOWN, TunedFaults::patch));

  private TunedFaults() {}

  private static boolean snows(ModelOutput model) {
    return Arrays.stream(model.fluxes.get(0).getOrDefault("prsn", new double[0]))
        .anyMatch(x -> x > 1e-6);
  }

  private static double declare(
      Planting p, double right, BiConsumer<RunDescription, Double> set, double times) {
    double wrong = right * p.off(1e-3 * times, 0.1 * times);
    p.model.declare(run -> set.accept(run, wrong));
    return right;
  }

  private static double otherStep(Planting p) {
    double factor = p.random.nextInt(3) == 0 ? 2 : p.off(1e-3, 0.1);
    p.model.declare(run -> run.setStepSeconds(run.getStepSeconds() / factor));
    return factor;
  }

  private static double scaleFlux(Planting p) {
    double factor = p.pick(List.of(-1.0, 2.0, 1000.0, p.size(1.01, 3), p.size(0.3, 0.99)));
    String flux = p.anyFlux();
    p.report(flux, cell -> factor * cell.flux(flux));
    return 1 / factor;
  }

  /** Drops the step at one end, which has no neighbour to take its flux from. */
  private static void delay(Planting p) {
    String flux = p.anyFlux();
    boolean late = p.random.nextBoolean();
    List<double[]> values = p.model.fluxes.stream().map(step -> step.get(flux)).toList();
    p.model.fluxes.remove(late ? 0 : values.size() - 1);
    p.model.states.remove(late ? 0 : values.size() - 1);
    p.report(flux, cell -> values.get(late ? cell.step() : cell.step() + 1)[cell.column()]);
  }

  private static void flip(Planting p) {
    String flux = p.anyFlux();
    int cols = p.model.spec.grid().cols();
    int rows = p.model.spec.grid().rows();
    p.report(
        flux,
        c ->
            p.model.fluxes.get(c.step())
                .get(flux)[(rows - 1 - c.column() / cols) * cols + c.column() % cols]);
  }

  /** The snapshot after a scheme with fluxes, other than the last physics, is taken before it. */
  private static void snapshotEarly(Planting p) {
    List<Integer> schemes = new ArrayList<>(p.schemes(scheme -> !scheme.fluxes().isEmpty()));
    schemes.removeIf(n -> n == p.model.spec.schemes().beforeCore() - 1);
    int n = p.pick(schemes);
    p.model.states.forEach(step -> step.set(n + 1, new EnumMap<>(step.get(n))));
  }

  /** A scheme slows the wind, and heats the air with all the kinetic energy that it has taken. */
  private static void brake(Planting p) {
    int scheme =
        p.pick(
            p.schemes(
                one ->
                    one.fluxes().stream()
                        .noneMatch(f -> f.kind() == FluxKind.HEAT && f.sign() > 0)));
    double most = p.size(1e-3, 1e-2);
    for (Field wind : List.of(Field.U, Field.V)) {
      p.add(scheme, wind, c -> -most * p.random.nextDouble() * c.before(wind));
      p.add(
          scheme,
          Field.T,
          c -> -c.change(wind) * (c.before(wind) + c.change(wind) / 2) / p.constants.cp());
    }
  }

  private static void warmRain(Planting p) {
    int scheme = p.with(FluxKind.PR);
    String rain =
        p.model.spec.schemes().all().get(scheme).fluxes().stream()
            .filter(f -> f.kind() == FluxKind.PR)
            .findFirst()
            .orElseThrow()
            .name();
    double capacity = p.size(1000, 4200);
    p.heat(scheme, c -> -capacity * c.flux(rain) * (c.before(Field.T) - 273.15));
  }

  private static double moistCp(Planting p) {
    double vapour = p.size(1800, 1900);
    double cp = p.constants.cp();
    p.scale(p.with(FluxKind.RAD), Field.T, c -> cp / (cp + (vapour - cp) * c.before(Field.QV)));
    return vapour;
  }

  private static void moistMass(Planting p) {
    for (Field field : List.of(Field.T, Field.QV)) {
      p.scale(p.with(FluxKind.HFLS), field, c -> 1 / (1 + c.before(Field.QV)));
    }
  }

  private static void constantVolume(Planting p) {
    p.scale(
        p.with(FluxKind.PR),
        Field.T,
        c -> p.constants.cp() / (p.constants.cp() - p.constants.rd()));
  }

  private static void sublimate(Planting p) {
    int every = 2 + p.random.nextInt(6);
    long[] frozen = p.random.longs(p.model.zs.length, 0, every).toArray();
    p.report(
        "hfls",
        c ->
            c.flux("hfls")
                * (frozen[c.column()] == 0 ? 1 + p.constants.lf() / p.constants.lv() : 1));
  }

  private static void swap(Planting p) {
    p.model.fluxes.forEach(step -> step.put("hfls", step.put("hfss", step.get("hfls"))));
  }

  /** Where the sensible heat flux is downward, the scheme puts that heat back. */
  private static void dew(Planting p) {
    p.heat(p.with(FluxKind.HFSS), c -> Math.max(0, -c.flux("hfss")));
  }

  private static void round(Planting p) {
    for (List<Map<Field, double[]>> step : p.model.states) {
      for (Map<Field, double[]> state : step) {
        for (Field field : List.of(Field.T, Field.QV)) {
          state.compute(
              field, (key, values) -> Arrays.stream(values).map(x -> (float) x).toArray());
        }
      }
    }
  }

  private static void noise(Planting p) {
    double watts = p.size(0.3, 30);
    p.heat(p.anyPhysics(), cell -> watts * p.random.nextGaussian());
  }

  private static void patch(Planting p) {
    double watts = p.size(0.1, 30);
    int width = (int) p.size(8, p.model.zs.length / 2.0);
    int first = p.random.nextInt(p.model.zs.length - width);
    p.heat(p.anyPhysics(), c -> c.column() >= first && c.column() < first + width ? watts : 0);
  }
}
