package org.msebudget.cli.disk;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.storage.internals.log.LogManager;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.metrics.DiskUse;
import org.msebudget.app.topology.Backlog;
import org.msebudget.app.upkeep.Chore;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.schemas.Topic;

/**
 * Keeps a data folder under its limit, and off the end of its file system. What has been processed
 * gives way first, oldest first. Then input is refused, and last the topology waits. Input that has
 * not been processed is never deleted.
 */
public final class DiskKeeper implements Chore {
  public static final long LEAST_LIMIT = 256L << 20;

  /** With less than this free, a commit might fill the file system, and the broker would stop. */
  private static final long LEAST_FREE = 16L << 20;

  private final LogManager logs;
  private final Path folder;
  private final long maxBytes;
  private final Map<UnifiedLog, PartitionLog> partitions = new HashMap<>();
  private final IntakeReport report = new IntakeReport();
  private final Lock lock = new ReentrantLock(true);
  private boolean closed;

  /** Whether there is no room, and no processing under way that would make some. */
  private boolean stuck;

  private @Nullable FileStore fileSystem;
  private volatile Map<TopicPartition, Backlog.Position> committed = Map.of();
  private volatile @Nullable DiskUse use;
  private volatile boolean topologyMustWait;

  /** The size that the snapshots topic may grow to. */
  private final AtomicLong inputCeiling = new AtomicLong();

  private volatile boolean refused;

  /** Takes over the broker's retention. No input comes in until this has run. */
  public DiskKeeper(EmbeddedBroker broker, Path folder, long maxBytes) {
    logs = broker.logs();
    this.folder = folder;
    this.maxBytes = maxBytes;
    broker.takeInputWhile(this::hasRoom);
  }

  /** What a spool within the folder may take of its limit: less than is ever left unused. */
  public static long forSpool(long maxBytes) {
    return maxBytes / 10;
  }

  /** How often to run: the topology writes as fast under a small limit as under a large one. */
  public Duration period() {
    DiskUse last = use;
    return Duration.ofMillis(last != null && last.limit() > 16L << 30 ? 1000 : 100);
  }

  private boolean hasRoom() {
    boolean room = inputBytes() < inputCeiling.get();
    if (!room && use != null) {
      refused = true;
    }
    return room;
  }

  private long inputBytes() {
    return logs.allLogs().stream()
        .filter(log -> Topic.SNAPSHOTS.prefixOf(log.topicPartition().topic()).isPresent())
        .mapToLong(UnifiedLog::size)
        .sum();
  }

  /** Learns how far each topology on this broker has come. It may wait for the broker. */
  public void follow(Backlog backlog) {
    Map<TopicPartition, Backlog.Position> offsets = new HashMap<>();
    logs.allLogs().stream()
        .flatMap(log -> Topic.SNAPSHOTS.prefixOf(log.topicPartition().topic()).stream())
        .distinct()
        .forEach(prefix -> offsets.putAll(backlog.committed(prefix)));
    committed = offsets;
  }

  @Override
  public void run() throws IOException {
    exclusively(this::keep);
  }

  /** Does work on segments, while no other is done and the broker is not shutting down. */
  void exclusively(Chore work) throws IOException {
    lock.lock();
    try {
      if (closed) {
        throw new IOException("the broker is stopping");
      }
      work.run();
    } finally {
      lock.unlock();
    }
  }

  private void keep() throws IOException {
    if (fileSystem == null) {
      fileSystem = Files.getFileStore(folder);
    }
    DiskUse last = use;
    List<PartitionLog> all = update(last == null ? maxBytes : last.limit());
    long input = inputBytes();
    Sizes.Folder size = Sizes.of(folder);
    long free = fileSystem.getUsableSpace();
    // A spool empties only into the broker, so it must not be what keeps input out.
    long own = size.bytes() - size.spooled();
    long limit = Math.min(maxBytes, own + free);

    long unprocessed = 0;
    long withinRetention = Long.MAX_VALUE;
    for (PartitionLog log : all) {
      if (log.isInput()) {
        long waiting = log.unprocessed();
        unprocessed += waiting;
        withinRetention = Math.min(withinRetention, log.retentionBytes() - waiting);
      }
    }
    DiskBudget budget = new DiskBudget(limit, own, unprocessed);
    long room = free < LEAST_FREE ? 0 : Math.min(budget.room(), withinRetention);
    inputCeiling.set(room > 0 ? input + room : 0);
    topologyMustWait = budget.pausesTopology() || free < LEAST_FREE;

    trim(all, budget.excess() - size.leaving());

    stuck = topologyMustWait || (room <= 0 && unprocessed == 0);
    DiskUse.Intake intake = report.next(budget, limit < maxBytes, refused, stuck);
    use = new DiskUse(size.bytes(), Math.min(maxBytes, size.bytes() + free), unprocessed, intake);
    refused = false;
  }

  private List<PartitionLog> update(long limit) throws IOException {
    partitions.keySet().retainAll(logs.allLogs());
    List<PartitionLog> all = new ArrayList<>();
    for (UnifiedLog log : logs.allLogs()) {
      PartitionLog partition = partitions.computeIfAbsent(log, PartitionLog::new);
      partition.update(
          committed.getOrDefault(log.topicPartition(), Backlog.Position.START),
          DiskBudget.segmentBytes(limit),
          stuck);
      all.add(partition);
    }
    for (PartitionLog partition : all) {
      partition.expire(System.currentTimeMillis(), all);
    }
    return all;
  }

  private void trim(List<PartitionLog> all, long excess) throws IOException {
    for (long left = excess; left > 0; ) {
      PartitionLog oldest =
          all.stream()
              .filter(log -> log.expendable().isPresent())
              .min(Comparator.comparingLong(log -> log.expendable().orElseThrow().lastModified()))
              .orElse(null);
      if (oldest == null) {
        return;
      }
      long bytes = oldest.expendable().orElseThrow().size();
      if (oldest.isInput()) {
        inputCeiling.addAndGet(-bytes);
      }
      if (!oldest.dropOldest()) {
        return;
      }
      left -= bytes;
    }
  }

  /** As it was last measured. */
  public Optional<DiskUse> use() {
    return Optional.ofNullable(use);
  }

  public boolean topologyMustWait() {
    return topologyMustWait;
  }

  /** Takes no more input, and waits for the work that is under way. */
  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      inputCeiling.set(0);
    } finally {
      lock.unlock();
    }
  }
}
