package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.EnergyLaw;
import org.msebudget.core.terms.StepInput;

/** The quantities that one check's leak is held against. */
final class Candidates {
  /** Each constant's part of the leak: what a wrong one scales. */
  static final String OF_CP = "heating";

  static final String OF_LV = "moistening";
  static final String OF_LF = "freezing";

  /** What the scheme's fluxes bring together. */
  static final String FLUXES = "fluxes";

  /** Before a flux's name: what it brings. */
  static final String FLUX = "flux:";

  static final String FRICTION = "friction";
  static final String DISSIPATION = "dissipation";
  static final String RAIN = "rain";
  static final String RAIN_HEAT = "rain_heat";
  static final String EVAPORATION_HEAT = "evaporation_heat";
  static final String WATER_CHANGE = "water_change";

  /** The heat capacity, J kg-1 K-1, at which the heat of water is taken. */
  static final double NOMINAL_CAPACITY = 1000;

  /** Of one scheme. The sums grow with the square of their number. */
  private static final int MOST_FLUXES = 12;

  private final RunSpec spec;
  private final Constants c;
  private final Check check;

  /** The schemes that the check covers: its own, or all physics. */
  private final List<Scheme> schemes;

  private final List<Component> phases;
  private final List<Candidate> all = new ArrayList<>();

  private Candidates(RunSpec spec, Check check) {
    this.spec = spec;
    this.check = check;
    c = spec.constants();
    schemes = spec.schemes().all().stream().filter(check::covers).toList();
    phases =
        Component.WATER.stream()
            .filter(phase -> spec.fields().containsAll(phase.factors()))
            .toList();
  }

  static List<Candidate> of(RunSpec spec, Check check) {
    Candidates candidates = new Candidates(spec, check);
    if (!check.isGap()) {
      switch (check.law()) {
        case ENERGY -> candidates.ofEnergy();
        case WATER -> candidates.ofWater();
        case MASS, CORE -> candidates.ofMass();
      }
    }
    return candidates.all;
  }

  /** The name of the change in the heat that a phase of water holds. */
  static String heatOf(Component phase) {
    return phase.label() + "_heat";
  }

  private void ofEnergy() {
    add(OF_CP, "heating of the air", this::heating);
    add(OF_LV, "latent energy of the vapour gained", this::moistening);
    add(
        OF_LF,
        "latent energy of the ice gained and the snow",
        in ->
            change(in, b -> in.content(b, Component.ICE))
                .plus(total(in, FluxKind.PRSN))
                .times(-c.lf()));
    fluxes();
    if (spec.kineticEnergy()) {
      add(FRICTION, "loss of kinetic energy", in -> change(in, in::kineticEnergy).times(-1));
    }
    if (spec.fluxes().contains(Flux.DISSIPATION) && !spec.schemes().answersFor(Flux.DISSIPATION)) {
      add(DISSIPATION, "dissipation, as reported", in -> in.flux(Flux.DISSIPATION));
    }
    add(RAIN, "precipitation times Lv", in -> total(in, FluxKind.PR).times(c.lv()));
    add(
        RAIN_HEAT,
        "heat that rain takes out, at 1000 J kg-1 K-1",
        in -> total(in, FluxKind.PR).times(surfaceWarmth(in)).times(-NOMINAL_CAPACITY));
    add(
        EVAPORATION_HEAT,
        "heat that evaporation brings, at 1000 J kg-1 K-1",
        in -> total(in, FluxKind.HFLS).times(surfaceWarmth(in)).times(NOMINAL_CAPACITY / c.lv()));
    for (Component phase : phases) {
      add(
          heatOf(phase),
          "change of <" + phase.label() + " (T - T0)>, at 1000 J kg-1 K-1",
          in -> change(in, b -> warmth(in, b, phase)).times(NOMINAL_CAPACITY));
    }
  }

  private void ofWater() {
    add(OF_LV, "evaporation that the state shows, times Lv", in -> evaporation(in).times(c.lv()));
    fluxes();
  }

  private void ofMass() {
    add(WATER_CHANGE, "change of water, times Lv", in -> change(in, in::water).times(c.lv()));
  }

