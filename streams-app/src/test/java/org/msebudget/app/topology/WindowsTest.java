package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.avro.Statistic;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Detail;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Topic;

class WindowsTest {
  private final Specs specs = new Specs();
  private final Rig rig = new Rig();

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aMonthHasTheMeanOfAllItsStepsAndTheSpreadOfItsCompleteDays() {
    specs.start = "2001-01-28 12:00";
    ToyRun toy = new ToyRun(specs.build(), 1);
    Map<String, List<Double>> results =
        rig.feed(new Job(toy).steps(0, 15).end()).results(toy.spec());
    double[] steps =
        IntStream.range(0, 14)
            .mapToDouble(n -> results.get("step " + n + " mse_tendency").get(5))
            .toArray();
    double[] days =
        IntStream.of(2, 6, 10)
            .mapToDouble(n -> (steps[n] + steps[n + 1] + steps[n + 2] + steps[n + 3]) / 4)
            .toArray();
    double mean = (days[0] + days[1] + days[2]) / 3;
    double variance =
        (Math.pow(days[0] - mean, 2) + Math.pow(days[1] - mean, 2) + Math.pow(days[2] - mean, 2))
            / 3;

    assertThat(results.get("2001-01-30 mse_tendency").get(5)).isCloseTo(days[1], within(1e-12));
    assertThat(results.get("2001-01 mse_tendency").get(5))
        .isCloseTo((steps[0] + steps[1] + 12 * mean) / 14, within(1e-12));
    assertThat(results.get("2001-01 mse_tendency_daily_std").get(5))
        .isCloseTo(Math.sqrt(variance), within(1e-12));
    assertThat(results.get("2001-02 mse_tendency_daily_std").get(5)).isNaN();
    assertThat(List.of("2001-01-28", "2001-01-29", "2001-02-01", "2001-01", "2001"))
        .map(label -> rig.window(label).getSteps() + " " + rig.window(label).getComplete())
        .containsExactly("2 false", "4 true", "1 false", "14 false", "15 false");
  }

  @Test
  void aWholeYearIsCompleteAndLeavesNoWindowOrJoinInTheState() {
    specs.start = "2001-01-01";
    specs.stepSeconds = 86_400;
    rig.feed(new Job(new ToyRun(specs.build(), 1)).steps(0, 365));
    assertThat(rig.window("2001").getComplete()).isTrue();
    assertThat(rig.window("2001-02").getSteps()).isEqualTo(28);
    assertThat(rig.pass(Duration.ofSeconds(10)).state(Stage.TILES).keySet())
        .allMatch(key -> key.matches(".*/(opened|progress|energy|checksums/\\d)"));
    assertThat(rig.state(Stage.RUNS).keySet())
        .hasSizeLessThan(5000)
        .filteredOn(key -> !key.contains("/sample/"))
        .hasSize(5);
  }

  @Test
  void theEndFlushesOpenWindowsAndALaterJobCompletesThem() {
    ToyRun toy = new ToyRun(specs.build(), 1);
    rig.feed(new Job(toy).steps(0, 6).end());
    assertThat(rig.window("2000-12-31").getComplete()).isFalse();
    assertThat(rig.window("2000").getSteps()).isEqualTo(6);

    rig.feed(new Job(toy).steps(6, 10));
    assertThat(rig.status("toy").getEnded()).isFalse();
    rig.feed(new Job(toy).steps(10, 11).end());
    try (Rig undisturbed = new Rig()) {
      assertThat(rig.results(toy.spec()))
          .isEqualTo(undisturbed.feed(new Job(toy).steps(0, 11).end()).results(toy.spec()));
    }
    assertThat(rig.status("toy").getEnded()).isTrue();
  }

  @Test
  void everyRecordAndStoredValueIsUnderAMegabyteOnModelE3sGrid() {
    specs.grid = Specs.globe(90, 144);
    specs.levels = Specs.hybrid(110);
    specs.stepSeconds = 86_400;
    for (Detail detail : Detail.values()) {
      specs.detail = detail;
      specs.id = detail.name();
      Job job = new Job(new ToyRun(specs.build(), 1), new Tile(0, 0, 9, 144)).steps(0, 1);
      assertThat(job.records).allMatch(record -> record.value.length < 1_000_000);
      rig.feed(job);
    }
    assertThat(rig.output(Topic.STATISTICS, Statistic.class)).isNotEmpty();
    assertThat(rig.pass(Duration.ofSeconds(10)).state(Stage.TILES).values())
        .allMatch(size -> size < 1_000_000)
        .anyMatch(size -> size > 400_000);
  }
}
