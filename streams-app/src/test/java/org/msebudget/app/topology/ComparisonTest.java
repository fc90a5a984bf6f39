package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Comparison;
import org.msebudget.core.run.Detail;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;

/** The conventional estimates in the topology, on a run with four steps a day from 30 December. */
class ComparisonTest {
  private final Specs specs = new Specs();
  private final Rig rig = new Rig();

  @AfterEach
  void close() {
    rig.close();
  }

  private ToyRun compared(String id) {
    specs.id = id;
    specs.detail = Detail.PROFILES;
    specs.comparison = Optional.of(new Comparison(2, Comparison.PAPER_LEVELS));
    return new ToyRun(specs.build(), 1);
  }

  @Test
  void tilingOrderAndRestartsChangeNoBitAndTheBudgetItselfIsUntouched() {
    specs.fluxes = EnumSet.allOf(Flux.class);
    ToyRun plain = new ToyRun(specs.build(), 1);
    ToyRun whole = compared("whole");
    ToyRun scattered = compared("scattered");
    rig.feed(new Job(plain).steps(0, 16).end()).feed(new Job(whole).steps(0, 16).end());
    for (Tile patch : specs.grid.whole().split(3, 5)) {
      rig.feed(new Job(scattered, patch).steps(0, 7).end());
      Job job = new Job(scattered, patch);
      rig.feed(job);
      List<KeyValue<String, byte[]>> records = new ArrayList<>(job.steps(5, 16).take());
      Collections.shuffle(records, new Random(patch.hashCode()));
      rig.feed(records).feed(job.end());
    }
    Map<String, List<Double>> expected = rig.results(whole.spec());
    assertThat(expected)
        .containsKeys("2001 mse_residual_daily_daily_std", "step 3 mse_residual_tracer");
    assertThat(rig.results(scattered.spec())).isEqualTo(expected);
    Map<String, List<Double>> base = rig.results(plain.spec());
    base.keySet().removeIf(key -> key.startsWith("means"));
    assertThat(expected).containsAllEntriesOf(base);

    double square =
        IntStream.range(0, 4)
            .mapToDouble(
                n ->
                    expected.get("step " + n + " mse_flux_convergence").get(9)
                        - expected.get("step " + n + " mse_flux_convergence_tracer").get(9))
            .map(x -> x * x)
            .sum();
    assertThat(expected.get("2000-12-30 mse_mean_square_tracer").get(9))
        .isCloseTo(square / 4, within(1e-6));
  }

  @Test
  void theEstimateFromDailyMeansExistsOnlyBetweenTwoWholeDays() {
    ToyRun toy = compared("toy");
    Map<String, List<Double>> results =
        rig.feed(new Job(toy).steps(0, 21).steps(22, 36).end()).results(toy.spec());
    List<String> days = List.of("2000-12-31", "2001-01-01", "2001-01-02", "2001-01-06");
    assertThat(
            results.keySet().stream()
                .filter(key -> key.matches("\\d+-\\d+-\\d+ mse_residual_daily")))
        .containsExactlyElementsOf(days.stream().map(day -> day + " mse_residual_daily").toList());
    double sum =
        days.stream()
            .skip(1)
            .mapToDouble(day -> results.get(day + " mse_residual_daily").get(9))
            .sum();
    assertThat(results.get("2001-01 mse_residual_daily").get(9)).isCloseTo(sum / 3, within(1e-9));
    assertThat(rig.state(Stage.TILES).keySet())
        .filteredOn(key -> key.contains("/daily/"))
        .hasSize(4);
  }

  @Test
  void everythingStaysUnderAMegabyteOnManyLayersOrFew() {
    specs.grid = Specs.globe(90, 144);
    for (int layers : new int[] {8, 110}) {
      specs.levels = Specs.hybrid(layers);
      ToyRun toy = compared("layers" + layers);
      Job job =
          new Job(toy, new Tile(0, 0, layers == 8 ? 23 : 10, layers == 8 ? 23 : 10)).steps(0, 1);
      assertThat(job.records).allMatch(record -> record.value.length < 1_000_000);
      Job unfinished = job.steps(1, 2);
      unfinished.records.remove(job.records.size() - 1);
      rig.feed(unfinished);
    }
    assertThat(rig.state(Stage.TILES).values())
        .allMatch(size -> size < 1_000_000)
        .anyMatch(size -> size > 700_000);
  }
}
