package org.msebudget.app.topology;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicSetup;
import org.msebudget.schemas.released.Leftovers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of the topology. Instances on one cluster share its partitions. */
public final class BudgetService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BudgetService.class);

  /**
   * How an instance runs.
   *
   * @param stateDir a cache: without it, state is restored from the changelogs
   * @param partitions of the topics, if this instance is the one to create them
   * @param unlimited topics that are to keep every record, likewise
   * @param stallAfter the least silence after which a run counts as stalled
   */
  public record Settings(
      Path stateDir, int partitions, Set<Topic> unlimited, int threads, Duration stallAfter) {
    public static final Duration STALL_AFTER = Duration.ofMinutes(5);

    public static Settings defaults(Path stateDir) {
      return new Settings(stateDir, Topic.DEFAULT_PARTITIONS, Set.of(), 1, STALL_AFTER);
    }
  }

  private final KafkaStreams streams;
  private final ExpiredInput expiredInput;
  private final Readiness readiness = new Readiness();
  private volatile @Nullable Throwable failure;

  private BudgetService(KafkaStreams streams, ExpiredInput expiredInput) {
    this.streams = streams;
    this.expiredInput = expiredInput;
  }

  /** Does the part of {@link #start} that needs no broker. */
  public static void prepare(Path stateDir) {
    StoreTuning.loadLibrary(stateDir);
    StreamsConfig.configDef();
  }

  /** Creates the topics that are absent, and starts to process. */
  public static BudgetService start(Cluster cluster, Settings settings) {
    prepare(settings.stateDir());
    short replicas;
    try (TopicSetup setup = new TopicSetup(cluster)) {
      setUpTopics(cluster, setup, settings);
      replicas = setup.replicas();
    }
    Leftovers leftovers = new Leftovers(settings.stateDir().resolve("leftovers"));
    try {
      leftovers.fetch(cluster, Stage.TILES.changelog(cluster.prefix()));
    } catch (IOException e) {
      throw StoreTuning.cannotKeepState(settings.stateDir(), e);
    }
    Properties config = new Properties();
    config.putAll(cluster.config(tuning(settings, replicas)));
    config.putAll(essentials(cluster.prefix(), settings.stateDir()));
    config.putIfAbsent(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instanceName(settings.stateDir()));
    ExpiredInput expired = new ExpiredInput(cluster);
    expired.run();
    BudgetService service =
        new BudgetService(
            new KafkaStreams(
                BudgetTopology.build(
                    cluster.prefix(), settings.stallAfter(), expired::openings, leftovers),
                config),
            expired);
    service.streams.setUncaughtExceptionHandler(service::onFailure);
    service.streams.setGlobalStateRestoreListener(service.readiness);
    service.streams.start();
    return service;
  }

  private static void setUpTopics(Cluster cluster, TopicSetup setup, Settings settings) {
    setup.create(settings.partitions(), settings.unlimited());
    setup.publishSchemas();
    try {
      setup.upgrade();
    } catch (UncheckedIOException e) {
      if (!Cluster.isPassing(e)) {
        LOG.warn(
            "cannot see to it that {} has message.timestamp.type=LogAppendTime, without which a"
                + " node whose clock is ahead cannot publish: {}",
            cluster.name(Topic.RUNS),
            e.getMessage());
      }
    }
  }

  /**
   * A lasting name, so that an instance restarted after a crash need not wait for its old self to
   * time out.
   */
  private static String instanceName(Path stateDir) {
    Path file = stateDir.resolve("instance");
    try {
      if (!Files.exists(file) || Files.size(file) == 0) {
        Files.writeString(file, UUID.randomUUID().toString());
      }
      return Files.readString(file).strip();
    } catch (IOException e) {
      throw StoreTuning.cannotKeepState(stateDir, e);
    }
  }

  /** What the results depend on, and so what a user's client properties cannot change. */
  public static Map<String, Object> essentials(String prefix, Path stateDir) {
    return Map.of(
        StreamsConfig.APPLICATION_ID_CONFIG, prefix,
        StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2,
        StreamsConfig.STATE_DIR_CONFIG, stateDir.toAbsolutePath().toString(),
        StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.StringSerde.class,
        StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.ByteArraySerde.class,
        StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, WallclockTimestampExtractor.class,
        ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
  }

  private static Map<String, Object> tuning(Settings settings, short replicas) {
    Map<String, Object> config = new HashMap<>();
    config.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.threads());
    config.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, (int) replicas);
    config.put(StreamsConfig.topicPrefix("min.insync.replicas"), replicas > 2 ? "2" : "1");
    // A step crosses two commits on its way to the page.
    config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 300);
    config.put(StreamsConfig.POLL_MS_CONFIG, 25);
    config.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 96L << 20);
    // Each task has one input, so there is nothing to wait for.
    config.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, -1);
    config.put(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, 32);
    // Tasks move at once to an instance that joins; their state is small beside their input.
    config.put(StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG, Long.MAX_VALUE);
    config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, StoreTuning.class);
    config.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
    config.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);

    // A request costs the broker more than its bytes do, and nothing shows before the commit
    // anyway.
    config.put(ProducerConfig.BATCH_SIZE_CONFIG, 1_000_000);
    config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 8 << 20);
    config.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 64L << 20);
    config.put(ProducerConfig.LINGER_MS_CONFIG, 200);
    config.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 2 * InputProducer.MOST_BATCH_BYTES);
    return config;
  }

  /** An absent broker is waited for; anything else would only fail again. */
  private StreamThreadExceptionResponse onFailure(Throwable e) {
    if (Cluster.isPassing(e)) {
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    failure = e;
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /** Makes up for input that expires while this instance runs, if it is run every few seconds. */
  public void mendExpiredInput() {
    expiredInput.run();
  }

  public KafkaStreams streams() {
    return streams;
  }

  /** Words that follow "waiting for", or none while it runs. They change as it gets on. */
  public Optional<String> waitingFor() {
    return readiness.waitingFor(streams.state());
  }

  /** This instance's share of the topology's tasks. */
  public int activeTasks() {
    return streams.metadataForLocalThreads().stream().mapToInt(t -> t.activeTasks().size()).sum();
  }

  /** What has stopped this instance, if anything has. */
  public Optional<Throwable> failure() {
    return Optional.ofNullable(failure);
  }

  /** Throws if this instance has stopped by itself. */
  public void requireAlive() {
    Throwable e = failure;
    if (e != null) {
      throw new IllegalStateException("the topology has stopped", e);
    }
  }

  @Override
  public void close() {
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(Duration.ofSeconds(20)));
    expiredInput.close();
  }
}
