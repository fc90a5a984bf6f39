package org.msebudget.cli.disk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.storage.internals.log.CleanedTransactionMetadata;
import org.apache.kafka.storage.internals.log.Cleaner;
import org.apache.kafka.storage.internals.log.CleanerStats;
import org.apache.kafka.storage.internals.log.LogSegment;
import org.apache.kafka.storage.internals.log.OffsetMap;
import org.apache.kafka.storage.internals.log.TransactionIndex;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.apache.kafka.storage.internals.utils.Throttler;

/**
 * Rewrites adjacent segments without some of their records, by Kafka's own compaction, which keeps
 * offsets as they are and swaps the files in a way that survives a kill. Compaction drops a record
 * if its key's latest offset is beyond it, so this answers that question, one batch at a time.
 */
final class SegmentFilter extends CleanedTransactionMetadata implements OffsetMap {
  private static final int BUFFER_BYTES = 2 << 20;
  private static final int MOST_BUFFER_BYTES = 64 << 20;
  private static final Throttler UNTHROTTLED =
      new Throttler(Double.MAX_VALUE, 1000, "msebudget-erasure", "bytes", Time.SYSTEM);

  private final List<LogSegment> segments;
  private final Predicate<Record> unwanted;

  /** For each key of the present batch, the offset of its first record that is to stay. */
  private final Map<ByteBuffer, Long> firstKept = new HashMap<>();

  SegmentFilter(List<LogSegment> segments, Predicate<Record> unwanted) {
    this.segments = segments;
    this.unwanted = unwanted;
  }

  void rewrite(UnifiedLog log) throws IOException {
    new Cleaner(0, this, BUFFER_BYTES, MOST_BUFFER_BYTES, 1, UNTHROTTLED, Time.SYSTEM, p -> {})
        .cleanSegments(
            log,
            segments,
            this,
            Time.SYSTEM.milliseconds(),
            new CleanerStats(Time.SYSTEM),
            this,
            -1);
  }

  @Override
  public boolean onBatchRead(RecordBatch batch) {
    firstKept.clear();
    for (Record record : batch) {
      if (record.hasKey() && !unwanted.test(record)) {
        firstKept.putIfAbsent(record.key(), record.offset());
      }
    }
    return false;
  }

  /**
   * Every marker stays, since its transaction may have begun in a segment that is not read here.
   */
  @Override
  public boolean onControlBatchRead(RecordBatch marker) {
    firstKept.clear();
    for (Record record : marker) {
      firstKept.put(record.key(), record.offset());
    }
    return false;
  }

  /** So does the index of aborted transactions, without which their records would count. */
  @Override
  public void setCleanedIndex(Optional<TransactionIndex> index) {
    try {
      for (LogSegment segment : segments) {
        for (var aborted : segment.txnIndex().allAbortedTxns()) {
          index.orElseThrow().append(aborted);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public long get(ByteBuffer key) {
    return firstKept.getOrDefault(key, Long.MAX_VALUE);
  }

  @Override
  public long latestOffset() {
    return Long.MAX_VALUE;
  }

  @Override
  public int slots() {
    return Integer.MAX_VALUE;
  }

  @Override
  public int size() {
    return firstKept.size();
  }

  @Override
  public void put(ByteBuffer key, long offset) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void updateLatestOffset(long offset) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void clear() {
    firstKept.clear();
  }
}
