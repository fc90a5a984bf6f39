package org.msebudget.core.terms;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;

/** One step that a test sets up by formulas: at first 280 K, dry and at rest over flat ground. */
final class Case {
  /** A value at a latitude and longitude in radians, and a layer from the top. */
  interface Formula {
    double at(double lat, double lon, int layer);
  }

  final RunSpec spec;
  final List<Map<Field, double[]>> states = new ArrayList<>();
  final Map<String, double[]> fluxes = new HashMap<>();
  double[] zs;
  Map<String, double[]> earlier = Map.of();

  Case(RunSpec spec) {
    this.spec = spec;
    zs = new double[spec.grid().whole().size()];
    spec.fluxNames().forEach(name -> fluxes.put(name, new double[zs.length]));
    for (int b = 0; b < spec.schemes().boundaries(); b++) {
      states.add(new EnumMap<>(Field.class));
    }
    spec.fields()
        .forEach(field -> from(0, field, field == Field.T ? 280 : field == Field.PS ? 1e5 : 0));
  }

  /** Sets a field at this boundary and the later ones. */
  Case from(int boundary, Field field, Formula formula) {
    double[] values = sample(field == Field.PS ? 1 : spec.levels().count(), formula);
    states.subList(boundary, states.size()).forEach(state -> state.put(field, values));
    return this;
  }

  Case from(int boundary, Field field, double value) {
    return from(boundary, field, (lat, lon, k) -> value);
  }

  Case flux(Flux flux, double value) {
    return flux(flux.label(), value);
  }

  Case flux(String name, double value) {
    fluxes.put(name, sample(1, (lat, lon, k) -> value));
    return this;
  }

  double[] sample(int layers, Formula formula) {
    Grid grid = spec.grid();
    double[] values = new double[layers * grid.whole().size()];
    for (int n = 0; n < values.length; n++) {
      double lat = Math.toRadians(grid.lat(n / grid.cols() % grid.rows()));
      values[n] =
          formula.at(lat, Math.toRadians(grid.lon(n % grid.cols())), n / grid.whole().size());
    }
    return values;
  }

  Budget budget() {
    return new Budget(input(), earlier);
  }

  StepInput input() {
    return new StepInput(spec, zs, integrals(), fluxes);
  }

  List<Map<String, double[]>> integrals() {
    Reduction reduction = new Reduction(spec, spec.grid().whole(), 1);
    List<Map<String, double[]>> integrals = new ArrayList<>();
    for (int b = 0; b < states.size(); b++) {
      integrals.add(reduction.allocate(b));
      reduction.reduce(
          b,
          new ArrayLayout(spec.grid(), spec.grid().whole(), 0),
          zs,
          states.get(b),
          integrals.get(b));
    }
    return integrals;
  }
}
