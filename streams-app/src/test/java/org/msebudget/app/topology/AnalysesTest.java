package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.Statistic;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;

/** The analyses that need every step, as the topology makes them. */
class AnalysesTest {
  @Test
  void anyTilingAndAJobThatContinuesGiveTheSameBits() {
    Specs specs = new Specs();
    specs.composites = Composite.parse("column_water=25,45,5 pr=-1e-4,1e-4,3");
    ToyRun toy = new ToyRun(specs.build(), 3);
    try (Rig whole = new Rig();
        Rig cut = new Rig()) {
      whole.feed(new Job(toy).steps(0, 10).end());
      for (Tile patch : specs.grid.whole().split(2, 5)) {
        cut.feed(new Job(toy, patch).steps(0, 3).end());
        cut.feed(new Job(toy, patch).steps(3, 10).end());
      }
      assertThat(variances(whole)).hasSize(10).isEqualTo(variances(cut));
      assertThat(variances(whole).get(9)).allMatch(Double::isFinite);
      for (Composite composite : specs.composites) {
        for (String month : List.of("2000-12", "2001-01")) {
          List<Double> expected = means(whole, toy.spec(), composite, month);
          assertThat(expected).filteredOn(Double::isFinite).hasSizeGreaterThan(400);
          assertThat(means(cut, toy.spec(), composite, month)).isEqualTo(expected);
        }
      }
      assertThat(whole.output(Topic.STATISTICS, Statistic.class))
          .filteredOn(s -> s.getPeriod().equals("composite:pr"))
          .map(s -> s.getLabel() + " " + s.getSteps())
          .containsSubsequence("2000-12 4", "2000-12 8", "2001-01 2");
    }
  }

  private static List<List<Double>> variances(Rig rig) {
    return rig.output(Topic.SUMMARIES, StepSummary.class).stream()
        .map(step -> Arrays.stream(Packed.values(step.getVariance())).boxed().toList())
        .toList();
  }

  private static List<Double> means(Rig rig, RunSpec spec, Composite composite, String month) {
    Map<String, Statistic> latest = new TreeMap<>();
    rig.output(Topic.STATISTICS, Statistic.class).stream()
        .filter(s -> s.getPeriod().equals(Keys.period(composite)) && s.getLabel().equals(month))
        .forEach(s -> latest.put(Keys.of(s.getAddress()), s));
    CompositeSums sums = new CompositeSums(spec, composite, Map.of());
    latest.values().forEach(tile -> sums.add(Packed.unpack(tile.getFields())));
    List<Double> all = new ArrayList<>(Arrays.stream(sums.weights()).boxed().toList());
    Budget.terms(spec).forEach(term -> Arrays.stream(sums.means(term)).forEach(all::add));
    return all;
  }
}
