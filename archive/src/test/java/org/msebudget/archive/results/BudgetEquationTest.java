package org.msebudget.archive.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.archive.results.BudgetEquation.Role;
import org.msebudget.archive.results.BudgetEquation.Row;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.StepInput;
import org.msebudget.core.testing.Specs;

class BudgetEquationTest {
  private final Specs specs = new Specs();

  /**
   * The labels of both equations, after checking that they add up in a column of random numbers.
   */
  private List<String> balancedLabels() {
    RunSpec spec = specs.build();
    Random random = new Random(1);
    List<Map<String, double[]>> integrals = new ArrayList<>();
    for (int b = 0; b < spec.schemes().boundaries(); b++) {
      Map<String, double[]> one = new HashMap<>();
      new Reduction(spec, spec.grid().whole(), 1)
          .allocate(b)
          .keySet()
          .forEach(name -> one.put(name, new double[] {1e3 * random.nextDouble()}));
      integrals.add(one);
    }
    Map<String, double[]> fluxes = new HashMap<>();
    spec.fluxNames().forEach(name -> fluxes.put(name, new double[] {random.nextDouble()}));
    Map<String, double[]> terms =
        new Budget(new StepInput(spec, new double[] {500}, integrals, fluxes), Map.of()).values();
    List<String> labels = new ArrayList<>();
    for (BudgetEquation equation : BudgetEquation.of(spec)) {
      double sum =
          equation.rows().stream()
              .filter(row -> row.role() == Role.ADDEND)
              .mapToDouble(row -> row.value(name -> terms.get(name)[0]))
              .sum();
      assertThat(sum)
          .as(equation.title())
          .isCloseTo(
              equation.rows().get(0).value(name -> terms.get(name)[0]), withinPercentage(1e-7));
      equation.rows().stream().map(Row::label).forEach(labels::add);
    }
    return labels;
  }

  @Test
  void thePapersBudgetAddsUp() {
    assertThat(balancedLabels())
        .containsSubsequence(
            "mse_tendency", "hfls", "hfss", "rad", "Lf prsn", "dissipation", "mse_residual")
        .containsSubsequence("water_tendency", "hfls", "(-pr)", "water_residual");
  }

  @Test
  void itAddsUpWithNamedFluxesFixersAndAModelsOwnEnergy() {
    specs.schemes =
        "pbl=hfls+hfss+dissipation deep=pr:conv+prsn-heat:rain micro=pr-pr:conv sw=rad:qrs"
            + " lw=rad dynamics fix=fixer";
    specs.energy = Energy.PAPER.with(Option.LEAK_ENERGY, "total").with(Option.AIR_MASS, "moist");
    assertThat(balancedLabels())
        .contains("qrs", "(-rain)", "mse_fixer", "water_fixer", "kinetic energy lost in physics")
        .containsOnlyOnce("dissipation")
        .noneMatch(label -> label.contains("conv)") || label.equals("conv"));
  }

  @Test
  void aSchemeWithoutItsFluxesIsShownByItsIncrement() {
    specs.fluxes = EnumSet.of(Flux.RAD);
    assertThat(balancedLabels())
        .contains("mse_increment_turbulence", "rad", "added by the physics")
        .doesNotContain("hfls");
  }

  @Test
  void manyFluxesAreAddedUpByKind() {
    specs.schemes =
        IntStream.range(0, 20)
            .mapToObj(n -> "+heat:h" + n)
            .collect(Collectors.joining("", "turbulence cloud radiation=rad", " dynamics"));
    assertThat(balancedLabels()).contains("all heat", "rad").doesNotContain("h0");
  }
}
