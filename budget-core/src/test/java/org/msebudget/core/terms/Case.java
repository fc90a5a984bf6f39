package org.msebudget.core.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;

/** One step that a test sets up by formulas: at first 280 K, dry and at rest over flat ground. */
final class Case {
  /**
   * A value at a latitude and longitude in radians, or y and x in metres, and a layer from the top.
   */
  interface Formula {
    double at(double lat, double lon, int layer);
  }

  final RunSpec spec;
  final List<Map<Field, double[]>> states = new ArrayList<>();
  final Map<String, double[]> fluxes = new HashMap<>();
  double[] zs;
  Map<String, double[]> earlier = Map.of();

  private final Geometry geometry;

  Case(RunSpec spec) {
    this(spec, Geometry.of(spec.grid()));
  }

  Case(RunSpec spec, Geometry geometry) {
    this.spec = spec;
    this.geometry = geometry;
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
    double[] values = sample(spec.layers(field), formula);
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
    Cells cells = geometry.cells();
    double unit = spec.grid().spherical() ? Math.toRadians(1) : 1;
    double[] values = new double[layers * cells.size()];
    Arrays.setAll(
        values,
        at ->
            formula.at(
                unit * cells.y(at % cells.size()),
                unit * cells.x(at % cells.size()),
                at / cells.size()));
    return values;
  }

  Budget budget() {
    return new Budget(input(), earlier);
  }

  StepInput input() {
    return new StepInput(spec, zs, integrals(), fluxes);
  }

  List<Map<String, double[]>> integrals() {
    Reduction reduction =
        spec.grid().domain() instanceof Mesh
            ? Reduction.ofMesh(spec, geometry.neighbourhood(), 1)
            : new Reduction(spec, spec.grid().whole(), 1);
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
