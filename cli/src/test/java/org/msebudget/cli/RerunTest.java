package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.avro.RunDeleted;
import org.msebudget.cli.broker.EmbeddedBroker;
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
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/** A model that is run again and again under one id, on a broker such as serve's. */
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
  void aLiveRunNeedsForceAndThenItsModelIsToldAndNoTopicKeepsIt() throws Exception {
    try (Shim shim = Shim.connect(address);
        ToyHost host = new ToyHost(shim, "doomed")) {
      host.steps(0, 5);
      Path before = ToyHost.undisturbed(address, "neighbour", 5, folder.resolve("before"));
      Map<Topic, Integer> neighbours = records("neighbour");
      assertThat(records("doomed")).containsKeys(Topic.SNAPSHOTS, Topic.BUDGETS, Topic.STATISTICS);

      Command refused = command("delete", "--run", "doomed");
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("has not ended", "--force");
      command("delete", "--run", "doomed", "--force").ok();

      assertThat(command("runs").ok().out()).contains("neighbour").doesNotContain("doomed");
      assertThat(command("delete", "--run", "doomed").err()).contains("there is no run");
      Eventually.until("every record is gone", () -> records("doomed").isEmpty());
      assertThatThrownBy(() -> host.steps(5, 6)).hasMessageContaining("has been deleted");
      assertThat(records("neighbour")).containsAllEntriesOf(without(neighbours, Topic.STATUS));
      ResultFolders.assertSameBits(
          ToyHost.export(address, "neighbour", folder.resolve("after")), before);
    }
  }

  private static Map<Topic, Integer> without(Map<Topic, Integer> counts, Topic compacted) {
    counts.remove(compacted);
    return counts;
  }
}
