package org.msebudget.cli.disk;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.core.Lookup;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/** Reads the topics' retention, and fits their segments and their compaction to the disk. */
final class LogSettings {
  private static final Duration REFRESH = Duration.ofSeconds(2);
  private static final Duration USUAL_SEGMENT_AGE = Duration.ofDays(7);
  private static final long AT_ONCE = 1000;

  /** What compaction did not reach in a hurry is still compacted after this time. */
  private static final Duration LATEST_COMPACTION = Duration.ofHours(1);

  private static final ConfigResource BROKER = new ConfigResource(ConfigResource.Type.BROKER, "");

  private final Cluster cluster;
  private final Admin admin;
  private final Map<String, Config> topics = new HashMap<>();
  private Map<String, Long> ofBroker = Map.of();
  private long refreshAt = System.nanoTime();

  LogSettings(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
  }

  /** Whether these topics' settings have been read lately. */
  boolean areFresh(Set<String> names) {
    return System.nanoTime() - refreshAt < 0 && topics.keySet().containsAll(names);
  }

  /**
   * Reads the settings of these topics, and changes those that do not fit.
   *
   * @param ending the topics whose next record is to begin a new segment
   * @param hurry whether to compact now, however little that frees
   */
  void refresh(Set<String> names, Set<String> ending, long limit, boolean hurry) {
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    List<ConfigResource> resources =
        names.stream().map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name)).toList();
    cluster
        .await(admin.describeConfigs(resources).all())
        .forEach(
            (topic, config) -> {
              topics.put(topic.name(), config);
              long bytes = segmentBytes(topic.name(), limit);
              long millis = ending.contains(topic.name()) ? AT_ONCE : USUAL_SEGMENT_AGE.toMillis();
              if (limit(topic.name(), TopicConfig.SEGMENT_BYTES_CONFIG) != bytes
                  || limit(topic.name(), TopicConfig.SEGMENT_MS_CONFIG) != millis) {
                changes.put(
                    topic,
                    set(
                        Map.of(
                            TopicConfig.SEGMENT_BYTES_CONFIG,
                            bytes,
                            TopicConfig.SEGMENT_MS_CONFIG,
                            millis)));
              }
            });
    Map<String, Long> wanted =
        Map.of(
            "log.cleaner.max.compaction.lag.ms",
            hurry ? AT_ONCE : LATEST_COMPACTION.toMillis(),
            // What is compacted lies on the disk twice for a second.
            "log.cleaner.io.max.bytes.per.second",
            Long.highestOneBit(Math.max(limit / 8, 32 << 20)));
    if (!wanted.equals(ofBroker)) {
      changes.put(BROKER, set(wanted));
    }
    if (!changes.isEmpty()) {
      cluster.await(admin.incrementalAlterConfigs(changes).all());
    }
    ofBroker = wanted;
    refreshAt = System.nanoTime() + REFRESH.toNanos();
  }

  /**
   * A size at which the segments being written, which cannot go, are a small part of the limit.
   * Kafka refuses a batch that is larger than a segment, and publishers send the largest.
   */
  private static long segmentBytes(String topic, long limit) {
    boolean published = PartitionLog.isInput(topic) || Topic.RUNS.prefixOf(topic).isPresent();
    long least = published ? EmbeddedBroker.LARGEST_BATCH : 2 << 20;
    return Math.max(least, Math.min(32 << 20, Long.highestOneBit(limit / 256)));
  }

  private static List<AlterConfigOp> set(Map<String, Long> values) {
    return values.entrySet().stream()
        .map(value -> new ConfigEntry(value.getKey(), value.getValue().toString()))
        .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
        .toList();
  }

  /** The most that one partition is meant to hold. No limit is the largest long. */
  long retentionBytes(String topic) {
    return limit(topic, TopicConfig.RETENTION_BYTES_CONFIG);
  }

  long retentionMillis(String topic) {
    return limit(topic, TopicConfig.RETENTION_MS_CONFIG);
  }

  boolean isCompacted(String topic) {
    return value(topic, TopicConfig.CLEANUP_POLICY_CONFIG)
        .contains(TopicConfig.CLEANUP_POLICY_COMPACT);
  }

  /** Whether old records may go, as the topic is neither compacted nor kept for ever. */
  boolean expires(String topic) {
    return !isCompacted(topic)
        && Math.min(retentionBytes(topic), retentionMillis(topic)) < Long.MAX_VALUE;
  }

  private long limit(String topic, String setting) {
    long limit = Long.parseLong(value(topic, setting));
    return limit < 0 ? Long.MAX_VALUE : limit;
  }

  private String value(String topic, String setting) {
    return Lookup.get(topics, topic).get(setting).value();
  }
}
