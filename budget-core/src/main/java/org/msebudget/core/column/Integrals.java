package org.msebudget.core.column;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/**
 * The names of the two-dimensional fields that a boundary is reduced to. None holds cp, Lv or Lf,
 * so a recording can be replayed with others. A field's own label names its mass integral.
 */
public final class Integrals {
  public static final String GEOPOTENTIAL = "phi";
  public static final String KINETIC_ENERGY = "ke";
  public static final String PRESSURE_WORK = "pressure_work";

  /** Before a component's name: its horizontal advection at constant pressure. */
  public static final String HORIZONTAL = "hadv_";

  /** Before a component's name: its vertical advection by the model's omega. */
  public static final String VERTICAL = "vadv_";

  /** Before a component's name: its value in the lowest layer. */
  public static final String LOWEST = "lowest_";

  private Integrals() {}

  /** The fields whose mass integral is taken at every boundary. */
  static List<Field> contents(RunSpec spec) {
    return List.of(Field.T, Field.QV, Field.QI, Field.QL).stream()
        .filter(spec.fields()::contains)
        .toList();
  }

  /** The components of moist static energy. */
  static List<String> components(RunSpec spec) {
    List<String> names = new ArrayList<>(List.of(GEOPOTENTIAL));
    contents(spec).stream().filter(f -> f != Field.QL).forEach(f -> names.add(f.label()));
    return names;
  }

  /** All that a boundary is reduced to, in the order of a record. */
  public static List<String> at(RunSpec spec, int boundary) {
    List<String> names = new ArrayList<>(List.of(Field.PS.label()));
    contents(spec).forEach(field -> names.add(field.label()));
    if (spec.kineticEnergy()) {
      names.add(KINETIC_ENERGY);
    }
    if (spec.readsNeighbours(boundary)) {
      names.add(PRESSURE_WORK);
      for (String component : components(spec)) {
        names.add(HORIZONTAL + component);
        names.add(LOWEST + component);
        if (spec.fields().contains(Field.OMEGA)) {
          names.add(VERTICAL + component);
        }
      }
    }
    return names;
  }
}
