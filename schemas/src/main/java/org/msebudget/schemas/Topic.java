package org.msebudget.schemas;

import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;

/** Every topic, with its settings. Keys are UTF-8 text, and values are in {@link Wire} encoding. */
public enum Topic {
  /** A copy of each TileOpened, each patch's EndOfRun, and RunDeleted. Keyed by run. */
  RUNS(false, forever()),
  /** What publishers send, such as TileOpened, Piece and EndOfRun. Keyed by run and tile. */
  SNAPSHOTS(true, bulk()),
  /** From the stage that works on tiles to the one that works on runs. Keyed by run. */
  SHARES(true, expiring(30)),
  /** StepBudget. Keyed by run, tile and step. */
  BUDGETS(true, bulk()),
  /** Statistic. Keyed by run, tile and window. */
  STATISTICS(true, compacted()),
  /** StepSummary. Keyed by run. */
  SUMMARIES(false, forever()),
  /** RunStatus. Keyed by run. */
  STATUS(false, compacted()),
  /** Alert. Keyed by run. */
  ALERTS(false, forever()),
  /** Rejected. Keyed by run, where that is known. */
  REJECTED(false, bulk()),
  /** Each of the {@link WrittenSchemas} as plain JSON. Keyed by its fingerprint. */
  SCHEMAS(false, compacted());

  public static final int DEFAULT_PARTITIONS = 4;

  /** What one partition of a bulk topic keeps. */
  public static final long BULK_BYTES = 4L << 30;

  public static final int BULK_DAYS = 7;

  /**
   * For compacted topics, since the segment that is being written is never compacted. Hosted
   * clusters refuse less than 50 MiB.
   */
  public static final long SMALL_SEGMENT_BYTES = 64L << 20;

  @SuppressWarnings("ImmutableEnumChecker") // Made by Map.of.
  private final Map<String, String> settings;

  private final boolean partitioned;

  Topic(boolean partitioned, Map<String, String> settings) {
    this.partitioned = partitioned;
    this.settings = settings;
  }

  /** The topic's name under the default prefix. {@link Cluster#name} gives the one in use. */
  public String id() {
    return under(Cluster.DEFAULT_PREFIX);
  }

  public String under(String prefix) {
    return prefix + "-" + name().toLowerCase(Locale.ROOT);
  }

  /** The prefix under which this topic has that name, if there is one. */
  public Optional<String> prefixOf(String name) {
    return Optional.of(name)
        .filter(n -> n.endsWith(under("")))
        .map(n -> n.substring(0, n.length() - under("").length()));
  }

  /** Publishers' records take the broker's time, so that a node's wrong clock does no harm. */
  String clock() {
    return this == SNAPSHOTS || this == RUNS ? "LogAppendTime" : "CreateTime";
  }

  NewTopic create(String name, int partitions, short replicas, boolean keepEverything) {
    Map<String, String> all = new HashMap<>(settings);
    if (keepEverything) {
      all.putAll(forever());
      // A limit that is never reached still lets the records give way on a full disk.
      all.put(TopicConfig.RETENTION_BYTES_CONFIG, Long.toString(1L << 60));
    }
    all.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, replicas > 2 ? "2" : "1");
    all.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, clock());
    return new NewTopic(name, partitioned ? partitions : 1, replicas).configs(all);
  }

  private static Map<String, String> forever() {
    return Map.of(TopicConfig.RETENTION_MS_CONFIG, "-1", TopicConfig.RETENTION_BYTES_CONFIG, "-1");
  }

  private static Map<String, String> expiring(int days) {
    return Map.of(TopicConfig.RETENTION_MS_CONFIG, Long.toString(Duration.ofDays(days).toMillis()));
  }

  private static Map<String, String> bulk() {
    return Map.of(
        TopicConfig.RETENTION_MS_CONFIG, Long.toString(Duration.ofDays(BULK_DAYS).toMillis()),
        TopicConfig.RETENTION_BYTES_CONFIG, Long.toString(BULK_BYTES),
        TopicConfig.SEGMENT_BYTES_CONFIG, Long.toString(256L << 20));
  }

  private static Map<String, String> compacted() {
    return Map.of(
        TopicConfig.CLEANUP_POLICY_CONFIG,
        TopicConfig.CLEANUP_POLICY_COMPACT,
        TopicConfig.SEGMENT_BYTES_CONFIG,
        Long.toString(SMALL_SEGMENT_BYTES));
  }
}
