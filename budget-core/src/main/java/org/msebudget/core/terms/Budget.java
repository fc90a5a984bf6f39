package org.msebudget.core.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.StaticEnergy;

/**
 * The process increment method of Inoue et al., for the columns of one tile and one step. A term
 * that the run or the step lacks the input for is left out, never set to 0.
 */
public final class Budget {
  private final RunSpec spec;
  private final StepInput in;
  private final List<Scheme> schemes;
  private final List<Term> terms = new ArrayList<>();
  private final Map<String, ColumnValues> all = new HashMap<>();
  private final Map<String, double[]> values = new LinkedHashMap<>();
  private final Map<String, double[]> earlierContents;
  private final Map<String, double[]> finalContents = new LinkedHashMap<>();

  /**
   * Computes every term. Stored sums find a term by its position, so a new one goes last.
   *
   * @param earlierContents {@link #finalContents} of the step before; empty if there was none
   */
  public Budget(StepInput in, Map<String, double[]> earlierContents) {
    this.in = in;
    this.earlierContents = earlierContents;
    spec = in.spec();
    schemes = spec.schemes().all();
    IntFunction<ColumnValues> mse = once(b -> in.energy(StaticEnergy.MSE, b));
    IntFunction<ColumnValues> dse = once(b -> in.energy(StaticEnergy.DSE, b));
    IntFunction<ColumnValues> water = once(in::water);
    IntFunction<ColumnValues> mass = once(b -> Laws.MASS.content(in, b));
    Optional<ColumnValues> pressureWork = pressureWork();
    ColumnValues massChange =
        in.rateAcross(Scheme::isDynamics, in::surfacePressure)
            .times(1 / spec.constants().gravity());

    increments(Subject.MSE, mse);
    transport(StaticEnergy.MSE, mse, pressureWork, massChange);
    increments(Subject.DSE, dse);
    transport(StaticEnergy.DSE, dse, pressureWork, massChange);
    pressureWork.ifPresent(work -> put(TermKind.PRESSURE_WORK.term(), work));
    dissipation();
    latentHeating();
    residual(leaks(Laws.ENERGY, mse));
    gap(Laws.ENERGY, mse);
    water(water);
    if (spec.kineticEnergy()) {
      increments(Subject.KINETIC, in::kineticEnergy);
    }
    if (spec.comparison().isPresent()) {
      Estimates.add(in, all, massChange, this::put);
    }
    leaks(Laws.WATER, water);
    gap(Laws.WATER, water);
    put(Laws.MASS.convergenceTerm(), in.rateAcross(Scheme::isDynamics, mass));
    leaks(Laws.MASS, mass);
    gap(Laws.MASS, mass);
    fixers(mse, dse, water, mass);
    totalEnergyTransport(mse);
    fluxes();
    put(TermKind.COLUMN_MSE.term(), middle(mse));
    put(TermKind.COLUMN_WATER.term(), middle(water));
    mixing(Laws.ENERGY, mse);
    dryMixing(dse);
    mixing(Laws.WATER, water);
    mixing(Laws.MASS, mass);
  }

  /** The terms that a run has, in the order of its records. */
  public static List<Term> terms(RunSpec spec) {
    List<Map<String, double[]>> nothing =
        Collections.nCopies(spec.schemes().boundaries(), Map.of());
    return List.copyOf(
        new Budget(new StepInput(spec, new double[0], nothing, Map.of()), Map.of()).terms);
  }

  /** Each term's values, by name. One that needs an integral that the step lacks is not there. */
  public Map<String, double[]> values() {
    return values;
  }

  /** The energy, water and mass of the columns at the step's last boundary, by the law's name. */
  public Map<String, double[]> finalContents() {
    return finalContents;
  }

  private IntFunction<ColumnValues> once(IntFunction<ColumnValues> atBoundary) {
    ColumnValues[] values = new ColumnValues[schemes.size() + 1];
    Arrays.setAll(values, atBoundary);
    return boundary -> values[boundary];
  }

  private void increments(Subject subject, IntFunction<ColumnValues> content) {
    put(TermKind.TENDENCY.of(subject), in.rate(content, 0, schemes.size()));
    for (Scheme scheme : schemes) {
      put(TermKind.INCREMENT.of(subject, scheme), in.rateAcross(scheme, content));
    }
  }

