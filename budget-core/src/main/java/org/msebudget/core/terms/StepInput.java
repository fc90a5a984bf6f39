package org.msebudget.core.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.StaticEnergy;

/**
 * One tile's integrals at every boundary of a step, and its fluxes, all by name. What the run
 * declares that it has none of, such as ice or snowfall, is 0. Any other field that the step lacks
 * is {@linkplain ColumnValues#isAbsent absent}, and a field that nothing asks for does no harm.
 */
public final class StepInput {
  private final RunSpec spec;
  private final ColumnValues zs;
  private final List<Map<String, double[]>> boundaries;
  private final Map<String, double[]> fluxes;
  private final ColumnValues zero;
  private final Map<StaticEnergy, Map<Component, Double>> weights =
      new EnumMap<>(StaticEnergy.class);

  private final Map<StaticEnergy, Map<Component, Double>> columnWeights =
      new EnumMap<>(StaticEnergy.class);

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

  /** The same, with the fluxes after the last boundary. */
  public StepInput(RunSpec spec, double[] zs, List<Map<String, double[]>> parts) {
    this(spec, zs, parts.subList(0, parts.size() - 1), parts.get(parts.size() - 1));
  }

  public RunSpec spec() {
    return spec;
  }

  /** The same step in some of the columns. */
  public StepInput select(int[] columns) {
    if (zs.areAll(columns)) {
      return this;
    }
    List<Map<String, double[]>> some = new ArrayList<>(boundaries.size());
    boundaries.forEach(fields -> some.add(select(fields, columns)));
    return new StepInput(spec, zs.select(columns).values(), some, select(fluxes, columns));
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
    for (Component component : Component.values()) {
      if (differs(component.label(), boundary, other)) {
        return true;
      }
    }
    return differs(Field.PS.label(), boundary, other)
        || (spec.kineticEnergy() && differs(Integrals.KINETIC_ENERGY, boundary, other));
  }

  private boolean differs(String name, int boundary, int other) {
    return !Arrays.equals(integral(boundary, name).values(), integral(other, name).values());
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
    return fluxes.containsKey(name) || spec.fluxNames().contains(name) ? field(fluxes, name) : zero;
  }

  private ColumnValues field(Map<String, double[]> fields, String name) {
    double[] values = fields.get(name);
    return values == null ? ColumnValues.absent(zs.values().length) : new ColumnValues(values);
  }

  /** All that the physics answers for of one kind. Precipitation need not be any one scheme's. */
  public ColumnValues total(FluxKind kind) {
    return kind == FluxKind.PR && !spec.schemes().has(kind)
        ? flux(Flux.PR)
        : total(spec.schemes().all().stream().filter(Scheme::isPhysics).toList(), kind);
  }

  /** What one scheme answers for of one kind. */
  public ColumnValues total(Scheme scheme, FluxKind kind) {
    return total(List.of(scheme), kind);
  }

  /** What some schemes answer for of one kind. */
  public ColumnValues total(List<Scheme> schemes, FluxKind kind) {
    ColumnSum sum = sum();
    for (Scheme scheme : schemes) {
      for (SchemeFlux item : scheme.fluxes()) {
        if (item.kind() == kind) {
          sum.add(item.sign(), flux(item.name()));
        }
      }
    }
    return sum.total();
  }

  private ColumnSum sum() {
    return new ColumnSum(zs.values().length);
  }

  private Map<Component, Double> weights(StaticEnergy x) {
    return weights.computeIfAbsent(x, energy -> energy.weights(spec));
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
    return field(boundaries.get(boundary), name);
  }

  /** A component's integral over the column's mass. */
  public ColumnValues content(int boundary, Component component) {
    return spec.fields().containsAll(component.factors())
        ? integral(boundary, component.label())
        : zero;
  }

  /** On any layers, the weight of the column and of the air above it. */
  public ColumnValues surfacePressure(int boundary) {
    return integral(boundary, Field.PS.label());
  }

  /** Column energy, J m-2, with the potential energy of the run's {@link Vertical} coordinate. */
  public ColumnValues energy(StaticEnergy x, int boundary) {
    ColumnSum sum = sum();
    if (spec.levels().vertical() == Vertical.PRESSURE) {
      sum.add(1, zs.times(surfacePressure(boundary)));
    }
    columnWeights
        .computeIfAbsent(x, energy -> energy.columnWeights(spec))
        .forEach((part, weight) -> sum.add(weight, content(boundary, part)));
    return sum.total();
  }

  public ColumnValues kineticEnergy(int boundary) {
    return integral(boundary, Integrals.KINETIC_ENERGY);
  }

  /** Column water in all phases, kg m-2. */
  public ColumnValues water(int boundary) {
    ColumnSum sum = sum();
    for (Component phase : Component.WATER) {
      sum.add(1, content(boundary, phase));
    }
    return sum.total();
  }

  /** The column's mass, kg m-2, but for a constant. */
  public ColumnValues mass(int boundary) {
    double[] bk = spec.levels().bk();
    double perPs = spec.weighsByThickness() || bk.length == 1 ? 1 : bk[bk.length - 1] - bk[0];
    return surfacePressure(boundary).times(perPs / spec.constants().gravity());
  }

  /** A linear operator's value for a static energy, from its values for the components. */
  public ColumnValues apply(Operator operator, StaticEnergy x, int boundary) {
    ColumnSum sum = sum();
    weights(x).forEach((part, weight) -> sum.add(weight, integral(boundary, operator.of(part))));
    return sum.total();
  }

  /** The mean of that before and after the dynamical core. */
  public ColumnValues aroundCore(Operator operator, StaticEnergy x) {
    int before = spec.schemes().beforeCore();
    ColumnSum sum = sum();
    for (Map.Entry<Component, Double> part : weights(x).entrySet()) {
      String name = operator.of(part.getKey());
      sum.addMean(part.getValue(), integral(before, name), integral(before + 1, name));
    }
    return sum.total();
  }

  /** An integral's mean before and after the dynamical core. */
  public ColumnValues aroundCore(String name) {
    int before = spec.schemes().beforeCore();
    return integral(before, name).mean(integral(before + 1, name));
  }

  /** A quantity's change from one boundary to another, per second of the step. */
  public ColumnValues rate(IntFunction<ColumnValues> atBoundary, int from, int to) {
    return addRate(sum(), atBoundary, from, to).total();
  }

  private ColumnSum addRate(ColumnSum sum, IntFunction<ColumnValues> atBoundary, int from, int to) {
    return sum.addChange(perSecond(), atBoundary.apply(to), atBoundary.apply(from));
  }

  /** A quantity's change across one scheme, per second. */
  public ColumnValues rateAcross(Scheme scheme, IntFunction<ColumnValues> atBoundary) {
    int before = spec.schemes().all().indexOf(scheme);
    return rate(atBoundary, before, before + 1);
  }

  /** A quantity's change across all schemes of one part, such as the dynamics, per second. */
  public ColumnValues rateAcross(Predicate<Scheme> part, IntFunction<ColumnValues> atBoundary) {
    List<Scheme> schemes = spec.schemes().all();
    ColumnSum sum = sum();
    for (int from = 0; from < schemes.size(); from++) {
      int to = from;
      while (to < schemes.size() && part.test(schemes.get(to))) {
        to++;
      }
      if (to > from) {
        addRate(sum, atBoundary, from, to);
        from = to;
      }
    }
    return sum.total();
  }

  double perSecond() {
    return 1 / spec.timeline().stepSeconds();
  }
}
