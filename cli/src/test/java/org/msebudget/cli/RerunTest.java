package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.avro.RunDeleted;
import org.msebudget.cli.bench.Workload;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.disk.LargeRun;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/** A model that is run again and again under one id, on a broker such as serve's. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class RerunTest {
  @TempDir static Path data;
  private static Pipeline pipeline;
  private static String address;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    pipeline =
        Pipeline.start(
            Optional.empty(),
            data,
            EmbeddedBroker::start,
            BudgetService.Settings.defaults(data.resolve("state")));
    address = pipeline.cluster().bootstrap();
  }

  @AfterAll
  static void stop() {
    pipeline.close();
  }

  private static Command command(Object... words) {
    List<Object> all = new ArrayList<>(List.of(words));
    all.addAll(List.of("--bootstrap-server", address));
    return Cli.run(all.toArray());
  }

  private static void model(
      String id, double warming, int steps, UnaryOperator<RunSettings> options) {
    try (Shim shim = Shim.connect(address);
        ToyHost host = new ToyHost(shim, ToyHost.toy(id), options)) {
      host.warmer(warming).steps(0, steps);
    }
  }

  /** For each topic that has any, the run's records, apart from the notice of its deletion. */
  private static Map<Topic, Integer> records(String id) {
    Map<Topic, Integer> counts = new HashMap<>();
    for (Topic topic : Topic.values()) {
      try (TopicReader reader = new TopicReader(pipeline.cluster(), topic)) {
        reader.catchUp(
            record -> {
              if (Keys.run(record.key()).equals(id)
                  && record.value() != null
                  && !Wire.holds(record.value(), RunDeleted.class)) {
                counts.merge(topic, 1, Integer::sum);
              }
            });
      }
    }
    return counts;
  }

  @Test
  void aRerunWithOtherValuesIsToldSoAndOneThatReplacesHasOnlyItsOwn() throws Exception {
    List<String> warnings = new ArrayList<>();
    model("mended", 2, 9, settings -> settings.onWarning(warnings::add));
    model("mended", 2, 3, settings -> settings.onWarning(warnings::add));
    assertThat(warnings).isEmpty();
    model("mended", 0, 3, settings -> settings.onWarning(warnings::add));
    assertThat(warnings).singleElement().asString().contains("other values", "replace");

    model("mended", 0, 5, settings -> settings.replace().onWarning(warnings::add));
    Path replaced = ToyHost.export(address, "mended", folder.resolve("replaced"));
    ResultFolders.assertSameBits(
        replaced, ToyHost.undisturbed(address, "first-time", 5, folder.resolve("plain")));
    assertThat(ResultFolders.summary(replaced).get("notes")).isEmpty();
    assertThat(warnings).hasSize(1);
  }

  /** Two nodes that own alternate columns; {@code skipped} steps of the model give other values. */
  private static void nodes(int skipped, int steps, UnaryOperator<RunSettings> options) {
    Workload model = new Workload(16, 12, 3);
    IntStream.range(0, skipped).forEach(n -> model.advance());
    RunSettings settings = options.apply(LargeRun.settings(model, "nodes"));
    try (Shim even = Shim.connect(address);
        Shim odd = Shim.connect(address);
        Run first = even.open(settings, alternate(model, 0));
        Run second = odd.open(settings, alternate(model, 1))) {
      for (int step = 0; step < steps; step++) {
        model.advance();
        for (int node = 0; node < 2; node++) {
          Run run = node == 0 ? first : second;
          for (int b = 0; b <= Workload.SCHEMES; b++) {
            run.snapshot(step, b, alternate(model.state(b), node));
          }
          run.fluxes(step, alternate(model.fluxes(), node));
        }
      }
      assertThat(command("delete", "--run", "nodes").err()).contains("has not ended");
    }
  }

  private static Patch alternate(Workload model, int node) {
    double[] zs = model.surfaceAltitude();
    int[] columns = IntStream.range(0, zs.length / 2).map(n -> 2 * n + node).toArray();
    return Patch.columns(columns, alternate(zs, node));
  }

  private static <K> Map<K, double[]> alternate(Map<K, double[]> fields, int node) {
    Map<K, double[]> part = new HashMap<>();
    fields.forEach((name, values) -> part.put(name, alternate(values, node)));
    return part;
  }

  private static double[] alternate(double[] values, int node) {
    return IntStream.range(0, values.length / 2).mapToDouble(n -> values[2 * n + node]).toArray();
  }

  @Test
  void nodesThatShareTilesAreToldTooAndReplaceTheirRunOnce() throws Exception {
    List<String> warnings = new CopyOnWriteArrayList<>();
    nodes(0, 4, settings -> settings);
    ToyHost.export(address, "nodes", folder.resolve("first"));
    nodes(1, 2, settings -> settings.onWarning(warnings::add));
    assertThat(warnings).isNotEmpty().allMatch(line -> line.contains("other values"));
    nodes(1, 3, RunSettings::replace);
    JsonNode summary =
        ResultFolders.summary(ToyHost.export(address, "nodes", folder.resolve("out")));
    assertThat(summary.get("steps").asInt()).isEqualTo(3);
    assertThat(summary.get("missing")).isEmpty();
    assertThat(summary.get("notes").toString()).doesNotContain("other values", "hole");
  }

  /** The tombstones of the later ones each begin a segment, and are all that it holds. */
  @Test
  @EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
  void smallRunsThatAreDeletedOneAfterAnotherAllLoseTheirStatistics() {
    List<String> ids = List.of("a", "b");
    ids.forEach(id -> ToyHost.undisturbed(address, id, 1, folder.resolve(id)));
    for (String id : ids) {
      assertThat(records(id)).containsKey(Topic.STATISTICS);
      command("delete", "--run", id).ok();
      Eventually.until("compaction", () -> !records(id).containsKey(Topic.STATISTICS));
    }
  }

  @Test
  void publishReplacesARunOfOtherSettings() throws Exception {
    model("file", 1, 2, settings -> settings);
    Path file = PlainCase.of(3).write(folder.resolve("in.nc"));
    assertThat(command("publish", file, "--run", "file").status()).isEqualTo(2);
    command("publish", file, "--run", "file", "--replace").ok();
    Path out = ToyHost.export(address, "file", folder.resolve("out"));
    assertThat(ResultFolders.summary(out).get("steps").asInt()).isEqualTo(3);
    command("record", "--run", "file", "--out", folder.resolve("recording")).ok();
  }

  @Test
  void aLiveRunNeedsForceAndThenItsModelIsToldAndItsNeighbourIsUntouched() throws Exception {
    try (Shim shim = Shim.connect(address);
        ToyHost host = new ToyHost(shim, "doomed")) {
      host.steps(0, 5);
      Path before = ToyHost.undisturbed(address, "neighbour", 5, folder.resolve("before"));
      Map<Topic, Integer> neighbours = records("neighbour");
      // Compaction may drop what later records have replaced.
      neighbours.keySet().removeAll(List.of(Topic.STATUS, Topic.STATISTICS));
      assertThat(records("doomed")).containsKeys(Topic.SNAPSHOTS, Topic.BUDGETS, Topic.STATISTICS);

      Command refused = command("delete", "--run", "doomed");
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("has not ended", "--force");
      command("delete", "--run", "doomed", "--force").ok();

      assertThat(command("runs").ok().out()).contains("neighbour").doesNotContain("doomed");
      assertThat(command("delete", "--run", "doomed").err()).contains("there is no run");
      Eventually.until(
          "its statistics are gone", () -> !records("doomed").containsKey(Topic.STATISTICS));
      assertThatThrownBy(() -> host.steps(5, 6)).hasMessageContaining("has been deleted");
      assertThat(records("neighbour")).containsAllEntriesOf(neighbours);
      ResultFolders.assertSameBits(
          ToyHost.export(address, "neighbour", folder.resolve("after")), before);
    }
  }
}
