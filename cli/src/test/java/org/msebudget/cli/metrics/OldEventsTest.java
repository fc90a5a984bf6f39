package org.msebudget.cli.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.app.metrics.Metrics;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.shim.Shim;

/** Prometheus's rules, on what a new instance reports of a run's first job and of its second. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class OldEventsTest {
  private static final String RULE_TEST =
      """
      rule_files: ['%s']
      tests:
        - interval: 1m
          input_series:
      %s
          promql_expr_test:
            - expr: count(ALERTS{alertname=~"Msebudget(NotFinite|StepsMissing|Conflict)"}) or vector(0)
              eval_time: 1m
              exp_samples: [{labels: '{}', value: %d}]
      """;

  @TempDir Path folder;

  private static String scrape(TestBroker broker, BudgetService service, Duration later) {
    Clock clock = Clock.offset(Clock.systemUTC(), later);
    try (Metrics metrics = new Metrics(broker.cluster(), service, Optional::empty, clock)) {
      String[] text = {""};
      Eventually.until(
          "a scrape",
          () -> {
            text[0] = metrics.scrape();
            return text[0].contains("msebudget_topics_readable 1");
          });
      return text[0];
    }
  }

  /** Evaluates the rules on series that have just appeared. */
  private void assertFiring(int alerts, String scrape) throws Exception {
    assertThat(scrape).contains("msebudget_steps_invalid_total{run=\"toy\"} 1.0");
    String series =
        scrape
            .lines()
            .filter(line -> line.contains("run=\"toy\""))
            .map(
                line -> line.replaceFirst("(.*) (\\S+)", "      - {series: '$1', values: '$2 $2'}"))
            .collect(Collectors.joining("\n"));
    Path rules = Outside.root().resolve("ops/prometheus/alerts.yml");
    Path test =
        Files.writeString(folder.resolve("test.yml"), RULE_TEST.formatted(rules, series, alerts));
    Command.run(Outside.tool("promtool"), "test", "rules", test).ok();
  }

  @Test
  void countsFireWhenTheyHaveJustRisenAndNotInTheNextJob() throws Exception {
    try (TestBroker broker = new TestBroker();
        BudgetService service =
            BudgetService.start(broker.cluster(), BudgetService.Settings.defaults(folder));
        Shim shim = Shim.connect(broker.address())) {
      try (ToyHost host = new ToyHost(shim, "toy")) {
        host.steps(0, 2).failingIn(3).steps(2, 3).failingIn(-1).steps(4, 6).warmer(1).steps(5, 6);
      }
      ToyHost.export(broker.address(), "toy", folder.resolve("first"));
      assertFiring(3, scrape(broker, service, Duration.ZERO));

      try (ToyHost host = new ToyHost(shim, "toy")) {
        host.steps(6, 8);
      }
      ToyHost.export(broker.address(), "toy", folder.resolve("second"));
      assertFiring(0, scrape(broker, service, Duration.ofMinutes(20)));
    }
  }
}
