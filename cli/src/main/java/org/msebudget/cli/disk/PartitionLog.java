package org.msebudget.cli.disk;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.storage.internals.log.LogConfig;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.LogStartOffsetIncrementReason;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.Backlog;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.schemas.Topic;

/**
 * One partition on disk. Its topic's retention is applied here in place of the broker's, which
 * would also delete what the topology has yet to read.
 */
final class PartitionLog {
  private static final double SQUEEZED_DIRTY_RATIO = 0.02;
  private static final int SQUEEZED_BYTES = 256 << 10;

  private final UnifiedLog log;

  /** The topic's own settings. */
  private LogConfig asked;

  /** Those that the log goes by. They are kept in memory only. */
  private @Nullable LogConfig applied;

  /** Records before this offset have been processed. */
  private long done;

  /** Records before this offset may go. */
  private long needed;

  PartitionLog(UnifiedLog log) {
    this.log = log;
    asked = log.config();
  }

  /** The prefix of the topology that reads this log, if one does. */
  static Optional<String> reader(String topic) {
    return Topic.SNAPSHOTS.prefixOf(topic).or(() -> Topic.SHARES.prefixOf(topic));
  }

  boolean isInput() {
    return Topic.SNAPSHOTS.prefixOf(log.topicPartition().topic()).isPresent();
  }

  /**
   * Takes the position that the topology has committed, and keeps segments under a size.
   *
   * @param squeeze whether to free what is not usually worth the work, as the folder is full
   */
  @SuppressWarnings("ReferenceEquality") // Kafka puts in a new one when the topic is altered.
  void update(Backlog.Position committed, long mostSegmentBytes, boolean squeeze)
      throws IOException {
    boolean read = reader(log.topicPartition().topic()).isPresent();
    done = Math.min(read ? committed.done() : Long.MAX_VALUE, log.lastStableOffset());
    needed = read ? Math.min(done, committed.needed()) : done;
    boolean altered = log.config() != applied;
    if (altered) {
      asked = log.config();
    }
    int rollAt = (int) Math.min(asked.segmentSize(), mostSegmentBytes);
    // Kafka refuses a batch that is larger than a segment.
    int segmentBytes = Math.max(rollAt, EmbeddedBroker.LARGEST_BATCH);
    double dirty = squeeze ? SQUEEZED_DIRTY_RATIO : asked.minCleanableRatio;
    if (altered
        || log.config().segmentSize() != segmentBytes
        || log.config().minCleanableRatio != dirty) {
      Map<String, Object> settings = new HashMap<>(asked.originals());
      settings.put(TopicConfig.RETENTION_MS_CONFIG, -1L);
      settings.put(TopicConfig.RETENTION_BYTES_CONFIG, -1L);
      settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, segmentBytes);
      settings.put(TopicConfig.MIN_CLEANABLE_DIRTY_RATIO_CONFIG, dirty);
      applied = new LogConfig(settings, asked.overriddenConfigs);
      log.updateConfig(applied);
    }
    if (log.activeSegment().size() > (squeeze ? SQUEEZED_BYTES : rollAt)) {
      log.roll();
    }
  }

  /** The bytes that the topology has yet to process. */
  long unprocessed() throws IOException {
    long bytes = 0;
    for (LogSegment segment :
        log.logSegments(Math.max(done, log.logStartOffset()), Long.MAX_VALUE)) {
      var next = segment.translateOffset(Math.max(done, segment.baseOffset()));
      bytes += next == null ? 0 : segment.size() - next.position;
    }
    return bytes;
  }

  /** The most that the topic is meant to hold in this partition. */
  long retentionBytes() {
    return asked.retentionSize < 0 ? Long.MAX_VALUE : asked.retentionSize;
  }

  /** The oldest segment, if it may go: its topic is not kept for ever, and all of it is done. */
  Optional<LogSegment> expendable() {
    List<LogSegment> all = log.logSegments();
    return expires() && all.size() > 1 && all.get(1).baseOffset() <= needed
        ? Optional.of(all.get(0))
        : Optional.empty();
  }

  private boolean expires() {
    return !asked.compact && (asked.retentionMs >= 0 || asked.retentionSize >= 0);
  }

  /** Deletes the oldest segment, and returns whether that could be done now. */
  boolean dropOldest() throws IOException {
    log.maybeIncrementLogStartOffset(
        log.logSegments().get(1).baseOffset(), LogStartOffsetIncrementReason.SegmentDeletion);
    return dropBeforeStart();
  }

  @SuppressWarnings("ReferenceEquality") // As in update.
  private boolean dropBeforeStart() throws IOException {
    return !asked.compact && log.config() == applied && log.deleteOldSegments() > 0;
  }

  /**
   * Deletes what is past the topic's retention and done, and what a client has deleted.
   *
   * @param others every log, since snapshots stand in for step budgets, and get the room that those
   *     leave
   */
  void expire(long now, List<PartitionLog> others) throws IOException {
    LogSegment active = log.activeSegment();
    if (expires() && active.size() > 0 && needed == log.logEndOffset() && isOld(active, now)) {
      log.roll();
    }
    long size = log.size() - (isInput() ? others.stream().mapToLong(this::roomLeftBy).sum() : 0);
    List<LogSegment> all = log.logSegments();
    for (int n = 0; expires() && n + 1 < all.size() && all.get(n + 1).baseOffset() <= needed; n++) {
      size -= all.get(n).size();
      if (size < retentionBytes() && !isOld(all.get(n), now)) {
        break;
      }
      log.maybeIncrementLogStartOffset(
          all.get(n + 1).baseOffset(), LogStartOffsetIncrementReason.SegmentDeletion);
    }
    if (all.size() > 1 && all.get(1).baseOffset() <= log.logStartOffset()) {
      dropBeforeStart();
    }
  }

  private long roomLeftBy(PartitionLog other) {
    TopicPartition own = log.topicPartition();
    String budgets = Topic.BUDGETS.under(Topic.SNAPSHOTS.prefixOf(own.topic()).orElseThrow());
    return other.log.topicPartition().equals(new TopicPartition(budgets, own.partition()))
            && other.retentionBytes() <= retentionBytes()
        ? Math.max(0, other.retentionBytes() - other.log.size())
        : 0;
  }

  private boolean isOld(LogSegment segment, long now) throws IOException {
    return asked.retentionMs >= 0 && now - segment.largestTimestamp() > asked.retentionMs;
  }
}
