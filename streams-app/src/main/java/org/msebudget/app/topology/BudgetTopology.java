package org.msebudget.app.topology;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.msebudget.app.topology.run.RunStage;
import org.msebudget.app.topology.tile.TileStage;
import org.msebudget.schemas.Topic;

/**
 * Snapshots in, budgets out. Keys are text and values are bytes throughout: each stage decodes its
 * own input, so that a bad record becomes a rejected one and never stops the stream. The names and
 * order here determine where Kafka Streams keeps the state, and so must stay as they are.
 */
public final class BudgetTopology {
  private BudgetTopology() {}

  /**
   * Builds it on the topics under a prefix; a run that is silent for {@code stallAfter} is
   * reported.
   */
  public static Topology build(String prefix, Duration stallAfter) {
    Topology topology = new Topology();

    topology.addSource("snapshots", Topic.SNAPSHOTS.under(prefix));
    topology.addProcessor("tile-stage", TileStage::new, "snapshots");
    topology.addStateStore(store(TileStage.STORE), "tile-stage");
    sinks(
        topology,
        prefix,
        "tile-stage",
        Topic.BUDGETS,
        Topic.STATISTICS,
        Topic.SHARES,
        Topic.REJECTED);

    topology.addSource("shares", Topic.SHARES.under(prefix));
    topology.addProcessor("run-stage", () -> new RunStage(stallAfter), "shares");
    topology.addStateStore(store(RunStage.STORE), "run-stage");
    sinks(topology, prefix, "run-stage", Topic.SUMMARIES, Topic.STATUS, Topic.ALERTS);

    return topology;
  }

  /**
   * Cached, so that what is stored and freed again between two commits costs the changelog little.
   */
  private static StoreBuilder<KeyValueStore<String, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
        .withCachingEnabled()
        .withLoggingEnabled(Map.of("segment.bytes", Long.toString(Topic.SMALL_SEGMENT_BYTES)));
  }

  private static void sinks(Topology topology, String prefix, String stage, Topic... topics) {
    for (Topic topic : topics) {
      topology.addSink(topic.id(), topic.under(prefix), stage);
    }
  }
}
