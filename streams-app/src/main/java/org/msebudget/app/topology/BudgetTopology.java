package org.msebudget.app.topology;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;
import org.msebudget.app.topology.decode.Decode;
import org.msebudget.app.topology.join.Join;
import org.msebudget.app.topology.run.Run;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.app.topology.terms.Terms;
import org.msebudget.app.topology.windows.Windows;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.released.Leftovers;

/**
 * Snapshots in, budgets out: decode, join, terms, windows, run. The first four work on one tile at
 * a time and share a store. Tiles then report to their run through the shares topic.
 *
 * <p>The order of the two sources and the names of the two stores determine where Kafka Streams
 * keeps the state, and so must stay as they are.
 */
public final class BudgetTopology {
  private BudgetTopology() {}

  /**
   * Builds it on the topics under a prefix.
   *
   * @param stallAfter a run that is silent for this long is reported, and a step waits no longer
   *     for what it lacks
   * @param openings the runs topic's copies of a tile's openings and claims, by its key
   */
  public static Topology build(
      String prefix,
      Duration stallAfter,
      Function<String, List<? extends SpecificRecord>> openings,
      Leftovers leftovers) {
    Topology topology = new Topology();
    topology
        .addSource("snapshots", Topic.SNAPSHOTS.under(prefix))
        .addProcessor("decode", () -> new Decode(openings), "snapshots")
        .addProcessor("join", () -> new Join(stallAfter, leftovers), "decode")
        .addProcessor("terms", Terms::new, "join")
        .addProcessor("windows", Windows::new, "terms");
    connect(
        topology,
        prefix,
        Stage.TILES,
        List.of(Topic.BUDGETS, Topic.STATISTICS, Topic.SHARES, Topic.REJECTED),
        "decode",
        "join",
        "terms",
        "windows");
    topology
        .addSource("shares", Topic.SHARES.under(prefix))
        .addProcessor("run", () -> new Run(stallAfter), "shares");
    connect(
        topology,
        prefix,
        Stage.RUNS,
        List.of(Topic.SUMMARIES, Topic.STATUS, Topic.ALERTS, Topic.STATISTICS),
        "run");
    return topology;
  }

  /**
   * Gives a stage's processors its store and its output topics. The store is cached, so that it
   * writes a key to its changelog at most once between two commits.
   */
  private static void connect(
      Topology topology, String prefix, Stage stage, List<Topic> outputs, String... processors) {
    topology.addStateStore(
        Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(stage.store()), Serdes.String(), Serdes.ByteArray())
            .withCachingEnabled()
            .withLoggingEnabled(Map.of("segment.bytes", Long.toString(Topic.SMALL_SEGMENT_BYTES))),
        processors);
    outputs.forEach(topic -> topology.addSink(stage.sink(topic), topic.under(prefix), processors));
  }
}
