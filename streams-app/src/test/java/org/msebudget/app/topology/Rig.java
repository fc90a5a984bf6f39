package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.avro.Address;
import org.msebudget.avro.Alert;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.Statistic;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepSummary;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.msebudget.schemas.released.Leftovers;

/** The topology on Kafka's test driver, where a test decides the order of records and the clock. */
final class Rig implements AutoCloseable {
  static final Duration STALL_AFTER = Duration.ofMinutes(5);

  private final TopologyTestDriver driver;
  private final Path stateDir;
  private final Map<Topic, List<SpecificRecord>> outputs = new EnumMap<>(Topic.class);

  /** What was copied of the steps that an earlier release left unsaved. */
  final Leftovers leftovers;

  @SuppressWarnings("deprecation") // Its replacement differs between Kafka versions.
  Rig() {
    try {
      stateDir = Files.createTempDirectory(Path.of("target"), "rig");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    leftovers = new Leftovers(stateDir);
    Properties config = new Properties();
    config.putAll(BudgetService.essentials(Cluster.DEFAULT_PREFIX, stateDir));
    driver =
        new TopologyTestDriver(
            BudgetTopology.build(Cluster.DEFAULT_PREFIX, STALL_AFTER, this::registered, leftovers),
            config);
  }

  /** What the runs topic would have. */
  final List<TileOpened> registered = new ArrayList<>();

  private List<TileOpened> registered(String key) {
    return registered.stream().filter(o -> Keys.of(o.getAddress()).equals(key)).toList();
  }

  Rig feed(Job job) {
    return feed(job.take());
  }

  Rig feed(List<KeyValue<String, byte[]>> records) {

    driver
        .createInputTopic(Topic.SNAPSHOTS.id(), new StringSerializer(), new ByteArraySerializer())
        .pipeKeyValueList(records);
    return pass(Duration.ofSeconds(1));
  }

  /** Gives the second stage a record as a task of the first would. */
  Rig share(String run, long generation, SpecificRecord record) {
    driver
        .createInputTopic(Topic.SHARES.id(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(
            new TestRecord<>(
                run, Wire.encode(record), new RecordHeaders(Generation.headers(generation))));
    return pass(Duration.ofSeconds(1));
  }

  /** Another instance that goes on from this one's stores, with nothing in memory. */
  Rig restarted() {
    Rig next = new Rig();
    for (Stage stage : Stage.values()) {
      try (KeyValueIterator<String, byte[]> all = store(stage).all()) {
        all.forEachRemaining(entry -> next.store(stage).put(entry.key, entry.value));
      }
    }

    return next;
  }

  KeyValueStore<String, byte[]> store(Stage stage) {
    return driver.getKeyValueStore(stage.store());
  }

  Rig pass(Duration time) {
    driver.advanceWallClockTime(time);
    return this;
  }

  <T> List<T> output(Topic topic, Class<T> type) {
    List<SpecificRecord> all = outputs.computeIfAbsent(topic, t -> new ArrayList<>());
    for (byte[] value :
        driver
            .createOutputTopic(topic.id(), new StringDeserializer(), new ByteArrayDeserializer())
            .readValuesToList()) {
      if (value == null) {
        // A tombstone. The tests that delete a run have no other.
        all.clear();
        continue;
      }
      assertThat(value.length).as("the size of a record in %s", topic).isLessThan(1_000_000);
      all.add(Wire.decode(value));
    }
    return all.stream().map(type::cast).toList();
  }

  RunStatus status(String run) {
    return output(Topic.STATUS, RunStatus.class).stream()
        .filter(s -> s.getRun().equals(run))
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  List<Alert> alerts() {
    return output(Topic.ALERTS, Alert.class);
  }

  /** The latest record of a window, for a run of one tile. */
  Statistic window(String label) {
    return output(Topic.STATISTICS, Statistic.class).stream()
        .filter(s -> s.getLabel().equals(label))
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  /** Every field of every step and window of a run on the whole grid, and its area means. */
  Map<String, List<Double>> results(RunSpec spec) {
    Map<String, double[]> fields = new TreeMap<>();
    output(Topic.BUDGETS, StepBudget.class)
        .forEach(b -> paste(spec, b.getAddress(), "step " + b.getStep(), b.getFields(), fields));
    output(Topic.STATISTICS, Statistic.class)
        .forEach(s -> paste(spec, s.getAddress(), s.getLabel(), s.getFields(), fields));
    Map<String, List<Double>> results = new TreeMap<>();
    fields.forEach((name, values) -> results.put(name, Arrays.stream(values).boxed().toList()));
    output(Topic.SUMMARIES, StepSummary.class).stream()
        .filter(s -> s.getRun().equals(spec.id()))
        .forEach(
            s ->
                assertThat(
                        results.put("means " + s.getStep(), List.copyOf(s.getMeans().getValues())))
                    .isNull());
    results.put("means", List.copyOf(status(spec.id()).getMeans().getValues()));
    return results;
  }

  private static void paste(
      RunSpec spec,
      Address address,
      String item,
      List<PackedField> packed,
      Map<String, double[]> fields) {
    if (address.getRun().equals(spec.id())) {
      Packed.unpack(packed)
          .forEach(
              (name, part) ->
                  spec.grid()
                      .whole()
                      .paste(
                          part,
                          Keys.tile(address.getTile()),
                          fields.computeIfAbsent(
                              item + " " + name, n -> new double[spec.grid().whole().size()])));
    }
  }

  /** The size of each value in a store, by key. */
  Map<String, Integer> state(Stage stage) {
    Map<String, Integer> sizes = new TreeMap<>();
    try (KeyValueIterator<String, byte[]> all = store(stage).all()) {
      all.forEachRemaining(entry -> sizes.put(entry.key, entry.value.length));
    }
    return sizes;
  }

  @Override
  public void close() {
    driver.close();
  }
}
