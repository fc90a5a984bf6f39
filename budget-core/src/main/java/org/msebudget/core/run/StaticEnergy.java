package org.msebudget.core.run;

import java.util.EnumMap;
import java.util.Map;

/** The one definition of energy, which terms, checks, comparisons and replay share. */
public enum StaticEnergy {
  /** {@code h = cp T + phi + Lv qv - Lf qi + sum of (c_x - cp) q_x (T - T0)} */
  MSE,
  /** {@code s = cp T + phi} */
  DSE;

  /** The factor of each component that the run has, and that this energy holds. */
  public Map<Component, Double> weights(RunSpec spec) {
    Constants c = spec.constants();
    Map<Component, Double> weights = new EnumMap<>(Component.class);
    weights.put(Component.GEOPOTENTIAL, 1.0);
    weights.put(Component.TEMPERATURE, c.cp());
    if (this == MSE) {
      weights.put(Component.VAPOR, c.lv());
      weights.put(Component.ICE, -c.lf());
      for (Component phase : Component.WATER) {
        spec.energy()
            .heatCapacity(phase)
            .ifPresent(
                capacity -> {
                  double excess = capacity - c.cp();
                  weights.put(phase.timesTemperature(), excess);
                  weights.merge(phase, -excess * spec.energy().referenceTemperature(), Double::sum);
                });
      }
    }
    weights.keySet().removeIf(component -> !spec.fields().containsAll(component.factors()));
    return weights;
  }

  /**
   * The factor of each component's mass integral in a column's energy. Hydrostatic layers have
   * {@code zs ps} besides, in place of the geopotential's.
   */
  public Map<Component, Double> columnWeights(RunSpec spec) {
    Map<Component, Double> weights = weights(spec);
    switch (spec.levels().vertical()) {
      case PRESSURE -> weights.remove(Component.GEOPOTENTIAL);
      case ANELASTIC -> {}
      case HEIGHT -> {
        double rd = spec.constants().rd();
        weights.merge(Component.TEMPERATURE, -rd, Double::sum);
        spec.virtualFactors()
            .forEach((phase, e) -> weights.merge(phase.timesTemperature(), -rd * e, Double::sum));
      }
    }
    return weights;
  }
}
