package org.msebudget.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.core.testing.Specs;

class VarianceBudgetTest {
  private final RunSpec spec = withStepsOfAMinute();
  private final VarianceBudget budget = new VarianceBudget(spec);
  private final MadeStep step = new MadeStep(spec, 1);

  private static RunSpec withStepsOfAMinute() {
    Specs specs = new Specs();
    specs.stepSeconds = 60;
    return specs.build();
  }

  private double[] values(List<Tile> tiles) {
    double[] valid = ValidColumns.mark(step.terms, step.columns);
    double[] total =
        tiles.stream()
            .map(tile -> budget.sums(step.regions(tile), step.cut(tile), step.cut(valid, tile)))
            .reduce((a, b) -> IntStream.range(0, a.length).mapToDouble(n -> a[n] + b[n]).toArray())
            .orElseThrow();
    List<Double> means = new ArrayList<>();
    for (Term term : Budget.terms(spec)) {
      Arrays.stream(step.regions.means(step.terms.get(term.name()), 1)).forEach(means::add);
    }
    return budget.values(total, means);
  }

  private double value(String name, int region) {
    int term = budget.terms().stream().map(Term::name).toList().indexOf(name);
    return values(List.of(spec.grid().whole()))[term * spec.regions().size() + region];
  }

  /** In two passes, from a column's own value, so that nothing cancels. */
  private double covariance(double[] a, double[] b, int region) {
    int[] known = IntStream.range(0, a.length).filter(i -> !Double.isNaN(a[i] + b[i])).toArray();
    double[] w = step.regions.weights(region);
    double area = Arrays.stream(known).mapToDouble(i -> w[i]).sum();
    double meanA = Arrays.stream(known).mapToDouble(i -> w[i] * (a[i] - a[0])).sum() / area;
    double meanB = Arrays.stream(known).mapToDouble(i -> w[i] * (b[i] - b[0])).sum() / area;
    return Arrays.stream(known)
            .mapToDouble(i -> w[i] * (a[i] - a[0] - meanA) * (b[i] - b[0] - meanB))
            .sum()
        / area;
  }

  /** Columns that differ by 1000 J m-2 of 2.6e9 would leave plain sums three digits. */
  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e8})
  void theTendencysCovarianceIsHalfTheRateOfChangeOfTheVariance(double spread) {
    double[] first = step.noise(2.6e9, 2.6e9 + spread);
    double[] change = step.noise(0, spread / 4);
    double[] last = new double[first.length];
    double seconds = spec.timeline().stepSeconds();
    Arrays.setAll(last, i -> first[i] + change[i] + (first[i] - 2.6e9) / 8);
    double[] middle = step.terms.get("column_mse");
    Arrays.setAll(middle, i -> (first[i] + last[i]) / 2);
    Arrays.setAll(step.terms.get("mse_tendency"), i -> (last[i] - first[i]) / seconds);
    for (int r = 0; r < spec.regions().size(); r++) {
      assertThat(value("mse_variance", r))
          .isCloseTo(covariance(middle, middle, r), withinPercentage(1e-6));
      assertThat(value("mse_covariance_mse_tendency", r))
          .isCloseTo(
              (covariance(last, last, r) - covariance(first, first, r)) / 2 / seconds,
              withinPercentage(1e-4));
    }
    assertThat(values(spec.grid().whole().split(1, 3)))
        .isEqualTo(values(List.of(spec.grid().whole())));
  }

  @Test
  void eachCovarianceIsOverTheColumnsThatHaveItsTerm() {
    step.terms.get("hfls")[20] = Double.NaN;
    step.terms.get("pressure_work")[21] = Double.NaN;
    for (String term : List.of("hfls", "rad", "mse_flux_convergence", "pressure_work")) {
      assertThat(value("mse_covariance_" + term, 1))
          .isCloseTo(
              covariance(step.terms.get("column_mse"), step.terms.get(term), 1),
              withinPercentage(1e-9));
    }
  }

  @Test
  void aRegionWithNoValidColumnHasNoVariance() {
    Arrays.fill(step.terms.get("hfls"), 16, 32, Double.NaN);
    assertThat(value("mse_variance", 1)).isNaN();
    assertThat(value("mse_covariance_rad", 1)).isNaN();
    assertThat(value("mse_variance", 0)).isPositive();
  }
}
