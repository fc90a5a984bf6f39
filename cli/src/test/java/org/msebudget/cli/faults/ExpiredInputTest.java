package org.msebudget.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.app.topology.Backlog;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.shim.Shim;

/** Somebody else's cluster, whose retention takes input that no topology has read. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ExpiredInputTest {
  @TempDir Path folder;

  @Test
  void whatIsLeftCountsTheRestIsMissingAndEveryRunEnds() throws Exception {
    try (TestBroker broker = new TestBroker();
        Backlog backlog = new Backlog(broker.cluster())) {
      try (Shim shim = Shim.connect(broker.address())) {
        new ToyHost(shim, "all-lost").steps(0, 3).close();
        assertThat(recordsByPartition(broker.cluster()).values())
            .as("four tiles on four partitions")
            .containsExactly(5, 5, 5, 5);
        try (ToyHost host = new ToyHost(shim, "start-lost")) {
          host.steps(0, 4);
          // Closing a run sends all that the connection holds.
          new ToyHost(shim, "empty").close();
          expireEverything(broker.cluster());
          assertThat(backlog.records()).isZero();
          host.steps(4, 9);
        }
      }
      try (Pipeline unused =
          Pipeline.temporary(Optional.of(broker.cluster()), folder, 4, Set.of())) {
        JsonNode some =
            ResultFolders.summary(
                ToyHost.export(broker.address(), "start-lost", folder.resolve("a")));
        assertThat(some.get("steps").asInt()).isEqualTo(5);
        assertThat(some.get("missing")).hasToString("[[0,3]]");
        JsonNode none =
            ResultFolders.summary(
                ToyHost.export(broker.address(), "all-lost", folder.resolve("b")));
        assertThat(none.get("missing")).hasToString("[[0,2]]");
      }
    }
  }

  private static Map<Integer, Integer> recordsByPartition(Cluster cluster) {
    Map<Integer, Integer> counts = new TreeMap<>();
    try (TopicReader reader = new TopicReader(cluster, Topic.SNAPSHOTS)) {
      reader.catchUp(record -> counts.merge(record.partition(), 1, Integer::sum));
    }
    return counts;
  }

  private static void expireEverything(Cluster cluster) {
    Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
    for (int partition = 0; partition < Topic.DEFAULT_PARTITIONS; partition++) {
      all.put(
          new TopicPartition(cluster.name(Topic.SNAPSHOTS), partition),
          RecordsToDelete.beforeOffset(-1));
    }
    try (Admin admin = cluster.admin()) {
      cluster.await(admin.deleteRecords(all).all());
    }
  }
}
