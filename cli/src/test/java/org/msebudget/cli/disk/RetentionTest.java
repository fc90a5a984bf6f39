package org.msebudget.cli.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.app.metrics.DiskUse.Intake;
import org.msebudget.app.topology.Backlog;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.StatusFeed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.shim.Shim;

@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class RetentionTest {
  @TempDir Path data;
  @TempDir Path out;

  private static void publish(Cluster cluster, int first, int end) {
    try (Shim shim = Shim.connect(cluster.bootstrap());
        ToyHost host = new ToyHost(shim, "toy")) {
      host.steps(first, end);
    }
  }

  private static void keepForOneMillisecond(Cluster cluster) {
    set(cluster, Topic.SNAPSHOTS, "retention.ms", 1);
  }

  private static void set(Cluster cluster, Topic which, String setting, int value) {
    var topic = new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(which));
    var change = new AlterConfigOp(new ConfigEntry(setting, "" + value), AlterConfigOp.OpType.SET);
    try (Admin admin = cluster.admin()) {
      cluster.await(admin.incrementalAlterConfigs(Map.of(topic, List.of(change))).all());
    }
  }

  @Test
  void neitherAShortRetentionNorAFullFolderTakesInputThatIsNotProcessed() throws Exception {
    try (EmbeddedBroker alone = EmbeddedBroker.start(data.resolve("kafka"))) {
      publish(alone.cluster(), 0, 6);
      keepForOneMillisecond(alone.cluster());
    }
    Path filler = data.resolve("filler");
    try (Pipeline pipeline =
            Pipeline.start(
                Optional.empty(),
                data,
                1L << 30,
                EmbeddedBroker::start,
                BudgetService.Settings.defaults(data.resolve("state")));
        Backlog backlog = new Backlog(pipeline.cluster())) {
      Eventually.until("processed input expires", backlog::inputHasExpired);

      try (RandomAccessFile file = new RandomAccessFile(filler.toFile(), "rw")) {
        file.setLength(950 << 20);
      }
      Eventually.until("a pause", () -> pipeline.service().streams().isPaused());
      CompletableFuture<Void> more =
          CompletableFuture.runAsync(() -> publish(pipeline.cluster(), 6, 9));
      Eventually.until("a refusal", () -> pipeline.diskUse().orElseThrow().intake() != Intake.OPEN);
      assertThat(backlog.records()).as("lag can be read meanwhile").isLessThan(6 * 4 * 6 + 9);
      assertThat(more).isNotDone();
      Files.delete(filler);
      more.join();

      ToyHost.export(pipeline.cluster().bootstrap(), "toy", out);
      assertThat(ResultFolders.summary(out).get("steps").asInt()).isEqualTo(9);
    }
  }

  @Test
  void snapshotsGetTheRoomThatStepBudgetsLeaveAndAnExportSaysHowManyStepsAreLeft()
      throws Exception {
    int room = 12 << 20;
    Specs specs = new Specs();
    specs.grid = Specs.globe(32, 64);
    var onePartition =
        new BudgetService.Settings(
            data.resolve("state"), 1, Set.of(), 1, BudgetService.Settings.STALL_AFTER);
    try (Pipeline pipeline =
            Pipeline.start(Optional.empty(), data, 1L << 30, EmbeddedBroker::start, onePartition);
        Backlog backlog = new Backlog(pipeline.cluster())) {
      Cluster cluster = pipeline.cluster();
      try (Shim shim = Shim.connect(cluster.bootstrap());
          ToyHost host = new ToyHost(shim, new ToyRun(specs.build(), 1))) {
        host.steps(0, 50);
      }
      Eventually.until("all steps", () -> stepsDone(cluster) == 50);
      set(cluster, Topic.BUDGETS, "retention.bytes", room);
      set(cluster, Topic.SNAPSHOTS, "retention.bytes", room);
      Eventually.until("the oldest expire", backlog::inputHasExpired);
      long due = room + Math.max(0, room - bytes(cluster, Topic.BUDGETS));
      assertThat(bytes(cluster, Topic.SNAPSHOTS))
          .isBetween(due - (1 << 20), due + EmbeddedBroker.LARGEST_BATCH);
      assertThat(
              ResultFolders.summary(ToyHost.export(cluster.bootstrap(), "toy", out))
                  .get("notes")
                  .toString())
          .containsPattern("only \\d+ of 50 steps");
    }
  }

  private static long bytes(Cluster cluster, Topic topic) {
    long[] kept = {0};
    try (TopicReader reader = new TopicReader(cluster, topic)) {
      reader.catchUp(record -> kept[0] += record.value().length);
    }
    return kept[0];
  }

  private static long stepsDone(Cluster cluster) {
    try (StatusFeed statuses = new StatusFeed(cluster)) {
      statuses.catchUp();
      return statuses.find("toy").map(RunStatus::getStepsDone).orElse(0L);
    }
  }
}
