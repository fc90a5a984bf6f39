package org.msebudget.cli.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.model.Leak;
import org.msebudget.model.ModelSettings;
import org.msebudget.model.ReferenceModel;
import org.msebudget.shim.Run;
import org.msebudget.shim.Shim;

/** The page and the report in a real browser. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class PageTest {
  private static final int ROWS = 12;
  private static final int COLS = 2 * ROWS;

  @TempDir static Path data;
  private static Browser browser;
  private static Served served;

  @TempDir Path out;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser();
    served = new Served(data);
  }

  @AfterAll
  static void stop() throws Exception {
    if (browser != null) {
      browser.close();
    }
    if (served != null) {
      served.close();
    }
  }

  @Test
  void thePageFollowsALeakingModelAndShowsWhatTheFilesHold() throws Exception {
    browser.open(served.url + "#leaky");
    browser.await("#trouble", "no run leaky");
    browser.script("window.notReloaded = true");
    ReferenceModel model =
        new ReferenceModel(new ModelSettings(ROWS, 6, List.of(new Leak("cloud", 0.1)), false));
    try (Shim shim = Shim.connect(served.broker);
        Run run =
            shim.open(model.runSettings("leaky").composite("column_water=0,60,6"), model.patch())) {
      model.step(run);
      browser.await("#map-when", "the worst of cloud: step 0,");
      assertThat(browser.text("#laws b")).isEqualTo("energy|water|mass|core");
      assertThat(browser.text("#checks .leaking"))
          .startsWith("cloud (energy)leaking0.00")
          .contains("0.10.01step 0");
      browser.choose("period", "latest");
      assertThat(browser.text("#closure"))
          .startsWith("Energy leaking (cloud); water and mass closed; core ");
      assertThat(browser.text("#progress")).contains("running");
      assertLeakIsInItsPlace();
      browser.await("#alerts", "cloud leaks 0.1");
      for (int step = 1; step < 2 * ReferenceModel.STEPS_PER_DAY; step++) {
        model.step(run);
      }
      browser.await("#map-when", "step 47,");
    }
    browser.await("#progress", "ended · 48 steps");
    assertThat(browser.script("return window.notReloaded")).isEqualTo(true);
    assertThat(browser.text("#leak-chart .u-label")).contains("cloud", "tolerance");

    ToyHost.export(served.broker, "leaky", out);
    assertShowsTheFiles();
    assertThat(browser.requests()).isNotEmpty().allMatch(url -> url.startsWith(served.url));
    assertThat(browser.complaints()).isEmpty();

    String report = out.resolve("report.html").toUri().toString();
    browser.open(report);
    browser.await("#column-title", "Column at");
    assertThat(browser.text("#closure"))
        .startsWith("Energy leaking (cloud); water and mass closed; core ");
    assertLeakIsInItsPlace();
    assertShowsTheFiles();
    assertThat(browser.requests()).hasSize(2).allMatch(url -> url.startsWith(report));
    assertThat(browser.complaints()).isEmpty();
  }

  private void assertLeakIsInItsPlace() {
    assertThat(browser.text("#finding")).contains("0.1 W m⁻²", "7.5°S 75°E");
    // To the middle of the map's darkest red, from the middle of the canvas; the key lies below.
    List<?> offset =
        (List<?>)
            browser.script(
                """
                const map = document.getElementById('map');
                const pixels = map.getContext('2d').getImageData(0, 0, map.width, map.height - 60).data;
                const red = [];
                for (let n = 0; n < pixels.length; n += 4) {
                  if (pixels.slice(n, n + 3).join() === '103,0,31') red.push(n / 4);
                }
                const mean = (f) => red.reduce((sum, n) => sum + f(n), 0) / red.length;
                return [mean((n) => n % map.width) - map.width / 2,
                        mean((n) => n / map.width) - map.height / 2].map(Math.round);
                """);
    browser.click("#map", ((Number) offset.get(0)).intValue(), ((Number) offset.get(1)).intValue());
    browser.await("#hover", "°");
    assertThat(browser.text("#hover")).isEqualTo("7.5°S 75°E: 0.1 W m⁻²");
  }

  private void assertShowsTheFiles() throws Exception {
    String term = "mse_flux_convergence";
    browser.choose("term", term);
    browser.choose("period", "day");
    browser.await("#window", "2000-01-02");
    browser.choose("window", "2000-01-02");
    browser.await("#map-when", "2000-01-02, 24 steps");
    browser.click("#map", 100, -100);
    Eventually.until("another column", () -> browser.text("#column-title").contains("°N"));
    Map<String, double[]> daily = ResultFolders.variables(out.resolve("daily.nc"));
    int column = chosenColumn(daily);
    int secondDay = ROWS * COLS + column;
    assertShown(browser.text("#hover").split(" ", -1)[2], daily.get(term)[secondDay]);
    for (String name : List.of(term, "mse_tendency", "hfls")) {
      assertShown(cell("column", name), daily.get(name)[secondDay]);
    }
    assertShown(cell("column", "water_tendency"), 2.5e6 * daily.get("water_tendency")[secondDay]);
    assertThat(cell("column", "mse_leak_radiation")).isEqualTo("0");

    browser.choose("period", "month");
    browser.await("#map-when", "2000-01, 48 steps (part of the month)");
    browser.choose("statistic", "_daily_std");
    browser.await("#map-title", "Daily standard deviation");
    assertShown(
        cell("column", term),
        ResultFolders.variables(out.resolve("monthly.nc")).get(term + "_daily_std")[column]);
    assertShown(
        cell("means", "mse_tendency"),
        ResultFolders.summary(out).at("/area_means/mse_tendency/global").asDouble());

    assertShowsTheAnalyses(daily.get(term)[secondDay]);

    String view = browser.text("#map-title, #map-when, #column-title");
    browser.reload();
    browser.await("#column-title", "Column at");
    assertThat(browser.text("#map-title, #map-when, #column-title")).isEqualTo(view);
  }

  private void assertShowsTheAnalyses(double secondDay) throws Exception {
    String column = browser.text("#column-title").replace("Column", "column");
    browser.await("#days-title", column);
    assertCharted("days", 1, "flux convergence", secondDay);
    double[] transport = file("transport_annual.nc", "mse_transport");
    browser.await("#transport-note", "2000, 48 steps");
    assertCharted("transport", 0.5, "MSE", transport[ROWS / 2] / 1e15);
    double[] covariance = file("area_steps.nc", "mse_covariance_mse_tendency");
    assertCharted("variance", 0, "tendency", covariance[0]);
    browser.choose("composite-group", "Column water");
    double[] water = file("composites.nc", "column_water_by_column_water");
    assertCharted("composite", 0, "column water", water[water.length / 8]);
    browser.choose("composite-group", "MSE budget");

    browser.choose("term", "gms_total");
    browser.choose("period", "season");
    browser.await("#map-when", "2000-DJF, 48 steps (part of the season)");
    browser.choose("period", "season_mean");
    browser.await("#map-when", "DJF of all years, 48 steps");
  }

  private double[] file(String name, String variable) throws Exception {
    return ResultFolders.variables(out.resolve(name)).get(variable);
  }

  /** Points at a chart, this far across it, until its legend gives the value for a line. */
  private static void assertCharted(String card, double across, String line, double value) {
    String script =
        """
        const [card, across, line] = arguments;
        const over = document.querySelector(`#${card}-chart .u-over`);
        if (!over) return '';
        const box = over.getBoundingClientRect();
        const at = { clientX: box.left + 2 + across * (box.width - 4), clientY: box.top + 20 };
        ['mouseenter', 'mousemove'].forEach((kind) => over.dispatchEvent(new MouseEvent(kind, at)));
        return [...document.querySelectorAll(`#${card}-chart .u-series`)]
          .find((row) => row.cells[0].textContent === line)?.cells[1].textContent ?? '';
        """;
    BigDecimal expected = new BigDecimal(value).round(new MathContext(3));
    Eventually.until(
        line + " at " + expected + " in the chart of " + card,
        () -> {
          String shown = ((String) browser.script(script, card, across, line)).replace('−', '-');
          return shown.matches("-?[0-9].*") && new BigDecimal(shown).compareTo(expected) == 0;
        });
  }

  private static int chosenColumn(Map<String, double[]> file) {
    String[] place = browser.text("#column-title").replace("Column at ", "").split("°[NE] ?", -1);
    for (int i = 0; i < ROWS * COLS; i++) {
      if (file.get("lat")[i / COLS] == Double.parseDouble(place[0])
          && file.get("lon")[i % COLS] == Double.parseDouble(place[1])) {
        return i;
      }
    }
    throw new AssertionError("the file has no column at " + List.of(place));
  }

  private static String cell(String table, String term) {
    return browser.text("#" + table + " [data-term=" + term + "] td:first-of-type");
  }

  private static void assertShown(String shown, double value) {
    assertThat(new BigDecimal(shown.replace('−', '-')))
        .isEqualByComparingTo(new BigDecimal(value).round(new MathContext(4)));
  }

  @Test
  void theReportOfAComparisonHasEveryPanelAndIsTheSameEachTime() throws Exception {
    Path first = out.resolve("first");
    Path second = out.resolve("second");
    for (Path folder : List.of(first, second)) {
      Cli.run("demo", "--compare", "--days", 3, "--rows", ROWS, "--http-port", 0, "--out", folder)
          .ok();
    }
    Path report = first.resolve("report.html");
    assertThat(Files.mismatch(report, second.resolve("report.html"))).isEqualTo(-1);
    assertThat(Files.readString(report)).contains("Leon Sorokin", "Permission is hereby granted");

    browser.open(report.toUri().toString());
    browser.await("#comparison-when", "2000, 72 steps");
    assertThat(browser.text("#closure")).isEqualTo("Energy, water and mass closed; core closed");
    assertThat(browser.text("#panels figcaption").split("\\|", -1)).hasSize(7 + 7 + 3 + 5);
    Map<String, double[]> annual = ResultFolders.variables(first.resolve("annual.nc"));
    for (String field :
        List.of("mse_residual_daily", "mse_residual_flux_form_daily_std", "mse_rmsd_advective")) {
      double largest = Arrays.stream(annual.get(field)).map(Math::abs).max().orElseThrow();
      assertThat(new BigDecimal(browser.text("[data-field=" + field + "] small").split(" ", -1)[2]))
          .isEqualByComparingTo(new BigDecimal(largest).round(new MathContext(2)));
    }
    assertThat(browser.complaints()).isEmpty();
  }

  @Test
  void textInAReportsDataStaysText() throws Exception {
    Path report = ToyHost.undisturbed(served.broker, "toy", 4, out).resolve("report.html");
    Files.writeString(
        report,
        Files.readString(report).replace("\"notes\":[", "\"notes\":[\"<b>bold</b>\"],\"was\":["));
    browser.open(report.toUri().toString());
    browser.await("#notes", "<b>bold</b>");
    assertThat(browser.text("#notes b")).isEmpty();
  }
}
