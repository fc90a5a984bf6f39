package org.msebudget.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Lookup;

/** Creates a cluster's topics, and brings those of an earlier release up to date. */
public final class TopicSetup implements AutoCloseable {
  /** For each partition. No limit is the largest long, and one that is not known is 0. */
  public record Retention(long millis, long bytes) {}

  private static final int MOST_REPLICAS = 3;

  private final Cluster cluster;
  private final Admin admin;

  public TopicSetup(Cluster cluster) {
    this.cluster = cluster;
    admin = cluster.admin();
  }

  /**
   * Creates the topics that do not exist.
   *
   * @param unlimited topics that are to keep every record, whatever their usual retention
   */
  public void create(int partitions, Set<Topic> unlimited) {
    Set<String> existing = cluster.await(admin.listTopics().names());
    List<Topic> absent =
        Arrays.stream(Topic.values()).filter(t -> !existing.contains(cluster.name(t))).toList();
    if (absent.isEmpty()) {
      return;
    }
    short replicas = replicas();
    List<NewTopic> topics =
        absent.stream()
            .map(t -> t.create(cluster.name(t), partitions, replicas, unlimited.contains(t)))
            .toList();
    for (Future<Void> created : admin.createTopics(topics).values().values()) {
      try {
        cluster.await(created);
      } catch (UncheckedIOException e) {
        rethrowUnless(e, TopicExistsException.class);
      }
    }
  }

  /** The replicas of a new topic. A broker that is down counts, and catches up when it is back. */
  public short replicas() {
    int brokers;
    try {
      brokers = nodes(new DescribeClusterOptions().includeFencedBrokers(true)).size();
    } catch (UncheckedIOException e) {
      rethrowUnless(e, UnsupportedVersionException.class);
      brokers = brokersBeforeKafka4();
    }
    return (short) Math.min(MOST_REPLICAS, brokers);
  }

  /** Such a cluster lists only the living, but has at least as many as it keeps offsets on. */
  private int brokersBeforeKafka4() {
    Collection<Node> alive = nodes(new DescribeClusterOptions());
    try {
      String any = alive.iterator().next().idString();
      ConfigEntry offsets =
          config(new ConfigResource(ConfigResource.Type.BROKER, any))
              .get("offsets.topic.replication.factor");
      return Math.max(alive.size(), offsets == null ? 0 : Integer.parseInt(offsets.value()));
    } catch (UncheckedIOException e) {
      rethrowUnless(e, AuthorizationException.class);
      return alive.size();
    }
  }

  private Collection<Node> nodes(DescribeClusterOptions options) {
    return cluster.await(admin.describeCluster(options).nodes());
  }

  private Config config(ConfigResource of) {
    return Lookup.get(cluster.await(admin.describeConfigs(List.of(of)).all()), of);
  }

  /** How much of a topic the cluster keeps. */
  public Retention retention(Topic topic) {
    Config config = config(topic);
    return new Retention(
        limit(config.get(TopicConfig.RETENTION_MS_CONFIG)),
        limit(config.get(TopicConfig.RETENTION_BYTES_CONFIG)));
  }

  /** The most bytes that one batch of its records may have; 0 if that is not known. */
  long largestBatch(Topic topic) {
    return limit(config(topic).get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG));
  }

  private Config config(Topic topic) {
    return config(new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic)));
  }

  public int partitions(Topic topic) {
    String name = cluster.name(topic);
    return Lookup.get(cluster.await(admin.describeTopics(List.of(name)).allTopicNames()), name)
        .partitions()
        .size();
  }

  private static long limit(@Nullable ConfigEntry entry) {
    long limit = entry == null || entry.value() == null ? 0 : Long.parseLong(entry.value());
    return limit < 0 ? Long.MAX_VALUE : limit;
  }

  /** Has the runs topic take the broker's clock, if it was made to take the publishers'. */
  public void upgrade() {
    ConfigResource runs = new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(Topic.RUNS));
    ConfigEntry wanted =
        new ConfigEntry(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, Topic.RUNS.clock());
    ConfigEntry actual = config(runs).get(wanted.name());
    if (actual != null && !wanted.value().equals(actual.value())) {
      List<AlterConfigOp> change = List.of(new AlterConfigOp(wanted, AlterConfigOp.OpType.SET));
      cluster.await(admin.incrementalAlterConfigs(Map.of(runs, change)).all());
    }
  }

  /** Writes every schema to its topic, where compaction removes those of earlier starts. */
  public void publishSchemas() {
    // A new topic may refuse the first batch and take the second, and then never take the first.
    Map<String, ?> oneAtATime = Map.of(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    try (Producer<String, byte[]> producer = cluster.producer(oneAtATime)) {
      WrittenSchemas.all().entrySet().stream()
          .map(
              s ->
                  new ProducerRecord<>(
                      cluster.name(Topic.SCHEMAS), s.getKey(), s.getValue().getBytes(UTF_8)))
          .map(producer::send)
          .toList()
          .forEach(cluster::await);
    }
  }

  private static void rethrowUnless(UncheckedIOException e, Class<? extends Exception> cause) {
    if (!Cluster.isCausedBy(e, cause)) {
      throw e;
    }
  }

  @Override
  public void close() {
    admin.close();
  }
}
