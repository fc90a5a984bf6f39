package org.msebudget.core.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.testing.Specs;

class StatisticsTest {
  @Test
  void theSpreadSurvivesAMeanFarLargerThanItself() {
    DailySpread spread = new DailySpread(Map.of());
    for (double day : new double[] {2, 4, 4, 4, 5, 5, 7, 9}) {
      spread.addDay(Map.of("x", new double[] {1e9 + day}), new double[] {48}, 48);
    }
    assertThat(spread.deviations().get("x_daily_std")[0]).isCloseTo(2, within(1e-6));
  }

  @Test
  void onlyAColumnsCompleteDaysAreInItsSpread() {
    DailySpread spread = new DailySpread(Map.of());
    spread.addDay(Map.of("x", new double[] {1, 1, 1}), new double[] {2, 2, 1}, 2);
    spread.addDay(Map.of("x", new double[] {3, 100, Double.NaN}), new double[] {2, 1, 0}, 2);
    assertThat(spread.deviations().get("x_daily_std")).containsExactly(1, 0, Double.NaN);
  }

  @Test
  void anInvalidStepIsLeftOutOfItsColumnAlone() {
    Sums day = new Sums(Map.of());
    day.addStep(Map.of("x", new double[] {1, 1, Double.NaN}), new double[] {1, 1, 0});
    day.addStep(Map.of("x", new double[] {3, Double.NaN, Double.NaN}), new double[] {1, 0, 0});
    assertThat(day.means().get("x")).containsExactly(2, 1, Double.NaN);
    assertThat(day.valid()).containsExactly(2, 1, 0);
  }

  @Property(tries = 50, seed = "3")
  void anExactSumHasTheSameBitsInAnyOrder(@ForAll long seed) {
    Random random = new Random(seed);
    double[] weights = random.doubles(2000, 0, 1e-3).toArray();
    double[] values =
        random.doubles(2000, -20, 14).map(x -> Math.exp(x) * random.nextGaussian()).toArray();
    List<ExactSum> parts = new ArrayList<>();
    double plain = 0;
    for (int i = 0; i < values.length; i++) {
      parts.add(ExactSum.of(new double[] {weights[i]}, new double[] {values[i]}, 1));
      plain += weights[i] * values[i];
    }
    Collections.shuffle(parts, random);
    assertThat(parts.stream().reduce(ExactSum.ZERO, ExactSum::plus))
        .isEqualTo(ExactSum.of(weights, values, 1));
    assertThat(ExactSum.of(weights, values, 1).value()).isCloseTo(plain, within(1e-9));
  }

  @Test
  void regionsWeightByAreaAndFraction() {
    // Four rows of equal area, of which the middle two are tropical.
    Specs specs = new Specs();
    specs.grid = new Grid(new double[] {-50, -10, 10, 50}, new double[] {0, 180});
    double[] land = {1, 0, 0.5, 0, 0, 0, 0, 0};
    double[] means =
        new Regions(specs.build(), specs.grid.whole(), Map.of("sftlf", land))
            .means(new double[] {1, 1, 4, 4, 6, 6, 9, 9}, 1);
    assertThat(means).containsExactly(new double[] {5, 5, 2, 37 / 6.5}, within(1e-12));
  }
}
