package org.msebudget.cli.disk;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.storage.internals.log.LogManager;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.msebudget.app.upkeep.Erasure;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.core.BadInputException;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Deletions;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/** Takes deleted runs out of every topic of the embedded broker, wherever their records lie. */
public final class LogEraser implements Erasure.Eraser {
  /** A smaller segment is merged into the next one that is rewritten, so that none pile up. */
  private static final int SMALL = 1 << 20;

  private final LogManager logs;
  private final Cluster cluster;
  private final DiskKeeper keeper;

  /** The runs that each finished segment has, so that it is read once and not at every deletion. */
  private final Map<LogSegment, Set<String>> runsIn = new WeakHashMap<>();

  public LogEraser(EmbeddedBroker broker, DiskKeeper keeper) {
    logs = broker.logs();
    cluster = broker.cluster();
    this.keeper = keeper;
  }

  @Override
  public void erase(Set<String> ids, Deletions deletions) throws IOException {
    for (UnifiedLog log : logs.allLogs()) {
      String name = log.topicPartition().topic();
      for (Topic topic : Topic.values()) {
        if (cluster.name(topic).equals(name)) {
          erase(log, ids, record -> isDeleted(topic, record, ids, deletions));
        }
      }
      if (name.endsWith("-changelog") && log.activeSegment().size() > SMALL) {
        // The topology has written tombstones, and compaction leaves the last segment alone.
        log.roll();
      }
    }
  }

  private void erase(UnifiedLog log, Set<String> ids, Predicate<Record> deleted)
      throws IOException {
    logs.abortAndPauseCleaning(log.topicPartition());
    try {
      for (LogSegment segment : List.copyOf(log.logSegments())) {
        keeper.exclusively(() -> erase(log, segment, ids, deleted));
      }
    } finally {
      logs.resumeCleaning(log.topicPartition());
    }
  }

  private void erase(UnifiedLog log, LogSegment segment, Set<String> ids, Predicate<Record> deleted)
      throws IOException {
    int at = log.logSegments().indexOf(segment);
    if (at < 0 || runsIn.getOrDefault(segment, ids).stream().noneMatch(ids::contains)) {
      return;
    }
    boolean finished = !segment.equals(log.activeSegment());
    Set<String> runs = new HashSet<>();
    if (!has(segment, deleted, runs)) {
      if (finished) {
        runsIn.put(segment, runs);
      }
      return;
    }
    if (segment.equals(log.activeSegment())) {
      log.roll();
    }
    List<LogSegment> group = new ArrayList<>(List.of(segment));
    if (at > 0 && log.logSegments().get(at - 1).size() < SMALL) {
      group.add(0, log.logSegments().get(at - 1));
    }
    new SegmentFilter(group, deleted).rewrite(log);
  }

  /** Whether the segment has a deleted record. If it has none, {@code runs} gets all its runs. */
  private static boolean has(LogSegment segment, Predicate<Record> deleted, Set<String> runs) {
    for (RecordBatch batch : segment.log().batches()) {
      if (!batch.isControlBatch()) {
        for (Record record : batch) {
          if (deleted.test(record)) {
            return true;
          }
          runs.add(run(record));
        }
      }
    }
    return false;
  }

  private static String run(Record record) {
    return record.hasKey() ? Keys.run(Utils.utf8(record.key())) : "";
  }

  private static boolean isDeleted(
      Topic topic, Record record, Set<String> ids, Deletions deletions) {
    String id = run(record);
    if (!ids.contains(id)) {
      return false;
    }
    if (topic != Topic.SNAPSHOTS && topic != Topic.RUNS) {
      return Generation.of(new RecordHeaders(record.headers())) < deletions.generation(id);
    }
    try {
      return record.hasValue() && deletions.covers(id, Wire.decode(Utils.toArray(record.value())));
    } catch (BadInputException e) {
      return false;
    }
  }
}
