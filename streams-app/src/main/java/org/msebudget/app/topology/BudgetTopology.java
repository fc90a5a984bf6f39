package org.msebudget.app.topology;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.msebudget.app.topology.deletion.DeletionFilter;
import org.msebudget.app.topology.deletion.DeletionFilter.Sign;
import org.msebudget.app.topology.deletion.GenerationStamp;
import org.msebudget.app.topology.run.RunStage;
import org.msebudget.app.topology.tile.LostOpenings;
import org.msebudget.app.topology.tile.ProcessedInput;
import org.msebudget.app.topology.tile.TileStage;
import org.msebudget.schemas.Topic;

/**
 * Snapshots in, budgets out. In the {@link TileStage}, {@code StepJoin} joins the states at the
 * boundaries of a step, those before and after the dynamics among them, and {@link
 * org.msebudget.core.terms.Budget} differences them and takes vertical advection as the residual.
 * The {@link RunStage} adds up the tiles, and judges the run.
 *
 * <p>Keys are text and values are bytes throughout: each stage decodes its own input, so that a bad
 * record becomes a rejected one and never stops the stream. The names and order here determine
 * where Kafka Streams keeps the state, and so must stay as they are.
 */
public final class BudgetTopology {
  private BudgetTopology() {}

  /**
   * Builds it on the topics under a prefix.
   *
   * @param stallAfter a run that is silent for this long is reported, and a step waits no longer
   *     for a node
   * @param openings the runs topic's copies of a tile's openings and claims, by its key
   */
  public static Topology build(
      String prefix,
      Duration stallAfter,
      Function<String, List<? extends SpecificRecord>> openings,
      ProcessedInput input) {
    Topology topology = new Topology();

    topology.addSource("snapshots", Topic.SNAPSHOTS.under(prefix));
    topology.addProcessor(
        "undeleted-snapshots",
        () -> new DeletionFilter(TileStage.STORE, Sign.ATTEMPT),
        "snapshots");
    topology.addProcessor("lost-openings", () -> new LostOpenings(openings), "undeleted-snapshots");
    topology.addProcessor("tile-stage", () -> new TileStage(stallAfter, input), "lost-openings");
    topology.addStateStore(
        store(TileStage.STORE), "undeleted-snapshots", "lost-openings", "tile-stage");
    for (Topic topic : List.of(Topic.BUDGETS, Topic.STATISTICS, Topic.SHARES, Topic.REJECTED)) {
      addOutput(topology, "tile-stage", TileStage.STORE, topic, prefix);
    }

    topology.addSource("shares", Topic.SHARES.under(prefix));
    topology.addProcessor(
        "undeleted-shares", () -> new DeletionFilter(RunStage.STORE, Sign.GENERATION), "shares");
    topology.addProcessor("run-stage", () -> new RunStage(stallAfter), "undeleted-shares");
    topology.addStateStore(store(RunStage.STORE), "undeleted-shares", "run-stage");
    for (Topic topic : List.of(Topic.SUMMARIES, Topic.STATUS, Topic.ALERTS)) {
      addOutput(topology, "run-stage", RunStage.STORE, topic, prefix);
    }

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

  private static void addOutput(
      Topology topology, String stage, String store, Topic topic, String prefix) {
    topology.addProcessor(topic.id(), () -> new GenerationStamp(store), stage);
    topology.connectProcessorAndStateStores(topic.id(), store);
    topology.addSink("to-" + topic.id(), topic.under(prefix), topic.id());
  }
}
