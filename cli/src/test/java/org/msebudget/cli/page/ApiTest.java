package org.msebudget.cli.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Outside;
import org.msebudget.shim.Shim;

/** The JSON API of `serve`, against the files that `export` writes. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ApiTest {
  private static final int COLUMNS = 12 * 16;
  private static final int STEPS = 6;
  private static final String RUN = "/api/v1/runs/toy+1/";
  private static final String TERM = "mse_tendency";

  @TempDir static Path folder;
  private static Served served;
  private static Path out;

  @BeforeAll
  static void start() throws Exception {
    served = new Served(folder.resolve("data"));
    out = ToyHost.undisturbed(served.broker, "toy+1", STEPS, folder.resolve("out"));
  }

  @AfterAll
  static void stop() throws Exception {
    served.close();
  }

  private static JsonNode get(String path) throws Exception {
    return new ObjectMapper().readTree(bytes(path));
  }

  private static byte[] bytes(String path) throws Exception {
    try (InputStream in = URI.create(served.url).resolve(path).toURL().openStream()) {
      return in.readAllBytes();
    }
  }

  private static double[] numbers(JsonNode array) {
    return IntStream.range(0, array.size()).mapToDouble(i -> array.get(i).doubleValue()).toArray();
  }

  private static double[] record(String file, int index) throws Exception {
    double[] all = ResultFolders.variables(out.resolve(file)).get(TERM);
    return Arrays.copyOfRange(all, index * COLUMNS, (index + 1) * COLUMNS);
  }

  @Test
  void everySchemaIsServedUnderItsFingerprint() throws Exception {
    JsonNode schemas = get("/api/v1/schemas");
    Path kept = Outside.root().resolve("schemas/src/main/resources/org/msebudget/schemas/released");
    assertThat(schemas).hasSameSizeAs(kept.toFile().list());
    schemas.forEachEntry(
        (key, schema) ->
            assertThat(
                    SchemaNormalization.parsingFingerprint64(
                        new Schema.Parser().parse("" + schema)))
                .isEqualTo(HexFormat.fromHexDigitsToLong(key)));
  }

  @Test
  void mapsAndColumnsAreTheFilesBitForBit() throws Exception {
    JsonNode latest = get(RUN + "maps?fields=" + TERM);
    assertThat(latest.get("step").asInt()).isEqualTo(STEPS - 1);
    assertThat(numbers(latest.at("/fields/" + TERM))).isEqualTo(record("steps.nc", STEPS - 1));
    assertThat(numbers(get(RUN + "maps?at=step:2&fields=" + TERM).at("/fields/" + TERM)))
        .isEqualTo(record("steps.nc", 2));

    String day = get(RUN + "windows").at("/day/1").asText();
    JsonNode maps = get(RUN + "maps?at=" + day + "&fields=" + TERM);
    assertThat(maps.get("complete").asBoolean()).isFalse();
    assertThat(numbers(maps.at("/fields/" + TERM))).isEqualTo(record("daily.nc", 1));
    assertThat(get(RUN + "column?row=2&col=3&at=" + day).at("/values/" + TERM).doubleValue())
        .isEqualTo(record("daily.nc", 1)[2 * 16 + 3]);
  }

  @Test
  void seasonsTransportVarianceAndAColumnsDaysAreTheFiles() throws Exception {
    String season = get(RUN + "windows").at("/season/0").asText();
    assertThat(numbers(get(RUN + "maps?at=" + season + "&fields=" + TERM).at("/fields/" + TERM)))
        .isEqualTo(record("seasonal.nc", 0));
    assertThat(numbers(get(RUN + "transport?at=" + season).at("/fields/mse_transport")))
        .isEqualTo(
            ResultFolders.variables(out.resolve("transport_seasonal.nc")).get("mse_transport"));
    double[] variance = ResultFolders.variables(out.resolve("area_steps.nc")).get("mse_variance");
    assertThat(get(RUN + "series").at("/terms/mse_variance/0").doubleValue())
        .isEqualTo(variance[0]);
    for (int row : new int[] {2, 11}) {
      assertThat(
              numbers(get(RUN + "days?col=3&fields=" + TERM + "&row=" + row).at("/fields/" + TERM)))
          .containsExactly(
              record("daily.nc", 0)[row * 16 + 3], record("daily.nc", 1)[row * 16 + 3]);
    }
    assertThat(answer(RUN + "days?row=0&col=0&fields=rain")).contains("no field 'rain'");
    assertThat(answer(RUN + "composite?by=pr")).contains("no composite by 'pr'");
    assertThat(answer(RUN + "files/composites.nc")).contains("no file 'composites.nc'");
    for (JsonNode name : get(RUN + "layout").get("files")) {
      if (name.asText().contains("seasonal_mean")) {
        assertThat(bytes(RUN + "files/" + name.asText()))
            .isEqualTo(Files.readAllBytes(out.resolve(name.asText())));
      }
    }
  }

  /** The server remembers past months and days, so the second answer is partly from memory. */
  @Test
  void aCompositeAndAColumnsDaysFollowARunThatGoesOn() throws Exception {
    String run = "/api/v1/runs/toy+3/";
    for (int[] job : new int[][] {{0, 18}, {18, 26}}) {
      try (Shim shim = Shim.connect(served.broker);
          ToyHost host =
              new ToyHost(shim, ToyHost.toy("toy+3"), s -> s.composite("column_water=20,50,5"))) {
        host.steps(job[0], job[1]);
      }
      Path files = ToyHost.export(served.broker, "toy+3", folder.resolve("until" + job[1]));
      double[] weights =
          ResultFolders.variables(files.resolve("composites.nc")).get("column_water_bin_weight");
      assertThat(numbers(get(run + "composite?by=column_water&region=tropics").get("weights")))
          .isEqualTo(IntStream.range(0, 7).mapToDouble(bin -> weights[4 * bin + 1]).toArray());
      double[] days = ResultFolders.variables(files.resolve("daily.nc")).get(TERM);
      assertThat(
              numbers(get(run + "days?row=7&col=9&at=2001&fields=" + TERM).at("/fields/" + TERM)))
          .isEqualTo(
              IntStream.range(2, days.length / COLUMNS)
                  .mapToDouble(day -> days[day * COLUMNS + 7 * 16 + 9])
                  .toArray());
    }
  }

  @Test
  void theSummaryAndSeriesAreTheFiles() throws Exception {
    assertThat(get("/api/v1/runs").at("/runs/0/run").asText()).isEqualTo("toy+1");
    assertThat(get(RUN + "summary").get("closure"))
        .isEqualTo(ResultFolders.summary(out).get("closure"));
    JsonNode regions = get(RUN + "layout").get("regions");
    double[] means = ResultFolders.variables(out.resolve("area_steps.nc")).get(TERM);
    assertThat(numbers(get(RUN + "series?region=" + regions.get(1).asText()).at("/terms/" + TERM)))
        .isEqualTo(
            IntStream.range(0, STEPS).mapToDouble(n -> means[n * regions.size() + 1]).toArray());
  }

  @Test
  void theDailySpreadOfHalfADayIsNullAndNotZero() throws Exception {
    ToyHost.undisturbed(served.broker, "toy+2", 2, folder.resolve("short"));
    String run = "/api/v1/runs/toy+2/";
    String month = get(run + "windows").at("/month/0").asText();
    JsonNode maps = get(run + "maps?at=" + month + "&fields=" + TERM + "_daily_std");
    assertThat(maps.at("/fields/" + TERM + "_daily_std"))
        .hasSize(COLUMNS)
        .allMatch(JsonNode::isNull);
  }

  @Test
  void aDownloadIsTheExportedFile() throws Exception {
    Path file = Files.write(folder.resolve("download.nc"), bytes(RUN + "files/daily.nc"));
    Map<String, double[]> exported = ResultFolders.variables(out.resolve("daily.nc"));
    assertThat(ResultFolders.variables(file)).usingRecursiveComparison().isEqualTo(exported);
  }

  /** By hand, since Java's clients do not let a caller choose the Host header. */
  private static String exchange(String method, String path, String host) throws Exception {
    URI server = URI.create(served.url);
    try (Socket socket = new Socket(server.getHost(), server.getPort())) {
      String request = method + " " + path + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Test
  void aBadRequestIsToldWhy() throws Exception {
    Map.of(
            "/api/v1/runs/other/summary",
            "404.*there is no run 'other'",
            RUN + "maps",
            "400.*fields is missing",
            RUN + "maps?fields=gms_total",
            "404.*a step of this run has no field 'gms_total'",
            RUN + "maps?fields=mse_gap&at=1066",
            "404.*no day, month, season or year '1066'",
            RUN + "maps?fields=mse_gap&at=step:99",
            "404.*step 99 is not done",
            RUN + "evidence?check=mse_gap",
            "404.*'mse_gap' is no leak with a candidate",
            RUN + "maps?fields=mse_gap&day=1",
            "400.*no parameter 'day'",
            RUN + "column?row=12&col=0",
            "400.*from 0 to 11",
            RUN + "series?region=moon",
            "404.*no region 'moon'",
            RUN + "files/notes.txt",
            "404.*no file 'notes.txt'")
        .forEach(
            (path, why) ->
                assertThat(answer(path)).as(path).containsPattern("(?s)^HTTP/1.1 " + why));
  }

  private static String answer(String path) {
    try {
      return exchange("GET", path, "localhost");
    } catch (Exception e) {
      throw new AssertionError(path, e);
    }
  }

  @Test
  void itAnswersOnlyGetAndOnlyToItsOwnName() throws Exception {
    assertThat(exchange("GET", "/", "localhost:9000")).contains(" 200 ", "default-src 'none'");
    assertThat(exchange("GET", "/api/v1/runs", "localhost.example")).startsWith("HTTP/1.1 403");
    assertThat(exchange("POST", "/api/v1/runs", "localhost")).startsWith("HTTP/1.1 405");
  }
}
