package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.cli.release.Build.CURRENT;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.core.testing.Command;
import org.msebudget.schemas.Topic;
import org.msebudget.shim.Shim;

/**
 * The upgrade from the release of format 2, which has meshes and ranks on several nodes. It kept
 * open days in memory, and wrote pointers to the snapshots in its budgets topic.
 */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class UpgradeFromFormat2Test extends Upgrade {
  private static final String KINDS =
      "columns mesh meshnodes" + (Boolean.getBoolean("msebudget.long") ? " compare nodes" : "");
  private static final String[] OUTPUT_TOPICS = {
    "runs", "budgets", "statistics", "summaries", "status", "alerts", "rejected"
  };

  UpgradeFromFormat2Test() {
    super(Build.FORMAT_2, "Ranks", KINDS.split(" ", -1));
  }

  /** The release stores a tile's windows some seconds after a day has closed. */
  @Override
  void atTheFirstStop() throws Exception {
    for (String kind : kinds()) {
      record(release, kind + "-released");
    }
    assertThat(decode("budgets")).contains("budgets StepReference", "budgets StepBudget");
    Eventually.until("every open day to be stored", () -> runsWithUnsavedSteps().isEmpty());
  }

  /** So these have a stored day, and later steps of which the store has only the offsets. */
  @Override
  void atTheSecondStop() {
    assertThat(runsWithUnsavedSteps()).contains("columns-fed", "mesh-fed");
  }

  @Override
  void whileServeIsAway() throws Exception {
    Command.run(model(release, "left", forEachKind("-spooled:0:end"))).ok();
  }

  /** Reads the changelog of the release's store. */
  private Set<String> runsWithUnsavedSteps() {
    Set<String> keys = new HashSet<>();
    String topic = "msebudget-tiles-changelog";
    try (Consumer<String, byte[]> consumer = cluster().consumer()) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic).stream()
              .map(info -> new TopicPartition(topic, info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(p -> consumer.position(p) < ends.get(p))) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (record.value() == null) {
            keys.remove(record.key());
          } else if (record.key().startsWith("/unsaved/")) {
            keys.add(record.key());
          }
        }
      }
    }
    return Set.copyOf(keys.stream().map(key -> key.split("/", -1)[2]).toList());
  }

  private void record(Build build, String run) throws Exception {
    build.run("record", "--run", run, "--out", recording(run), "--bootstrap-server", broker());
  }

  private Path recording(String run) {
    return folder.resolve("recordings").resolve(run);
  }

  private void assertReplays(String kind, String fate) throws Exception {
    Path out = folder.resolve("replayed").resolve(kind + fate);
    CURRENT.run("replay", recording(kind + fate), "--out", out, "--write-steps");
    ReleasedResults.assertKept(release, out, released(kind));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void itsRecordingsReplay(String kind) throws Exception {
    assertReplays(kind, "-released");
  }

  /** The snapshots topic has these runs partly in the release's records, and partly in today's. */
  @ParameterizedTest
  @Order(Integer.MAX_VALUE)
  @ValueSource(strings = {"columns", "meshnodes"})
  void aRunThatBothVersionsFedIsRecordedAndReplayed(String kind) throws Exception {
    record(CURRENT, kind + "-continued");
    assertReplays(kind, "-continued");
  }

  @Test
  void itsSpoolsAreDeliveredByTodaysShim() throws Exception {
    try (Shim unused = deliver("left");
        Shim alsoUnused = deliver("left-2")) {
      for (String kind : kinds()) {
        results(kind, "-spooled");
      }
    }
  }

  private Shim deliver(String spool) {
    assertThat(folder.resolve(spool)).isDirectoryContaining("glob:**.spool");
    return Shim.builder(broker()).spool(folder.resolve(spool), 1 << 30).connect();
  }

  @ParameterizedTest
  @Order(Integer.MAX_VALUE)
  @MethodSource("kinds")
  void itsExportReadsTodaysServe(String kind) throws Exception {
    Path out = release.export(broker(), kind + "-current", folder.resolve("read").resolve(kind));
    ReleasedResults.assertKept(release, out, released(kind));
  }

  /** It comes after the other tests, so that it meets the records of all their runs. */
  @Test
  @Order(Integer.MAX_VALUE)
  void itsConsumersAndItsRunsCommandReadTodaysServe() throws Exception {
    publish(CURRENT, "files-deleted", 0, 4);
    CURRENT.run("delete", "--run", "files-deleted", "--force", "--bootstrap-server", broker());
    publish(CURRENT, "files-deleted", 0, 8);
    results("files", "-deleted");
    try (Producer<String, byte[]> producer = cluster().producer(Map.of())) {
      producer.send(new ProducerRecord<>(Topic.SNAPSHOTS.id(), "noise", new byte[3])).get();
    }
    Eventually.until("the rejection", () -> !decode("rejected").isEmpty());

    assertThat(decode(OUTPUT_TOPICS))
        .noneMatch(line -> line.endsWith("unreadable"))
        .contains(
            "runs TileOpened",
            "runs EndOfRun",
            "runs RunDeleted",
            "budgets StepBudget",
            "statistics Statistic",
            "summaries StepSummary",
            "status RunStatus",
            "alerts Alert",
            "rejected Rejected");
    assertThat(release.run("runs", "--bootstrap-server", broker()).out())
        .containsPattern("files-deleted +ended +closed +8 ");
  }
}
