package org.msebudget.cli.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.grid.Rectilinear;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.StepInput;

/** The faults that the causes are named for, and two that have no name. */
enum Fault {
  CP,
  LV,
  LF,
  SCALE,
  FLUX_SCALE,
  FLUX_LATE,
  FLUX_FLIPPED,
  WRONG_SCHEME,
  FRICTION,
  WATER_ENTHALPY,
  ROUNDING,
  NOISE,
  LOCAL_HEATING;

  /** The kind of cause that it should be given. */
  String kind() {
    return this == NOISE || this == LOCAL_HEATING ? Cause.UNKNOWN : name().toLowerCase(Locale.ROOT);
  }

  /** Whether a model has what the fault needs. */
  boolean fits(ModelOutput model) {
    return switch (this) {
      case LF ->
          model.spec.fluxes().contains(Flux.PRSN)
              && Arrays.stream(model.fluxes.get(0).get("prsn")).anyMatch(x -> x > 1e-6);
      case FLUX_FLIPPED -> model.spec.grid().domain() instanceof Rectilinear;
      case FRICTION -> model.spec.kineticEnergy();
      default -> true;
    };
  }

  /** Plants it at a random size and place, and returns the value that mends it, or NaN. */
  double plant(ModelOutput model, SplittableRandom random) {
    Constants c = model.spec.constants();
    double wrong = 1 + size(random, 1e-3, 0.1) * (random.nextBoolean() ? 1 : -1);
    switch (this) {
      case CP -> {
        model.declare(run -> run.setCp(c.cp() * wrong));
        return c.cp();
      }
      case LV -> {
        model.declare(run -> run.setLv(c.lv() * wrong));
        return c.lv();
      }
      case LF -> {
        model.declare(run -> run.setLf(c.lf() * (1 + 5 * (wrong - 1))));
        return c.lf();
      }
      case SCALE -> {
        double factor = random.nextInt(3) == 0 ? 2 : wrong;
        model.declare(run -> run.setStepSeconds(run.getStepSeconds() / factor));
        return factor;
      }
      case FLUX_SCALE -> {
        double factor =
            pick(
                random, List.of(-1.0, 2.0, 1000.0, size(random, 1.01, 3), size(random, 0.3, 0.99)));
        String flux = flux(model, random);
        model.fluxes.forEach(
            step -> step.put(flux, new ColumnValues(step.get(flux)).times(factor).values()));
        return 1 / factor;
      }
      case FLUX_LATE -> delay(model, flux(model, random), random.nextBoolean());
      case FLUX_FLIPPED -> flip(model, flux(model, random));
      case WRONG_SCHEME -> snapshotEarly(model, random);
      case FRICTION -> brake(model, physics(model, random), random);
      case WATER_ENTHALPY -> warmRain(model, size(random, 1000, 4200));
      case ROUNDING -> {
        for (int step = 0; step < model.rounded.size(); step++) {
          model.integrals.set(step, new ArrayList<>(model.rounded.get(step)));
        }
      }
      case NOISE -> {
        double watts = size(random, 0.3, 30);
        heat(model, physics(model, random), (step, column) -> watts * random.nextGaussian());
      }
      case LOCAL_HEATING -> {
        double watts = size(random, 0.1, 30);
        int width = (int) size(random, 8, model.zs.length / 2.0);
        int first = random.nextInt(model.zs.length - width);
        heat(
            model,
            physics(model, random),
            (step, column) -> column >= first && column < first + width ? watts : 0);
      }
    }
    return Double.NaN;
  }

