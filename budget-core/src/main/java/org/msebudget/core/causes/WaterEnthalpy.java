package org.msebudget.core.causes;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.run.Component;
import org.msebudget.core.terms.Check;

/** The model gives water a heat capacity of its own, in the air or as it falls and evaporates. */
record WaterEnthalpy(Check check, List<String> candidates) implements LocalHypothesis {
  /** Those that only move the temperature at which water is taken to have no heat. */
  private static final List<String> OFFSETS = List.of(Candidates.RAIN, Candidates.OF_LV);

  /** The differences between heat capacities that models have, J kg-1 K-1. */
  private static final double LEAST_CAPACITY = 200;

  private static final double MOST_CAPACITY = 8000;

  static List<Hypothesis> of(Suspect suspect) {
    String vapor = Candidates.heatOf(Component.VAPOR);
    List<String> held = present(suspect, Component.WATER.stream().map(Candidates::heatOf));
    List<String> all =
        present(
            suspect,
            Stream.concat(
                held.stream(), Stream.of(Candidates.RAIN_HEAT, Candidates.EVAPORATION_HEAT)));
    return Stream.of(
            List.of(Candidates.RAIN_HEAT),
            List.of(Candidates.EVAPORATION_HEAT),
            List.of(vapor),
            List.of(Candidates.RAIN_HEAT, Candidates.RAIN),
            List.of(vapor, Candidates.OF_LV),
            held,
            all)
        .filter(names -> !names.isEmpty())
        .distinct()
        .<Hypothesis>map(names -> new WaterEnthalpy(suspect.check, names))
        .toList();
  }

  private static List<String> present(Suspect suspect, Stream<String> names) {
    return names
        .filter(
            name ->
                suspect.variable(name) > 0
                    && suspect.moments.product(suspect.variable(name), suspect.variable(name))
                        > suspect.negligible())
        .toList();
  }

  @Override
  public String kind() {
    return "water_enthalpy";
  }

  @Override
  public boolean plausible(double[] factors) {
    double largest =
        IntStream.range(0, factors.length)
            .filter(n -> !OFFSETS.contains(candidates.get(n)))
            .mapToDouble(n -> Math.abs(factors[n]) * Candidates.NOMINAL_CAPACITY)
            .max()
            .orElse(0);
    return largest > LEAST_CAPACITY && largest < MOST_CAPACITY;
  }

  @Override
  public String name() {
    return "the heat of water";
  }

  @Override
  public boolean isToldWith(Hypothesis other) {
    return other instanceof WaterEnthalpy water
        && candidates.get(0).equals(water.candidates.get(0));
  }

  @Override
  public Cause describe(Finding finding) {
    String follows =
        switch (candidates.get(0)) {
          case Candidates.RAIN_HEAT -> "precipitation times the temperature of the lowest layer";
          case Candidates.EVAPORATION_HEAT ->
              "evaporation times the temperature of the lowest layer";
          default -> "the change of <q T>";
        };
    String text =
        finding.leak()
            + " in proportion to "
            + follows
            + " "
            + finding.explains()
            + ": water has a heat capacity of its own in this model. Set cp_vapor, cp_liquid and cp_ice, and report"
            + " the heat that water carries through the surface as a flux of the kind heat.";
    return Cause.plain(kind(), finding.checks(), text, finding.explained());
  }
}
