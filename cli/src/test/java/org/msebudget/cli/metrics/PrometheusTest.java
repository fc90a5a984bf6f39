package org.msebudget.cli.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** A real Prometheus, with our rules, scrapes a demo that has a leak. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class PrometheusTest {
  private static final Path OPS = Outside.root().resolve("ops");

  private final String prometheus =
      EmbeddedBroker.LOOPBACK + ":" + EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);

  @TempDir Path folder;

  private static String get(String url) throws Exception {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private JsonNode query(String expression) throws Exception {
    return new ObjectMapper()
        .readTree(
            get(
                "http://"
                    + prometheus
                    + "/api/v1/query?query="
                    + URLEncoder.encode(expression, UTF_8)))
        .at("/data/result");
  }

  private static List<String> panelQueries() throws Exception {
    List<String> queries = new ArrayList<>();
    for (String name : List.of("closure", "budget", "pipeline")) {
      for (String expression :
          new ObjectMapper()
              .readTree(OPS.resolve("grafana/dashboards/" + name + ".json").toFile())
              .findValuesAsText("expr")) {
        queries.add(
            expression
                .replace("$run", "demo")
                .replace("$region", "tropics")
                .replace("$__rate_interval", "1m"));
      }
    }
    return queries;
  }

  @Test
  void everyPanelHasDataAndTheLeakFiresItsAlert() throws Exception {
    String program = Outside.tool("prometheus");
    String promtool = Outside.tool("promtool");
    try (Background demo =
        new Background(
            Cli.process(
                "demo",
                "--days",
                100_000,
                "--rows",
                16,
                "--leak",
                "cloud=0.1",
                "--http-port",
                0))) {
      String page = demo.await("Page: +(\\S+)\\s");
      Files.copy(OPS.resolve("prometheus/alerts.yml"), folder.resolve("alerts.yml"));
      String settings =
          Files.readString(OPS.resolve("prometheus/prometheus.yml"))
              .replace("15s", "2s")
              .replace("app:8080", URI.create(page).getAuthority());
      Path config = Files.writeString(folder.resolve("prometheus.yml"), settings);
      try (Background server =
          new Background(
              new ProcessBuilder(
                  program,
                  "--config.file=" + config,
                  "--storage.tsdb.path=" + folder.resolve("data"),
                  "--web.listen-address=" + prometheus))) {
        server.await("ready to receive web requests");
        List<String> queries = panelQueries();
        assertThat(queries).hasSizeGreaterThan(25);
        for (String expression : queries) {
          Eventually.until(
              expression,
              () -> !query(expression).path(0).at("/value/1").asText("NaN").matches("NaN|"));
        }
        String firing = "ALERTS{alertstate='firing', alertname='MsebudgetLeak'}";
        Eventually.until("the alert", () -> !query(firing).isEmpty());
        assertThat(query(firing).findValuesAsText("scheme")).containsExactly("cloud");
        assertThat(
                query(
                        "last_over_time(msebudget_leak_largest_watts_per_square_meter{scheme='cloud'}[5m])")
                    .at("/0/value/1")
                    .asDouble())
            .isCloseTo(0.1, within(1e-8));
      }
      assertThat(get(page + "health")).contains("RUNNING");
      Path scraped = Files.writeString(folder.resolve("metrics"), get(page + "metrics"));
      Command.run(new ProcessBuilder(promtool, "check", "metrics").redirectInput(scraped.toFile()))
          .ok();
    }
    Command.run(promtool, "test", "rules", OPS.resolve("prometheus/alerts.test.yml")).ok();
  }
}
