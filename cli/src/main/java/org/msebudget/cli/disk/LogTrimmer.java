package org.msebudget.cli.disk;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;
import static org.msebudget.core.Lookup.get;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.msebudget.app.topology.Backlog;
import org.msebudget.app.upkeep.Chore;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/**
 * Deletes what is past its topic's retention, what the {@link DiskKeeper} has no room for, and what
 * belongs to deleted runs. It stands in for the broker's own retention, which would also delete
 * what the topology has yet to read.
 */
final class LogTrimmer implements Chore {
  /** A segment that may go, and the offset that follows it. */
  private record Segment(TopicPartition partition, long end, long bytes, long writtenAt) {}

  private static final String KAFKAS_OWN = "__";
  private static final int SMALL_BYTES = 256 << 10;
  private static final Duration QUIET = Duration.ofSeconds(3);

  private final Cluster cluster;
  private final Path kafka;
  private final DiskKeeper keeper;
  private final Admin admin;
  private final Backlog backlog;
  private final LogSettings settings;
  private final LastSegments lastSegments;

  /** For each partition, the offset before which records have been deleted. */
  private final Map<TopicPartition, Long> starts = new HashMap<>();

  /** The partitions whose last segment holds only deleted records. */
  private Set<TopicPartition> ending = Set.of();

  LogTrimmer(Cluster cluster, Path kafka, DiskKeeper keeper) {
    this.cluster = cluster;
    this.kafka = kafka;
    this.keeper = keeper;
    admin = cluster.admin();
    backlog = new Backlog(cluster);
    settings = new LogSettings(cluster, admin);
    lastSegments = new LastSegments(cluster);
  }

  @Override
  public void run() {
    List<PartitionLog> logs = PartitionLog.in(kafka, topic -> true);
    Set<String> topics = logs.stream().map(log -> log.partition().topic()).collect(toSet());
    Map<TopicPartition, Long> ends = committedEnds(logs);
    if (!settings.areFresh(topics)) {
      refresh(topics, logs, ends);
    }
    Map<TopicPartition, Long> committed = new HashMap<>();
    topics.stream()
        .flatMap(topic -> Topic.SNAPSHOTS.prefixOf(topic).stream())
        .forEach(prefix -> committed.putAll(backlog.committed(prefix)));

    Map<TopicPartition, DiskKeeper.Input> inputs = new HashMap<>();
    Map<TopicPartition, Long> cuts = new HashMap<>();
    List<Segment> expendable = new ArrayList<>();
    for (PartitionLog log : logs) {
      TopicPartition partition = log.partition();
      String topic = partition.topic();
      long end = get(ends, partition);
      long done =
          PartitionLog.isProcessed(topic)
              ? Math.min(end, committed.getOrDefault(partition, 0L))
              : end;
      if (PartitionLog.isInput(topic)) {
        inputs.put(
            partition, new DiskKeeper.Input(log.place(done, end), settings.retentionBytes(topic)));
      }
      cuts.put(partition, Math.min(done, keeper.deletedBefore(partition)));
      if (settings.expires(topic)) {
        List<Segment> segments = segmentsBefore(log, done, end);
        cuts.merge(partition, expired(log, segments, logs), Math::max);
        segments.stream()
            .filter(segment -> segment.end() <= log.segments().lastKey() || isWorthEnding(log))
            .forEach(expendable::add);
      }
    }
    keeper.follow(inputs);

    expendable.sort(Comparator.comparingLong(Segment::writtenAt));
    long excess = keeper.excess();
    for (int n = 0; n < expendable.size() && excess > 0; n++) {
      cuts.merge(expendable.get(n).partition(), expendable.get(n).end(), Math::max);
      excess -= expendable.get(n).bytes();
    }
    deleteBefore(cuts);
  }

