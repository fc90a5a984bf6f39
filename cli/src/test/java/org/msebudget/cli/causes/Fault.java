package org.msebudget.cli.causes;

import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * A fault to plant.
 *
 * @param kind the cause that it should be given
 * @param fits whether a model has what it needs
 * @param plant plants it at a random size and place, and gives the cause's value, or NaN
 */
record Fault(
    String name, String kind, Predicate<ModelOutput> fits, ToDoubleFunction<Planting> plant) {
  static Fault valued(String name, String kind, ToDoubleFunction<Planting> plant) {
    return new Fault(name, kind, any -> true, plant);
  }

  static Fault of(String name, String kind, Consumer<Planting> plant) {
    return valued(
        name,
        kind,
        planting -> {
          plant.accept(planting);
          return Double.NaN;
        });
  }

  Fault given(Predicate<ModelOutput> need) {
    return new Fault(name, kind, need, plant);
  }
}
