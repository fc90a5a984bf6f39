package org.msebudget.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.schemas.Topic;
import org.msebudget.shim.Shim;

@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ReplayTest {
  private static final TestFile CASE = PlainCase.of(60);

  @TempDir static Path shared;
  private static TestBroker broker;

  @TempDir Path folder;

  @BeforeAll
  static void recordAtBothDetails() {
    broker = new TestBroker().withTopology();
    Path input = CASE.write(shared.resolve("case.nc"));
    for (String detail : List.of("columns", "profiles")) {
      cli(
              "run",
              input,
              "--out",
              shared.resolve(detail + "-out"),
              "--write-steps",
              "--detail",
              detail,
              "--record",
              shared.resolve(detail))
          .ok();
    }
  }

  @AfterAll
  static void stop() throws Exception {
    broker.close();
  }

  private static Command cli(Object... args) {
    List<Object> words = new ArrayList<>(List.of(args));
    words.addAll(List.of("--bootstrap-server", broker.address()));
    return Cli.run(words.toArray());
  }

  private Path replay(Object source, Object... options) throws Exception {
    Path out = Files.createTempDirectory(folder, "replay");
    List<Object> words = new ArrayList<>(List.of("replay", source, "--out", out, "--write-steps"));
    words.addAll(List.of(options));
    cli(words.toArray()).ok();
    return out;
  }

  private Path fresh(TestFile file, Object... options) throws Exception {
    Path out = Files.createTempDirectory(folder, "fresh");
    List<Object> words =
        new ArrayList<>(
            List.of("run", file.write(out.resolve("in")), "--out", out, "--write-steps"));
    words.addAll(List.of(options));
    cli(words.toArray()).ok();
    return out;
  }

  @Test
  void unchangedSettingsGiveTheOriginalBitForBit() throws Exception {
    ResultFolders.assertSameBits(replay(shared.resolve("columns")), shared.resolve("columns-out"));
    ResultFolders.assertSameBits(replay(shared.resolve("profiles")), shared.resolve("columns-out"));
  }

  @Test
  void otherConstantsGiveWhatAFreshRunWithThemGives() throws Exception {
    Path fresh =
        fresh(
            CASE.copy()
                .global("latent_heat_vaporization", 2.4e6)
                .global("latent_heat_fusion", 3e5)
                .global("cp_dry_air", 1010.0));
    assertThat(ResultFolders.summary(fresh).at("/closure/status").asText()).isEqualTo("leaking");
    for (String detail : List.of("columns", "profiles")) {
      ResultFolders.assertSameBits(
          replay(shared.resolve(detail), "--lv", 2.4e6, "--lf", 3e5, "--cp", 1010), fresh);
    }
    assertThat(
            ResultFolders.summary(
                    replay(shared.resolve("columns"), "--lv", 2.4e6, "--tolerance", 1e4))
                .at("/closure/status")
                .asText())
        .isEqualTo("closed");
  }

  @Test
  void profilesCanBeComparedAfterTheFactAndColumnsCannot() throws Exception {
    ResultFolders.assertSameBits(
        replay(shared.resolve("profiles"), "--compare"), fresh(CASE, "--compare"));
    Command refused = cli("replay", shared.resolve("columns"), "--out", folder, "--compare");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("detail columns", "--detail profiles");
  }

  @Test
  void aRunOnTheBrokerIsReplayedOverDatesWithRegionsAndLeftAlone() throws Exception {
    Path original =
        ToyHost.undisturbed(broker.address(), "original", 16, folder.resolve("original"));
    TestFile north = new TestFile().dimension("lat", 12).dimension("lon", 16);
    north
        .put("lat", "lat", "degrees_north", at -> -82.5 + 15 * at[0])
        .put("lon", "lon", "degrees_east", at -> 22.5 * at[0]);
    Path mask =
        north.put("m", "lat lon", "1", at -> at[0] >= 6 ? 1 : 0).write(folder.resolve("mask.nc"));
    Path part =
        replay(
            "--run=original",
            "--from",
            "2000-12-31",
            "--to",
            "2001-01-01",
            "--region",
            "belt=-20,20,-180,180",
            "--region",
            "box=0,90,0,360",
            "--mask",
            "north=" + mask + ":m");

    Map<String, double[]> days = ResultFolders.variables(part.resolve("daily.nc"));
    double[] all =
        ResultFolders.variables(original.resolve("daily.nc")).get("mse_vertical_advection");
    assertThat(days.get("mse_vertical_advection"))
        .containsExactly(Arrays.copyOfRange(all, 192, 3 * 192));
    assertThat(days.get("time")).containsExactly(364.5, 365.5);
    JsonNode means = ResultFolders.summary(part).at("/area_means/mse_tendency");
    assertThat(means.get("belt")).isEqualTo(means.get("tropics"));
    assertThat(means.get("north")).isEqualTo(means.get("box")).isNotEqualTo(means.get("global"));
    assertThat(ResultFolders.summary(part).at("/closure/status").asText()).isEqualTo("closed");

    assertThat(
            cli("replay", "--run", "original", "--as", "original", "--out", folder.resolve("x"))
                .err())
        .contains("needs a new id");
    ResultFolders.assertSameBits(replay("--run=original"), original);
    Path after = ToyHost.export(broker.address(), "original", folder.resolve("after"));
    assertThat(ResultFolders.summary(after)).isEqualTo(ResultFolders.summary(original));
  }

  @Test
  void aCutRecordingIsRefusedWithThePlaceOrReplayedUpToThere() throws Exception {
    Path cut = Files.createDirectory(folder.resolve("cut"));
    Files.copy(shared.resolve("columns/runs.avro"), cut.resolve("runs.avro"));
    byte[] bytes = Files.readAllBytes(shared.resolve("columns/snapshots-0.avro"));
    Files.write(cut.resolve("snapshots-0.avro"), Arrays.copyOf(bytes, bytes.length / 2));

    Command refused = cli("replay", cut, "--out", folder.resolve("out"));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err())
        .containsPattern("snapshots-0.avro.* byte \\d+.*cut.*at step 25; --partial");
    JsonNode partial = ResultFolders.summary(replay(cut, "--partial"));
    assertThat(partial.get("steps").asInt()).isEqualTo(25);
    assertThat(partial.get("missing")).hasToString("[[25,59]]");
    assertThat(partial.at("/closure/status").asText()).isEqualTo("unverified");
  }

  @Test
  void aRunWhoseFirstStepsHaveExpiredIsNeverPassedOffAsWhole() throws Exception {
    try (Shim shim = Shim.connect(broker.address());
        ToyHost host = new ToyHost(shim, "old")) {
      host.steps(0, 4);
    }
    ToyHost.export(broker.address(), "old", folder.resolve("early"));
    expire(Topic.SNAPSHOTS);
    expire(Topic.BUDGETS);

    try (Shim shim = Shim.connect(broker.address());
        ToyHost host = new ToyHost(shim, "old")) {
      host.steps(4, 8);
    }
    assertThat(
            ResultFolders.summary(ToyHost.export(broker.address(), "old", folder.resolve("late")))
                .get("notes")
                .toString())
        .contains("only 4 of 8 steps");

    Path recording = folder.resolve("recording");
    assertThat(cli("record", "--run", "old", "--out", recording).ok().err())
        .contains("not the whole run", "before 4");
    for (Object source : List.of(recording, "--run=old")) {
      Command refused = cli("replay", source, "--out", folder.resolve("out"));
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("had expired", "--from '2000-12-31 00:00:00'");
    }
    assertThat(ResultFolders.summary(replay(recording, "--partial")).get("missing"))
        .hasToString("[[0,3]]");
    assertThat(
            ResultFolders.summary(replay(recording, "--from", "2000-12-31")).get("steps").asInt())
        .isEqualTo(4);
  }

  private static void expire(Topic topic) throws Exception {
    Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
    for (int partition = 0; partition < Topic.DEFAULT_PARTITIONS; partition++) {
      all.put(new TopicPartition(topic.id(), partition), RecordsToDelete.beforeOffset(-1));
    }
    try (Admin admin = broker.cluster().admin()) {
      admin.deleteRecords(all).all().get();
    }
  }

  @Test
  void thePythonOfTheDocsReadsARecording() throws Exception {
    Matcher example =
        Pattern.compile("```python\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Outside.root().resolve("docs/replay.md")));
    assertThat(example.find()).isTrue();
    Files.createSymbolicLink(folder.resolve("rec"), shared.resolve("columns"));
    ProcessBuilder python =
        new ProcessBuilder(Outside.python("avro", "numpy"), "-c", example.group(1));
    List<String> lines = Command.run(python.directory(folder.toFile())).ok().out().lines().toList();
    assertThat(lines).hasSize(60 * 5);
    assertThat(Double.parseDouble(lines.get(9).split(" ", -1)[2]))
        .isCloseTo(CASE.get("ps", 1, 4, 0, 0), within(1e-9));
  }
}