  /**
   * Renews the settings, and ends the last segments that keep the disk from being freed. A
   * partition is noted in one round and written to in the next, when its new setting has taken.
   */
  private void refresh(
      Set<String> topics, List<PartitionLog> logs, Map<TopicPartition, Long> ends) {
    boolean hurry = keeper.isInAHurry();
    Set<TopicPartition> noted = ending;
    ending =
        logs.stream()
            .filter(log -> starts.getOrDefault(log.partition(), 0L) >= get(ends, log.partition()))
            .filter(LogTrimmer::isWorthEnding)
            .map(PartitionLog::partition)
            .collect(toSet());
    Set<String> endingTopics = ending.stream().map(TopicPartition::topic).collect(toSet());
    settings.refresh(topics, endingTopics, keeper.limit(), hurry);
    List<TopicPartition> now = new ArrayList<>();
    for (PartitionLog log : logs) {
      String topic = log.partition().topic();
      boolean toCompact =
          hurry
              && settings.isCompacted(topic)
              && !topic.startsWith(KAFKAS_OWN)
              && !lastSegments.isEmpty(log, get(ends, log.partition()));
      if (toCompact || (noted.contains(log.partition()) && ending.contains(log.partition()))) {
        now.add(log.partition());
      }
    }
    lastSegments.end(now);
  }

  /** Whether the last segment is large, and no record seems to be coming that would end it. */
  private static boolean isWorthEnding(PartitionLog log) {
    File last = log.segments().lastEntry().getValue();
    return last.length() > SMALL_BYTES
        && System.currentTimeMillis() - last.lastModified() > QUIET.toMillis();
  }

  /** For each partition, the offset before which no transaction is open. */
  private Map<TopicPartition, Long> committedEnds(List<PartitionLog> logs) {
    var request = logs.stream().collect(toMap(PartitionLog::partition, log -> OffsetSpec.latest()));
    var options = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED);
    return cluster.await(admin.listOffsets(request, options).all()).entrySet().stream()
        .collect(toMap(Map.Entry::getKey, end -> end.getValue().offset()));
  }

  private static List<Segment> segmentsBefore(PartitionLog log, long done, long endOffset) {
    List<Segment> segments = new ArrayList<>();
    for (Map.Entry<Long, File> segment : log.segments().headMap(done).entrySet()) {
      long end = Objects.requireNonNullElse(log.segments().higherKey(segment.getKey()), endOffset);
      File file = segment.getValue();
      long writtenAt = file.lastModified();
      // A file that has just gone has the time 0.
      if (end <= done && writtenAt > 0) {
        segments.add(new Segment(log.partition(), end, file.length(), writtenAt));
      }
    }
    return segments;
  }

  /** The offset before which the topic's retention keeps nothing. */
  private long expired(PartitionLog log, List<Segment> segments, List<PartitionLog> all) {
    String topic = log.partition().topic();
    long size = log.bytesAfter(PartitionLog.Place.START) - roomLeftByBudgets(log.partition(), all);
    long cut = 0;
    for (Segment segment : segments) {
      size -= segment.bytes();
      long age = System.currentTimeMillis() - segment.writtenAt();
      if (size < settings.retentionBytes(topic) && age <= settings.retentionMillis(topic)) {
        break;
      }
      cut = segment.end();
    }
    return cut;
  }

  /** In format 2 a step's budget points to its snapshots, so those also get the budgets' room. */
  private long roomLeftByBudgets(TopicPartition snapshots, List<PartitionLog> all) {
    String budgets =
        Topic.SNAPSHOTS.prefixOf(snapshots.topic()).map(Topic.BUDGETS::under).orElse("");
    return all.stream()
        .filter(log -> log.partition().equals(new TopicPartition(budgets, snapshots.partition())))
        .filter(
            log -> settings.retentionBytes(budgets) <= settings.retentionBytes(snapshots.topic()))
        .mapToLong(
            log -> settings.retentionBytes(budgets) - log.bytesAfter(PartitionLog.Place.START))
        .reduce(0, Math::max);
  }

  private void deleteBefore(Map<TopicPartition, Long> cuts) {
    cuts.entrySet().removeIf(cut -> cut.getValue() <= starts.getOrDefault(cut.getKey(), 0L));
    Map<TopicPartition, RecordsToDelete> request = new HashMap<>();
    cuts.forEach((partition, cut) -> request.put(partition, RecordsToDelete.beforeOffset(cut)));
    cluster.await(admin.deleteRecords(request).all());
    starts.putAll(cuts);
  }

  @Override
  public void close() {
    try (backlog) {
      admin.close(Duration.ZERO);
    }
  }
}
