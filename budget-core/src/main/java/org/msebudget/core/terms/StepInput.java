package org.msebudget.core.terms;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.StaticEnergy;

/**
 * One tile's integrals at every boundary of a step, and its fluxes. What a run lacks reads as 0.
 */
public final class StepInput {
  private final RunSpec spec;
  private final ColumnValues zs;
  private final List<Map<String, double[]>> boundaries;
  private final Map<String, double[]> fluxes;
  private final ColumnValues zero;

  /** Takes the surface altitude without a halo, and the fluxes by their names. */
  public StepInput(
      RunSpec spec,
      double[] zs,
      List<Map<String, double[]>> boundaries,
      Map<String, double[]> fluxes) {
    this.spec = spec;
    this.zs = new ColumnValues(zs);
    this.boundaries = boundaries;
    this.fluxes = fluxes;
    zero = new ColumnValues(new double[zs.length]);
  }

  public RunSpec spec() {
    return spec;
  }

  /** The same step in some of the columns. */
  public StepInput select(int[] columns) {
    return new StepInput(
        spec,
        zs.select(columns).values(),
        boundaries.stream().map(fields -> select(fields, columns)).toList(),
        select(fluxes, columns));
  }

  /** Leaves out the fields on pressure levels, which only the comparison has. */
  private Map<String, double[]> select(Map<String, double[]> fields, int[] columns) {
    Map<String, double[]> some = new HashMap<>();
    fields.forEach(
        (name, values) -> {
          if (values.length == zs.values().length) {
            some.put(name, new ColumnValues(values).select(columns).values());
          }
        });
    return some;
  }

  /** Whether any column holds something else at one boundary than at another. */
  public boolean differs(int boundary, int other) {
    Stream<String> contents =
        Stream.concat(
            Stream.of(Component.values()).map(Component::label),
            spec.kineticEnergy()
                ? Stream.of(Field.PS.label(), Integrals.KINETIC_ENERGY)
                : Stream.of(Field.PS.label()));
    return contents.anyMatch(
        name -> !Arrays.equals(integral(boundary, name).values(), integral(other, name).values()));
  }

  public ColumnValues zero() {
    return zero;
  }

  public ColumnValues surfaceAltitude() {
    return zs;
  }

  public ColumnValues flux(Flux flux) {
    return flux(flux.label());
  }

  public ColumnValues flux(String name) {
    double[] values = fluxes.get(name);
    return values == null ? zero : new ColumnValues(values);
  }

  /** All that the physics answers for of one kind. Precipitation need not be any one scheme's. */
  public ColumnValues total(FluxKind kind) {
    return kind == FluxKind.PR && !spec.schemes().has(kind)
        ? flux(Flux.PR)
        : sum(spec.schemes().fluxes(), kind);
  }

  /** What one scheme answers for of one kind. */
  public ColumnValues total(Scheme scheme, FluxKind kind) {
    return sum(scheme.fluxes().stream(), kind);
  }

  private ColumnValues sum(Stream<SchemeFlux> items, FluxKind kind) {
    ColumnValues sum = zero;
    for (SchemeFlux item : items.filter(flux -> flux.kind() == kind).toList()) {
      sum = sum.plus(item.sign(), flux(item.name()));
    }
    return sum;
  }

  /** A scheme's evaporation less its precipitation, kg m-2 s-1. */
  public ColumnValues waterGained(Scheme scheme) {
    return total(scheme, FluxKind.HFLS)
        .times(1 / spec.constants().lv())
        .minus(total(scheme, FluxKind.PR));
  }

  /** The frictional heating that the model reports, unless a physics scheme answers for it. */
  public ColumnValues dissipationInDynamics() {
    return spec.schemes().answersFor(Flux.DISSIPATION) ? zero : flux(Flux.DISSIPATION);
  }

  public ColumnValues integral(int boundary, String name) {
    double[] values = boundaries.get(boundary).get(name);
    return values == null ? zero : new ColumnValues(values);
  }

  /** A component's integral over the column's mass. */
  public ColumnValues content(int boundary, Component component) {
    return integral(boundary, component.label());
  }

  public ColumnValues surfacePressure(int boundary) {
    return integral(boundary, Field.PS.label());
  }

  /** Column energy, J m-2: {@code <x - phi> + zs ps}. */
  public ColumnValues energy(StaticEnergy x, int boundary) {
    ColumnValues sum = zs.times(surfacePressure(boundary));
    for (Map.Entry<Component, Double> part : x.weights(spec).entrySet()) {
      if (part.getKey() != Component.GEOPOTENTIAL) {
        sum = sum.plus(part.getValue(), content(boundary, part.getKey()));
      }
    }
    return sum;
  }

  public ColumnValues kineticEnergy(int boundary) {
    return integral(boundary, Integrals.KINETIC_ENERGY);
  }

  /** Column water in all phases, kg m-2. */
  public ColumnValues water(int boundary) {
    return content(boundary, Component.VAPOR)
        .plus(content(boundary, Component.ICE))
        .plus(content(boundary, Component.LIQUID));
  }

  /** The column's mass, kg m-2, but for a constant. */
  public ColumnValues mass(int boundary) {
    double[] bk = spec.levels().bk();
    double perPs = spec.weighsByThickness() ? 1 : bk[bk.length - 1] - bk[0];
    return surfacePressure(boundary).times(perPs / spec.constants().gravity());
  }

  /** A linear operator's value for a static energy, from its values for the components. */
  public ColumnValues apply(Operator operator, StaticEnergy x, int boundary) {
    ColumnValues sum = zero;
    for (Map.Entry<Component, Double> part : x.weights(spec).entrySet()) {
      sum = sum.plus(part.getValue(), integral(boundary, operator.of(part.getKey())));
    }
    return sum;
  }

  /** The mean of a quantity's values before and after the dynamical core. */
  public ColumnValues aroundCore(IntFunction<ColumnValues> atBoundary) {
    int before = spec.schemes().beforeCore();
    return atBoundary.apply(before).plus(atBoundary.apply(before + 1)).times(0.5);
  }

  /** A quantity's change from one boundary to another, per second of the step. */
  public ColumnValues rate(IntFunction<ColumnValues> atBoundary, int from, int to) {
    return atBoundary.apply(to).since(atBoundary.apply(from), perSecond());
  }

  /** A quantity's change across one scheme, per second. */
  public ColumnValues rateAcross(Scheme scheme, IntFunction<ColumnValues> atBoundary) {
    int before = spec.schemes().all().indexOf(scheme);
    return rate(atBoundary, before, before + 1);
  }

  /** A quantity's change across all schemes of one part, such as the dynamics, per second. */
  public ColumnValues rateAcross(Predicate<Scheme> part, IntFunction<ColumnValues> atBoundary) {
    List<Scheme> schemes = spec.schemes().all();
    ColumnValues sum = zero;
    for (int from = 0; from < schemes.size(); from++) {
      int to = from;
      while (to < schemes.size() && part.test(schemes.get(to))) {
        to++;
      }
      if (to > from) {
        sum = sum.plus(rate(atBoundary, from, to));
        from = to;
      }
    }
    return sum;
  }

  double perSecond() {
    return 1 / spec.timeline().stepSeconds();
  }
}