  /**
   * The paper's method. The states before and after the dynamics are differenced for the flux
   * convergence, and vertical advection is what remains of that.
   */
  private void transport(
      StaticEnergy x,
      IntFunction<ColumnValues> energy,
      Optional<ColumnValues> pressureWork,
      ColumnValues massChange) {
    boolean anelastic = spec.levels().vertical() == Vertical.ANELASTIC;
    if (pressureWork.isEmpty() && !anelastic) {
      return;
    }
    Subject subject = Subject.of(x);
    ColumnValues gained =
        in.rateAcross(Scheme::isDynamics, energy).minus(in.dissipationInDynamics());
    ColumnValues convergence = pressureWork.map(gained::minus).orElse(gained);
    put(TermKind.FLUX_CONVERGENCE.of(subject), convergence);
    if (!spec.gradients()) {
      return;
    }
    ColumnValues horizontal = in.aroundCore(Operator.HORIZONTAL_ADVECTION, x);
    ColumnValues mass = in.aroundCore(Operator.LOWEST_LAYER, x).times(massChange);
    put(TermKind.HORIZONTAL_ADVECTION.of(subject), horizontal);
    if (!anelastic) {
      put(TermKind.MASS_TERM.of(subject), mass);
    }
    put(TermKind.VERTICAL_ADVECTION.of(subject), convergence.minus(mass).minus(horizontal));
    spec.verticalWind()
        .ifPresent(
            wind ->
                put(
                    TermKind.DIRECT_VERTICAL_ADVECTION.of(
                        subject, "", wind == Field.OMEGA ? "omega" : "w"),
                    in.aroundCore(Operator.VERTICAL_ADVECTION, x)));
  }

  /** The model's own if it reports one; empty if there is none, or no gradient to take it from. */
  private Optional<ColumnValues> pressureWork() {
    if (spec.fluxes().contains(Flux.PRESSURE_WORK)) {
      return Optional.of(in.flux(Flux.PRESSURE_WORK).copy());
    }
    return spec.computesPressureWork()
        ? Optional.of(in.aroundCore(Integrals.PRESSURE_WORK))
        : Optional.empty();
  }

  /** What the mixing schemes add beyond their fluxes, they have brought from other columns. */
  private void mixing(ColumnLaw law, IntFunction<ColumnValues> content) {
    if (law.hasMixing(spec)) {
      ColumnSum sum = new ColumnSum(in.zero().values().length);
      spec.schemes()
          .mixing()
          .forEach(scheme -> sum.add(1, law.leak(in, scheme, in.rateAcross(scheme, content))));
      put(law.mixingTerm(), sum.total());
    }
  }

  /** Of a mixing scheme's fluxes, only those of heat, and the mass of its water, change DSE. */
  private void dryMixing(IntFunction<ColumnValues> dse) {
    if (Laws.ENERGY.hasMixing(spec)) {
      ColumnValues rest = in.rateAcross(Scheme::isMixing, dse);
      for (Scheme scheme : spec.schemes().mixing()) {
        for (FluxKind kind : List.of(FluxKind.HFSS, FluxKind.RAD, FluxKind.HEAT)) {
          rest = rest.minus(in.total(scheme, kind));
        }
        rest = rest.minus(EnergyLaw.ofWaterGained(in, in.waterGained(scheme)));
      }
      put(TermKind.MIXING.of(Subject.DSE), rest);
    }
  }

  /** The paper's appendix: with kinetic energy in it, the transport needs no gradient. */
  private void totalEnergyTransport(IntFunction<ColumnValues> mse) {
    if (IntStream.range(0, schemes.size())
        .filter(n -> schemes.get(n).isDynamics())
        .allMatch(n -> spec.hasKineticEnergyAt(n) && spec.hasKineticEnergyAt(n + 1))) {
      put(
          TermKind.TOTAL_CONVERGENCE.term(),
          in.rateAcross(Scheme::isDynamics, mse)
              .plus(in.rateAcross(Scheme::isDynamics, in::kineticEnergy)));
    }
  }

  private void dissipation() {
    if (spec.fluxes().contains(Flux.DISSIPATION)) {
      put(TermKind.DISSIPATION.term(), in.flux(Flux.DISSIPATION).copy());
    }
  }