  private ColumnValues heating(StepInput in) {
    ColumnValues warming = change(in, b -> in.content(b, Component.TEMPERATURE));
    for (Component phase : phases) {
      if (spec.energy().heatCapacity(phase).isPresent()) {
        warming = warming.minus(change(in, b -> warmth(in, b, phase)));
      }
    }
    if (spec.energy().moistMass()) {
      ColumnValues gained =
          total(in, FluxKind.HFLS).times(1 / c.lv()).minus(total(in, FluxKind.PR));
      warming = warming.plus(-spec.energy().referenceTemperature(), gained);
    }
    return warming.times(c.cp());
  }

  private ColumnValues moistening(StepInput in) {
    return change(in, b -> in.content(b, Component.VAPOR))
        .times(c.lv())
        .plus(EnergyLaw.ofWaterGained(in, evaporation(in)));
  }

  private ColumnValues evaporation(StepInput in) {
    return change(in, in::water).plus(total(in, FluxKind.PR));
  }

  private void fluxes() {
    List<SchemeFlux> items =
        new ArrayList<>(schemes.stream().flatMap(s -> s.fluxes().stream()).toList());
    if (check.law() == Law.WATER && !spec.schemes().has(FluxKind.PR)) {
      items.add(SchemeFlux.of(Flux.PR));
    }
    items.removeIf(item -> !counts(item.kind()) || !spec.fluxNames().contains(item.name()));
    add(FLUXES, "the sum of its fluxes", brought(items));
    items.stream()
        .map(SchemeFlux::name)
        .distinct()
        .limit(MOST_FLUXES)
        .forEach(
            name -> {
              List<SchemeFlux> named =
                  items.stream().filter(item -> item.name().equals(name)).toList();
              add(FLUX + name, "what " + name + " brings", brought(named));
            });
  }

  private boolean counts(FluxKind kind) {
    return check.law() == Law.WATER
        ? kind == FluxKind.PR || kind == FluxKind.HFLS
        : kind != FluxKind.PR || spec.energy().moistMass();
  }

  /** By how much these fluxes lower the leak. */
  private Function<StepInput, ColumnValues> brought(List<SchemeFlux> items) {
    Scheme alone = new Scheme(check.scheme(), Scheme.Kind.PHYSICS, items);
    return check.law() == Law.WATER
        ? in -> in.waterGained(alone).times(c.lv())
        : in -> EnergyLaw.sources(in, alone);
  }

  /** The lowest layer's temperature above T0; 0 where the records do not have it. */
  private ColumnValues surfaceWarmth(StepInput in) {
    double[] lowest = in.integral(0, Operator.LOWEST_LAYER.of(Component.TEMPERATURE)).values();
    double reference = spec.energy().referenceTemperature();
    double[] warmth = new double[lowest.length];
    for (int i = 0; i < warmth.length; i++) {
      warmth[i] = lowest[i] > 0 ? lowest[i] - reference : 0;
    }
    return new ColumnValues(warmth);
  }

  /** {@code <q (T - T0)>}; 0 where the records do not have it. */
  private ColumnValues warmth(StepInput in, int boundary, Component phase) {
    double[] product = in.content(boundary, phase.timesTemperature()).values();
    double[] water = in.content(boundary, phase).values();
    double reference = spec.energy().referenceTemperature();
    double[] warmth = new double[product.length];
    for (int i = 0; i < warmth.length; i++) {
      warmth[i] =
          Double.isNaN(product[i]) || product[i] == 0 ? 0 : product[i] - reference * water[i];
    }
    return new ColumnValues(warmth);
  }

  private ColumnValues change(StepInput in, IntFunction<ColumnValues> content) {
    return in.rateAcross(check::covers, content);
  }

  /** Precipitation that is no one scheme's may be any scheme's. */
  private ColumnValues total(StepInput in, FluxKind kind) {
    return kind == FluxKind.PR && !spec.schemes().has(kind)
        ? in.total(kind)
        : in.total(schemes, kind);
  }

  private void add(String name, String label, Function<StepInput, ColumnValues> values) {
    all.add(new Candidate(name, label, values));
  }
}
