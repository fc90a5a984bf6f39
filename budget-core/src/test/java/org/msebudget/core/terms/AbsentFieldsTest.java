package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.DailySpread;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.stats.Sums;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;

/** A step whose record lacks an integral, as one from an earlier release may. */
class AbsentFieldsTest {
  private static final String NEEDS_IT = "ke_tendency";

  private final RunSpec spec = new Specs().build();
  private final ToyRun toy = new ToyRun(spec, 1);

  private Map<String, double[]> terms(Consumer<Map<String, double[]>> change) {
    Case step = new Case(spec);
    for (int b = 0; b < step.states.size(); b++) {
      step.states.set(b, toy.state(0, b));
    }
    toy.fluxes(0).forEach((flux, values) -> step.fluxes.put(flux.label(), values));
    List<Map<String, double[]>> integrals = step.integrals();
    integrals.forEach(change);
    return new Budget(new StepInput(spec, step.zs, integrals, step.fluxes), Map.of()).values();
  }

  private double[] valid(Map<String, double[]> terms) {
    return ValidColumns.mark(terms, spec.grid().whole().size());
  }

  @Test
  void onlyTheTermsThatNeedItAreAbsent() {
    Map<String, double[]> whole = terms(fields -> {});
    Map<String, double[]> fewer = terms(fields -> fields.remove(Integrals.KINETIC_ENERGY));
    assertThat(valid(fewer)).containsOnly(1);
    assertThat(whole.keySet().removeIf(name -> name.matches("ke_.*|energy_flux_convergence")))
        .isTrue();
    assertThat(fewer).usingRecursiveComparison().isEqualTo(whole);
  }

  @Test
  void iceThatTheRunDeclaresIsNotTakenForNone() {
    assertThat(terms(fields -> fields.remove("qi")))
        .doesNotContainKeys("mse_tendency", "mse_gap", "water_tendency", "latent_heating")
        .containsKey("dse_tendency");
  }

  @Test
  void anUnknownFieldChangesNothing() {
    assertThat(terms(fields -> fields.put("newer", new double[3])))
        .usingRecursiveComparison()
        .isEqualTo(terms(fields -> {}));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void noStatisticCountsAnAbsentTermAsZero(int lackingStep) {
    Sums steps = new Sums(Map.of());
    Sums days = new Sums(Map.of());
    DailySpread spread = new DailySpread(Map.of());
    CompositeSums bins = new CompositeSums(spec, new Composite("hfls", -1e9, 1e9, 1), Map.of());
    Regions regions =
        new Regions(spec, spec.grid().whole(), Map.of(Regions.LAND_FRACTION, toy.landFraction()));
    for (int step = 0; step < 3; step++) {
      String lacking = step == lackingStep ? Integrals.KINETIC_ENERGY : "";
      Map<String, double[]> terms = terms(fields -> fields.remove(lacking));
      Sums day = new Sums(Map.of());
      day.addStep(terms, valid(terms));
      days.add(day);
      steps.addStep(terms, valid(terms));
      spread.addDay(day.means(), day.valid(), 1);
      bins.addStep(Budget.terms(spec), terms, regions);
    }
    for (Sums window : List.of(steps, days)) {
      assertThat(window.means().get(NEEDS_IT)[0]).isNaN();
      assertThat(window.means().get("mse_tendency")[0]).isFinite();
    }
    assertThat(spread.deviations().get(NEEDS_IT + DailySpread.SUFFIX)[0]).isNaN();
    assertThat(spread.deviations().get("mse_tendency" + DailySpread.SUFFIX)[0]).isFinite();
    assertThat(bins.means(TermKind.TENDENCY.of(Subject.KINETIC))[1]).isNaN();
    assertThat(bins.means(TermKind.TENDENCY.term())[1]).isFinite();
  }
}