  private void latentHeating() {
    if (spec.schemes().has(FluxKind.HFLS)
        && (spec.fluxes().contains(Flux.HFLS) || !spec.schemes().answersFor(Flux.HFLS))) {
      Constants c = spec.constants();
      ColumnValues moistening =
          in.rateAcross(Scheme::isPhysics, b -> in.content(b, Component.VAPOR));
      ColumnValues freezing =
          in.rateAcross(Scheme::isPhysics, b -> in.content(b, Component.ICE))
              .plus(in.total(FluxKind.PRSN));
      put(
          TermKind.LATENT_HEATING.term(),
          in.total(FluxKind.HFLS).plus(-c.lv(), moistening).plus(c.lf(), freezing));
    }
  }

  /** Puts each scheme's leak, and returns their sum. */
  private ColumnValues leaks(ColumnLaw law, IntFunction<ColumnValues> content) {
    ColumnSum sum = new ColumnSum(in.zero().values().length);
    for (Scheme scheme : law.judged(spec)) {
      ColumnValues leak = law.leak(in, scheme, in.rateAcross(scheme, content));
      put(law.leakTerm(scheme), leak);
      sum.add(1, leak);
    }
    return sum.total();
  }

  private void residual(ColumnValues sumOfLeaks) {
    if (schemes.stream()
        .filter(Scheme::isPhysics)
        .allMatch(scheme -> spec.lacking(scheme, Law.ENERGY).isEmpty())) {
      put(TermKind.RESIDUAL.term(), sumOfLeaks);
    }
  }

  private void gap(ColumnLaw law, IntFunction<ColumnValues> content) {
    double[] first = content.apply(0).values();
    double[] earlier = earlierContents.get(law.law().label());
    double[] gap = new double[first.length];
    for (int i = 0; earlier != null && i < gap.length; i++) {
      // A column that was NaN has been reported; it starts afresh, as on the first step.
      if (Double.isFinite(earlier[i])) {
        gap[i] = (first[i] - earlier[i]) * in.perSecond();
      }
    }
    put(law.gapTerm(), new ColumnValues(gap, content.apply(0).isAbsent()));
    finalContents.put(law.law().label(), content.apply(schemes.size()).values());
  }

  private void water(IntFunction<ColumnValues> water) {
    put(TermKind.TENDENCY.of(Subject.WATER), in.rate(water, 0, schemes.size()));
    put(Laws.WATER.convergenceTerm(), in.rateAcross(Scheme::isDynamics, water));
    if (WaterLaw.lacking(spec).isEmpty()) {
      put(WaterLaw.RESIDUAL, WaterLaw.residual(in));
    }
  }

  private void fixers(
      IntFunction<ColumnValues> mse,
      IntFunction<ColumnValues> dse,
      IntFunction<ColumnValues> water,
      IntFunction<ColumnValues> mass) {
    if (schemes.stream().anyMatch(Scheme::isFixer)) {
      put(Laws.ENERGY.fixerTerm(), in.rateAcross(Scheme::isFixer, mse));
      put(TermKind.FIXER.of(Subject.DSE), in.rateAcross(Scheme::isFixer, dse));
      put(Laws.WATER.fixerTerm(), in.rateAcross(Scheme::isFixer, water));
      put(Laws.MASS.fixerTerm(), in.rateAcross(Scheme::isFixer, mass));
    }
  }

  private void fluxes() {
    Map<String, FluxKind> kinds = new LinkedHashMap<>();
    spec.fluxes().stream()
        .filter(flux -> flux == Flux.PR || Scheme.SOURCES.contains(flux))
        .forEach(flux -> kinds.put(flux.label(), SchemeFlux.of(flux).kind()));
    kinds.putAll(spec.schemes().namedFluxes());
    kinds.forEach(
        (name, kind) ->
            put(
                TermKind.FLUX.of(
                    kind.isPrecipitation() ? Subject.WATER : Subject.MSE, name, kind.longName()),
                in.flux(name).copy()));
  }

  /** The mean of the step's first and last boundary. */
  private ColumnValues middle(IntFunction<ColumnValues> content) {
    return content.apply(0).mean(content.apply(schemes.size()));
  }

  private void put(Term term, ColumnValues columns) {
    terms.add(term);
    all.put(term.name(), columns);
    if (!columns.isAbsent()) {
      values.put(term.name(), columns.values());
    }
  }
}
