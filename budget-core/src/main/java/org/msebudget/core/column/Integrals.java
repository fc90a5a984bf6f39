package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.StaticEnergy;

/**
 * The names of the two-dimensional fields that a boundary is reduced to. None holds cp, Lv or Lf,
 * so a recording can be replayed with others. A component's own label names its mass integral. On
 * any layers {@code ps} is the column's weight, with that of any air above the lid.
 */
public final class Integrals {
  public static final String KINETIC_ENERGY = "ke";
  public static final String PRESSURE_WORK = "pressure_work";

  /** 1 in a column whose lowest layer is under the ground, and 0 in the others. */
  public static final String BURIED = "buried";

  /** What is taken of each component of static energy beside the core. */
  public enum Operator {
    /** Horizontal advection at constant pressure. */
    HORIZONTAL_ADVECTION("hadv_"),
    /** Vertical advection by the model's omega or w. */
    VERTICAL_ADVECTION("vadv_"),
    /** The value in the lowest layer. */
    LOWEST_LAYER("lowest_");

    @SuppressWarnings("ImmutableEnumChecker") // It is never changed.
    private final Map<Component, String> names = new EnumMap<>(Component.class);

    Operator(String prefix) {
      for (Component part : Component.values()) {
        names.put(part, prefix + part.label());
      }
    }

    /** The name of the field that holds this of a component. */
    public String of(Component component) {
      return get(names, component);
    }
  }

  /** The mass integral of one field, or of the product of two, times a constant. */
  record Product(String name, double factor, List<Field> fields) {}

  private Integrals() {}

  /** The mass integrals that are taken at every boundary beside the {@link #contents}. */
  static List<Product> products(RunSpec spec) {
    List<Product> products = new ArrayList<>();
    if (spec.fields().contains(Field.Z)) {
      products.add(
          new Product(
              Component.GEOPOTENTIAL.label(), spec.constants().gravity(), List.of(Field.Z)));
    }
    return products;
  }

  /** The components whose mass integral is taken at every boundary, clues included. */
  static List<Component> contents(RunSpec spec) {
    return Arrays.stream(Component.values())
        .filter(c -> c != Component.GEOPOTENTIAL && spec.fields().containsAll(c.factors()))
        .toList();
  }

  /** The components of moist static energy, whose advection is taken. */
  static List<Component> advected(RunSpec spec) {
    return List.copyOf(StaticEnergy.MSE.weights(spec).keySet());
  }

  /**
   * What a step cannot do without at a boundary, in the order of a record. Every release has sent
   * these, so a new integral belongs in {@link #withClues}.
   */
  public static List<String> at(RunSpec spec, int boundary) {
    List<String> names = new ArrayList<>(List.of(Field.PS.label()));
    Set<Component> needed = EnumSet.copyOf(StaticEnergy.MSE.columnWeights(spec).keySet());
    contents(spec).stream().filter(Component.WATER::contains).forEach(needed::add);
    needed.forEach(component -> names.add(component.label()));

    if (spec.hasKineticEnergyAt(boundary)) {
      names.add(KINETIC_ENERGY);
    }
    if (spec.readsNeighbours(boundary)) {
      names.addAll(withGradients(spec));
    }
    if (boundary == 0 && spec.gradients() && spec.fields().contains(Field.DP)) {
      names.add(BURIED);
    }
    return names;
  }

  /** Those that are taken together with the gradients, wherever neighbours are read. */
  static List<String> withGradients(RunSpec spec) {
    List<String> names =
        new ArrayList<>(spec.computesPressureWork() ? List.of(PRESSURE_WORK) : List.of());
    for (Component component : advected(spec)) {
      names.add(Operator.HORIZONTAL_ADVECTION.of(component));
      names.add(Operator.LOWEST_LAYER.of(component));
      if (spec.verticalWind().isPresent()) {
        names.add(Operator.VERTICAL_ADVECTION.of(component));
      }
    }
    return names;
  }

  /**
   * All that a boundary is reduced to: those of {@link #at}, and after them those that an earlier
   * release may not send, such as the clues to a leak's cause.
   */
  public static List<String> withClues(RunSpec spec, int boundary) {
    Set<String> names = new LinkedHashSet<>(at(spec, boundary));
    contents(spec).forEach(component -> names.add(component.label()));
    if (spec.gradients() && boundary == spec.schemes().beforeCore()) {
      names.add(KINETIC_ENERGY);
    }
    if (boundary == 0) {
      names.add(Operator.LOWEST_LAYER.of(Component.TEMPERATURE));
    }
    products(spec).forEach(product -> names.add(product.name()));
    return List.copyOf(names);
  }

  /** Those of which, at detail columns, nothing reads more than the mean around the core. */
  public static List<String> usedAsMeans(RunSpec spec) {
    List<String> names = spec.gradients() ? withGradients(spec) : new ArrayList<>();
    if (spec.schemes().beforeCore() == 0) {
      names.remove(Operator.LOWEST_LAYER.of(Component.TEMPERATURE));
    }
    return names;
  }
}
