package org.msebudget.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.BadInputException;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.core.testing.Specs;

class CompositeSumsTest {
  private static final Composite BY_WATER = new Composite("column_water", 0, 60, 3);
  private static final int BINS = BY_WATER.allBins();

  private final RunSpec spec = new Specs().build();
  private final List<Term> terms = Budget.terms(spec);
  private final MadeStep step = new MadeStep(spec, 2);
  private final CompositeSums sums = new CompositeSums(spec, BY_WATER, Map.of());

  private Term term(String name) {
    return terms.stream().filter(term -> term.name().equals(name)).findAny().orElseThrow();
  }

  @Test
  void theBinsAddUpToTheMeanWithoutTheInvalidColumns() {
    step.terms.get("hfls")[20] = Double.NaN;
    ValidColumns.mark(step.terms, step.columns);
    sums.addStep(terms, step.terms, step.regions);
    double[] weights = sums.weights();
    for (Term term : terms) {
      double[] means = sums.means(term);
      double[] expected = step.regions.means(step.terms.get(term.name()), term.scale());
      for (int r = 0; r < expected.length; r++) {
        assertThat(
                IntStream.range(r * BINS, (r + 1) * BINS)
                    .mapToDouble(n -> weights[n] == 0 ? 0 : weights[n] * means[n])
                    .sum())
            .isCloseTo(expected[r], within(1e-11 / term.scale()));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"-1e-9, 0", "-0.0, 1", "0, 1", "19.999, 1", "20, 2", "59.999, 3", "60, 4", "1e6, 4"})
  void aBinHasItsLowerEdge(double value, int bin) {
    Arrays.fill(step.terms.get("column_water"), value);
    sums.addStep(terms, step.terms, step.regions);
    assertThat(sums.weights()[bin]).isEqualTo(1);
    assertThat(sums.means(term("hfls"))[(bin + 1) % BINS]).isNaN();
  }

  @Test
  void aColumnWithoutGradientsCountsForTheOtherTermsAlone() {
    Arrays.fill(step.terms.get("column_water"), 10);
    step.terms.get("pressure_work")[20] = Double.NaN;
    ValidColumns.mark(step.terms, step.columns);
    sums.addStep(terms, step.terms, step.regions);
    for (String name : List.of("hfls", "mse_flux_convergence")) {
      assertThat(sums.means(term(name))[1])
          .isCloseTo(step.regions.means(step.terms.get(name), 1)[0], within(1e-11));
    }
  }

  @Test
  void aTermThatSomeStepsLackHasNoMean() {
    sums.addStep(terms.subList(1, terms.size()), step.terms, step.regions);
    CompositeSums later = new CompositeSums(spec, BY_WATER, Map.of());
    later.addStep(terms, step.terms, step.regions);
    later.add(sums.fields());
    sums.addStep(terms, step.terms, step.regions);
    for (CompositeSums both : List.of(sums, later)) {
      assertThat(both.means(terms.get(0))[0]).isNaN();
      assertThat(both.means(terms.get(1))[0]).isFinite();
    }
  }

  @Test
  void aListMayHaveBlanksAndFortransExponents() {
    assertThat(Composite.parse(" pr = 0, 1d-3, 20 ; column_water=-.5,8E1,40 "))
        .containsExactly(
            new Composite("pr", 0, 1e-3, 20), new Composite("column_water", -0.5, 80, 40));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pr=0,1 | must be written as TERM=FROM,TO,BINS",
        "pr=0,1,2.5 | must be written as",
        "pr=1,1,5 | FROM less than TO",
        "pr=0,1e999,5 | a finite range",
        "pr=0,1,0 | must be from 1 to 1000",
        "pr=0,1,5 pr=0,2,5 | two composites by 'pr'",
        "prw=0,80,5 | names no term of this run, which has mse_tendency",
        "pr=0,1,900 | 4 regions there is room for"
      })
  void aBadCompositeIsToldWhy(String text, String why) {
    assertThatThrownBy(
            () -> {
              Specs specs = new Specs();
              specs.composites = Composite.parse(text);
              CompositeSums.checked(specs.build());
            })
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(why);
  }
}
