package org.msebudget.cli.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.app.metrics.Metrics;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;

@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class RunSeriesTest {
  @TempDir Path folder;

  /** It stands still, so that two scrapes give an event the same age. */
  private volatile Instant now = Instant.now();

  private final Clock clock =
      new Clock() {
        @Override
        public Instant instant() {
          return now;
        }

        @Override
        public ZoneId getZone() {
          return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
          return this;
        }
      };

  private static List<String> series(Metrics metrics) {
    String[] text = {""};
    Eventually.until(
        "a scrape",
        () -> {
          text[0] = metrics.scrape();
          return text[0].contains("msebudget_topics_readable 1");
        });
    return text[0].lines().filter(line -> line.contains("run=\"toy\"")).sorted().toList();
  }

  @Test
  void twoInstancesGiveTheSameWholeRunFiguresUntilTheRunExpires() throws Exception {
    try (TestBroker broker = new TestBroker();
        BudgetService a =
            BudgetService.start(
                broker.cluster(), BudgetService.Settings.defaults(folder.resolve("a")));
        BudgetService b =
            BudgetService.start(
                broker.cluster(), BudgetService.Settings.defaults(folder.resolve("b")));
        Metrics first = new Metrics(broker.cluster(), a, Optional::empty, clock);
        Metrics second = new Metrics(broker.cluster(), b, Optional::empty, clock)) {
      for (BudgetService service : List.of(a, b)) {
        Eventually.until("tasks", () -> service.activeTasks() > 0);
      }
      Path out = ToyHost.undisturbed(broker.address(), "toy", 6, folder.resolve("out"));
      double lastGlobal =
          ResultFolders.variables(out.resolve("area_steps.nc")).get("mse_tendency")[5 * 4];

      now = Instant.now();
      assertThat(series(first))
          .isEqualTo(series(second))
          .hasSizeLessThan(350) // One more for each of the 192 columns would pass it.
          .contains(
              "msebudget_steps_done_total{run=\"toy\"} 6.0",
              "msebudget_closure_status{run=\"toy\",status=\"closed\"} 1.0",
              "msebudget_law_status{law=\"water\",run=\"toy\",status=\"closed\"} 1.0",
              "msebudget_check_leaking{law=\"mass\",run=\"toy\",scheme=\"cloud\"} 0.0",
              "msebudget_term_watts_per_square_meter{region=\"global\",run=\"toy\",term=\"mse_tendency\"} "
                  + lastGlobal);
      now = now.plus(Duration.ofMinutes(61));
      assertThat(series(first)).isEmpty();
    }
  }
}
