package org.msebudget.cli.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.testing.TestMesh;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/** Meshes and worst steps in a real browser. In step 1 alone, the leak is 100 plus the latitude. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class MapsTest {
  /** An odd number of cells along a face puts one around each pole and some across 0 and 180E. */
  private static final TestMesh CUBE = TestMesh.cube(15);

  private static final double CELL_DEGREES = 6;

  @TempDir static Path folder;
  private static Browser browser;
  private static Served served;

  private record Reading(double lat, double lon, double value) {}

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser();
    served = new Served(folder.resolve("data"));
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

  private static void publish(String id, IntPredicate inRegion) {
    int[] cells = IntStream.range(0, CUBE.lat().length).filter(inRegion).toArray();
    double[] lat = pick(CUBE.lat(), cells, 1);
    RunSettings settings =
        new RunSettings(id)
            .mesh(lat, pick(CUBE.lon(), cells, 1))
            .corners(pick(CUBE.cornerLat(), cells, 4), pick(CUBE.cornerLon(), cells, 4))
            .levels(new double[3], new double[] {0, 0.5, 1})
            .time("noleap", "2000-01-01", 21_600)
            .schemes("pbl=hfss dynamics")
            .withoutGradients()
            .fluxes(Flux.HFSS);
    int size = cells.length;
    Map<Field, double[]> still =
        Map.of(
            Field.T, all(2 * size, 280), Field.QV, all(2 * size, 0.001), Field.PS, all(size, 1e5));
    // A scheme that changed nothing at all would get no cause, and so no plot.
    Map<Field, double[]> stirred = new EnumMap<>(still);
    stirred.put(Field.T, all(2 * size, 280 + 1e-11));
    try (Shim shim = Shim.connect(served.broker);
        Run run = shim.open(settings, Patch.wholeGrid(new double[size]))) {
      for (int step = 0; step < 4; step++) {
        for (int boundary = 0; boundary < 3; boundary++) {
          run.snapshot(step, boundary, boundary == 1 ? stirred : still);
        }
        double[] unfelt = Arrays.stream(lat).map(degrees -> -100 - degrees).toArray();
        run.fluxes(step, Map.of(Flux.HFSS, step == 1 ? unfelt : new double[size]));
      }
    }
  }

  private static double[] pick(double[] values, int[] cells, int each) {
    return IntStream.range(0, cells.length * each)
        .mapToDouble(n -> values[cells[n / each] * each + n % each])
        .toArray();
  }

  private static double[] all(int size, double value) {
    return IntStream.range(0, size).mapToDouble(n -> value).toArray();
  }

  private static void open(String address) throws Exception {
    browser.open(address);
    browser.await("#map-when", "the worst of pbl: step 1,");
  }

  /** What the page says under the pointer, at these shares of the map's width and height. */
  private static String hover(double across, double down) {
    return (String)
        browser.script(
            """
            const map = document.getElementById('map');
            const [width, height] = [map.clientWidth - 206, map.clientHeight - 70];
            map.onmousemove({ type: 'mousemove', offsetX: 44 + arguments[0] * width, offsetY: 8 + arguments[1] * height });
            return document.getElementById('hover').textContent;
            """,
            across,
            down);
  }

  private static Reading read(double across, double down) {
    String[] words = hover(across, down).replace(":", "").split(" ", -1);
    Reading reading =
        new Reading(degrees(words[0]), degrees(words[1]), Double.parseDouble(words[2]));
    assertThat(reading.value()).isCloseTo(100 + reading.lat(), within(0.06));
    return reading;
  }

  private static double degrees(String text) {
    return Double.parseDouble(text.replaceAll("°.*", "")) * (text.matches(".*[SW]") ? -1 : 1);
  }

  private static double degreesApart(Reading at, double lat, double lon) {
    double[] angles =
        Arrays.stream(new double[] {at.lat(), lat, at.lon() - lon}).map(Math::toRadians).toArray();
    double cosine =
        Math.sin(angles[0]) * Math.sin(angles[1])
            + Math.cos(angles[0]) * Math.cos(angles[1]) * Math.cos(angles[2]);
    return Math.toDegrees(Math.acos(Math.min(1, cosine)));
  }

  @Test
  void aGlobeIsWholeToItsPolesAndEdgesAndItsWorstStepOutlastsTheBudgets() throws Exception {
    publish("globe", cell -> true);
    Cluster cluster = new Cluster(served.broker, Map.of());
    try (TopicReader statistics = new TopicReader(cluster, Topic.STATISTICS)) {
      List<String> keys = new ArrayList<>();
      Eventually.until(
          "the copy",
          () -> {
            statistics.catchUp(record -> keys.add(record.key()));
            return keys.stream().anyMatch(key -> key.matches("globe/.*/worst:energy.pbl"));
          });
    }
    Path report =
        ToyHost.export(served.broker, "globe", folder.resolve("before")).resolve("report.html");
    expireBudgets(cluster);

    open(served.url + "#globe");
    assertThat(browser.text("#map-when")).contains("kept copy").doesNotContain("missing");
    assertEvidenceIsShown();
    double west = Arrays.stream(CUBE.lon()).anyMatch(lon -> lon < -1) ? -180 : 0;
    for (double across : new double[] {0.001, 0.125, 0.5, 0.999}) {
      for (double down : new double[] {0.002, 0.03, 0.3, 0.5, 0.998}) {
        assertThat(degreesApart(read(across, down), 90 - 180 * down, west + 360 * across))
            .isLessThan(0.8 * CELL_DEGREES);
      }
    }
    browser.open(served.url + "#globe?at=step:2");
    browser.await("#map-when", "step 2 has expired");

    assertThat(
            ToyHost.export(served.broker, "globe", folder.resolve("after")).resolve("report.html"))
        .content()
        .contains(framesOf(report));
    open(report.toUri().toString());
    assertThat(read(0.3, 0.002).lat()).isEqualTo(90);
    assertEvidenceIsShown();
    assertThat(browser.complaints()).isEmpty();
  }

  private static void assertEvidenceIsShown() {
    browser.await("#evidence-axis", "W m");
    assertThat(browser.text("#evidence-axis")).startsWith("A multiple of hfss");
    assertThat(browser.text("#evidence-when")).startsWith("Its causes explain 100%");
    assertThat(browser.text("#causes")).contains("Cause (", "pbl");
  }

  private static String framesOf(Path report) throws Exception {
    String text = Files.readString(report);
    return text.substring(text.indexOf("\"step:1\":"), text.indexOf("\"evidence\":"));
  }

  private static void expireBudgets(Cluster cluster) {
    Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
    for (int partition = 0; partition < Topic.DEFAULT_PARTITIONS; partition++) {
      all.put(
          new TopicPartition(cluster.name(Topic.BUDGETS), partition),
          RecordsToDelete.beforeOffset(-1));
    }
    try (Admin admin = cluster.admin()) {
      cluster.await(admin.deleteRecords(all).all());
    }
  }

  @Test
  void aPolarCapIsSeenFromAboveItsPole() throws Exception {
    publish("cap", cell -> CUBE.lat()[cell] < -55);
    open(served.url + "#cap");
    assertThat(read(0.5, 0.5).lat()).isEqualTo(-90);
    assertThat(hover(0.27, 0.02)).isEmpty();
    // From above the south pole, east is clockwise.
    assertThat((read(0.65, 0.5).lon() - read(0.5, 0.2).lon() + 720) % 360)
        .isCloseTo(90, within(20.0));
  }

  @Test
  void aRegionAcrossTheEndsOfTheLongitudesIsInOnePiece() throws Exception {
    for (int middle : new int[] {0, 180}) {
      publish(
          "box" + middle,
          cell ->
              Math.abs(CUBE.lat()[cell]) < 20
                  && Math.cos(Math.toRadians(CUBE.lon()[cell] - middle)) > 0.85);
      open(served.url + "#box" + middle);
      assertThat(degreesApart(read(0.5, 0.5), 0, middle)).isLessThan(0.01);
      assertThat(degreesApart(read(0.02, 0.5), 0, middle - 30)).isLessThan(0.01);
    }
  }
}