  /** Even in its logarithm. */
  private static double size(SplittableRandom random, double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  private static <T> T pick(SplittableRandom random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String flux(ModelOutput model, SplittableRandom random) {
    return pick(
        random,
        Stream.of("hfls", "hfss", "rad", "lw", "pr")
            .filter(model.spec.fluxNames()::contains)
            .toList());
  }

  /** The place of a physics scheme in the step. */
  private static int physics(ModelOutput model, SplittableRandom random) {
    return random.nextInt(model.spec.schemes().beforeCore());
  }

  /** Drops the step at one end, which has no neighbour to take its flux from. */
  private static void delay(ModelOutput model, String flux, boolean late) {
    List<double[]> values = model.fluxes.stream().map(step -> step.get(flux)).toList();
    int dropped = late ? 0 : values.size() - 1;
    model.fluxes.remove(dropped);
    model.integrals.remove(dropped);
    model.rounded.remove(dropped);
    for (int step = 0; step < model.fluxes.size(); step++) {
      model.fluxes.get(step).put(flux, values.get(late ? step : step + 1));
    }
  }

  private static void flip(ModelOutput model, String flux) {
    int cols = model.spec.grid().cols();
    int rows = model.spec.grid().rows();
    int[] mirror =
        IntStream.range(0, rows * cols).map(n -> (rows - 1 - n / cols) * cols + n % cols).toArray();
    model.fluxes.forEach(
        step -> step.put(flux, new ColumnValues(step.get(flux)).select(mirror).values()));
  }

  /** The snapshot after a scheme with fluxes, other than the last physics, is taken before it. */
  private static void snapshotEarly(ModelOutput model, SplittableRandom random) {
    List<Scheme> schemes = model.spec.schemes().all();
    int n =
        pick(
            random,
            IntStream.range(0, model.spec.schemes().beforeCore() - 1)
                .filter(s -> !schemes.get(s).fluxes().isEmpty())
                .boxed()
                .toList());
    model.integrals.forEach(step -> step.set(n + 1, new HashMap<>(step.get(n))));
  }

  /**
   * A scheme heats the air with all the kinetic energy that it takes, and does not report that. One
   * that has no friction is given some.
   */
  private static void brake(ModelOutput model, int scheme, SplittableRandom random) {
    Optional<SchemeFlux> reported =
        model.spec.schemes().all().get(scheme).fluxes().stream()
            .filter(f -> f.kind() == FluxKind.HEAT && f.sign() > 0)
            .findAny();
    if (reported.isPresent()) {
      model.fluxes.forEach(step -> step.put(reported.get().name(), new double[model.zs.length]));
      return;
    }
    double most = size(random, 1e-3, 1e-2);
    for (int step = 0; step < model.integrals.size(); step++) {
      StepInput in = model.input(step);
      ColumnValues more =
          in.kineticEnergy(scheme)
              .times(new ColumnValues(random.doubles(model.zs.length, 0, most).toArray()));
      ColumnValues lost = in.kineticEnergy(scheme).minus(in.kineticEnergy(scheme + 1)).plus(more);
      model.add(step, scheme + 1, Integrals.KINETIC_ENERGY, more.times(-1));
      model.add(step, scheme + 1, "T", lost.times(1 / model.spec.constants().cp()));
    }
  }

  /** The first scheme that rains lets the rain take its warmth along. */
  private static void warmRain(ModelOutput model, double capacity) {
    Scheme rains =
        model.spec.schemes().all().stream()
            .filter(s -> s.fluxes().stream().anyMatch(f -> f.kind() == FluxKind.PR))
            .findFirst()
            .orElseThrow();
    List<double[]> rain =
        IntStream.range(0, model.integrals.size())
            .mapToObj(step -> model.input(step).total(rains, FluxKind.PR).values())
            .toList();
    heat(
        model,
        model.spec.schemes().all().indexOf(rains),
        (step, column) ->
            -capacity
                * rain.get(step)[column]
                * (model.integrals.get(step).get(0).get("lowest_T")[column] - 273.15));
  }

  private static void heat(
      ModelOutput model, int scheme, BiFunction<Integer, Integer, Double> watts) {
    double kelvinKilograms = model.spec.timeline().stepSeconds() / model.spec.constants().cp();
    for (int step = 0; step < model.integrals.size(); step++) {
      int number = step;
      double[] heating =
          IntStream.range(0, model.zs.length)
              .mapToDouble(column -> watts.apply(number, column))
              .toArray();
      model.add(step, scheme + 1, "T", new ColumnValues(heating).times(kelvinKilograms));
    }
  }
}
