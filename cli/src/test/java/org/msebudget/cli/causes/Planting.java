package org.msebudget.cli.causes;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.ColumnValues;

/** Changes the three-dimensional state and the fluxes of a model's output, at random. */
final class Planting {
  /** A value in one cell, given a way to read the state there. */
  interface CellValue {
    double at(Cell cell);
  }

  /** One layer of one column in one step, as the n-th scheme finds and leaves it. */
  record Cell(ModelOutput model, int step, int scheme, int layer, int column) {
    double before(Field field) {
      return at(scheme, field);
    }

    double change(Field field) {
      return at(scheme + 1, field) - before(field);
    }

    private double at(int boundary, Field field) {
      double[] values = model.states.get(step).get(boundary).get(field);
      return values == null
          ? 0
          : values[(field == Field.PS ? 0 : layer) * model.zs.length + column];
    }

    Cell inLayer(int other) {
      return new Cell(model, step, scheme, other, column);
    }

    /** Pa. */
    double thickness() {
      return model.spec.fields().contains(Field.DP)
          ? before(Field.DP)
          : model.spec.levels().asHybrid().thicknessA(layer)
              + model.spec.levels().asHybrid().thicknessB(layer) * before(Field.PS);
    }

    double pressure() {
      return model.spec.levels().top()
          + thickness() / 2
          + IntStream.range(0, layer).mapToDouble(k -> inLayer(k).thickness()).sum();
    }

    boolean isLowest() {
      return thickness() > 0
          && (layer == model.spec.levels().count() - 1 || inLayer(layer + 1).thickness() == 0);
    }

    double flux(String name) {
      return model.fluxes.get(step).get(name)[column];
    }

    /** What a flux per square metre and second adds to each kilogram of this layer in a step. */
    double perKilogram(double flux) {
      return flux
          * model.spec.timeline().stepSeconds()
          * model.spec.constants().gravity()
          / thickness();
    }
  }

  final ModelOutput model;
  final SplittableRandom random;
  final Constants constants;

  /** Takes a copy to change. */
  Planting(ModelOutput model, SplittableRandom random) {
    this.model = model;
    this.random = random;
    constants = model.spec.constants();
  }

  /** Even in its logarithm. */
  double size(double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  /** A factor that is off by this share, either way. */
  double off(double least, double most) {
    return 1 + size(least, most) * (random.nextBoolean() ? 1 : -1);
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  String anyFlux() {
    return pick(
        Stream.of("hfls", "hfss", "rad", "lw", "pr")
            .filter(model.spec.fluxNames()::contains)
            .toList());
  }

  /** The place of some physics scheme before the core. */
  int anyPhysics() {
    return pick(schemes(scheme -> true));
  }

  /** The place of the first scheme with such a flux. */
  int with(FluxKind kind) {
    return schemes(scheme -> scheme.fluxes().stream().anyMatch(flux -> flux.kind() == kind)).get(0);
  }

  List<Integer> schemes(Predicate<Scheme> which) {
    List<Scheme> all = model.spec.schemes().all();
    return IntStream.range(0, model.spec.schemes().beforeCore())
        .filter(n -> all.get(n).isPhysics() && which.test(all.get(n)))
        .boxed()
        .toList();
  }

  /** Lets a scheme add this to a field. The core takes it away again, so that no gap opens. */
  void add(int scheme, Field field, CellValue more) {
    int columns = model.zs.length;
    for (int step = 0; step < model.states.size(); step++) {
      double[] added = new double[columns * model.spec.levels().count()];
      for (int at = 0; at < added.length; at++) {
        Cell cell = new Cell(model, step, scheme, at / columns, at % columns);
        added[at] = cell.thickness() > 0 ? more.at(cell) : 0;
      }
      for (Map<Field, double[]> later :
          model.states.get(step).subList(scheme + 1, model.spec.schemes().beforeCore() + 1)) {
        later.compute(
            field,
            (key, values) -> new ColumnValues(values).plus(new ColumnValues(added)).values());
      }
    }
  }

  /** Lets a scheme heat the lowest layer by this, W m-2. */
  void heat(int scheme, CellValue watts) {
    add(
        scheme,
        Field.T,
        cell -> cell.isLowest() ? cell.perKilogram(watts.at(cell)) / constants.cp() : 0);
  }

  /** Lets a scheme multiply its change of a field. */
  void scale(int scheme, Field field, CellValue factor) {
    add(scheme, field, cell -> cell.change(field) * (factor.at(cell) - 1));
  }

  /** Reports other values of a flux. */
  void report(String flux, CellValue value) {
    List<double[]> values =
        IntStream.range(0, model.fluxes.size())
            .mapToObj(
                step ->
                    IntStream.range(0, model.zs.length)
                        .mapToDouble(i -> value.at(new Cell(model, step, 0, 0, i)))
                        .toArray())
            .toList();
    IntStream.range(0, values.size())
        .forEach(step -> model.fluxes.get(step).put(flux, values.get(step)));
  }

  double exner(Cell cell) {
    return Math.pow(cell.pressure() / 1e5, constants.rd() / constants.cp());
  }
}
