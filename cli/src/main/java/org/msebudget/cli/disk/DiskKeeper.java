package org.msebudget.cli.disk;

import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.metrics.DiskUse;
import org.msebudget.app.upkeep.Chore;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.disk.PartitionLog.Place;
import org.msebudget.schemas.Cluster;

/**
 * Keeps a data folder under its limit, and off the end of its file system. What has been processed
 * gives way first, oldest first. Then input is refused, and last the topology waits. Input that has
 * not been processed is never deleted.
 *
 * <p>This class measures and decides, and never waits for the broker. Its {@link #trimmer} deletes.
 */
public final class DiskKeeper implements Chore {
  public static final long LEAST_LIMIT = 256L << 20;

  /** With less than this free, a commit might fill the file system, and the broker would stop. */
  private static final long LEAST_FREE = 16L << 20;

  /** More than the topology has been seen to write in a millisecond. */
  private static final long BYTES_PER_MILLI = 1 << 20;

  /** Long enough for compaction to come round to every topic. */
  private static final Duration HURRY = Duration.ofMinutes(1);

  /** A partition of a snapshots topic: how far it has been processed, and what it may hold. */
  record Input(Place processed, long retentionBytes) {}

  /** What was measured and decided at one moment. {@code room} is for input after {@code ends}. */
  private record Look(
      DiskUse use,
      DiskBudget budget,
      long leaving,
      Map<TopicPartition, Place> ends,
      long room,
      boolean pausesTopology,
      boolean refusesTopology) {}

  private final EmbeddedBroker broker;
  private final Path folder;
  private final long maxBytes;
  private final IntakeReport report = new IntakeReport();
  private final Map<TopicPartition, Long> deletedBefore = new ConcurrentHashMap<>();
  private @Nullable FileStore fileSystem;
  private volatile Map<TopicPartition, Input> inputs = Map.of();
  private volatile @Nullable Look last;
  private volatile long hurryUntil = System.nanoTime();
  private volatile boolean refused;
  private volatile boolean closed;

  /** No input comes in until this has run. */
  public DiskKeeper(EmbeddedBroker broker, Path folder, long maxBytes) {
    this.broker = broker;
    this.folder = folder;
    this.maxBytes = maxBytes;
    broker.takeRecordsWhile(this::hasRoom);
  }

  /** What a spool within the folder may take of its limit: less than is ever left unused. */
  public static long forSpool(long maxBytes) {
    return maxBytes / 10;
  }

  /** The broker, for a topology whose cache is small enough to be written out at any time. */
  public Cluster forTopology() {
    long most = Math.min(maxBytes, folder.toFile().getUsableSpace()) / 32;
    return most < 96 << 20
        ? broker.cluster().with(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, most)
        : broker.cluster();
  }

  /** How soon to run again: before the topology could have used up its room. */
  public Duration period() {
    Look look = last;
    long millis = look == null ? 0 : Math.abs(look.budget().headroom()) / BYTES_PER_MILLI;
    return Duration.ofMillis(Math.max(20, Math.min(1000, millis)));
  }

  /** The chore that deletes. Start it only when the topology has been started. */
  public Chore trimmer() {
    return new LogTrimmer(broker.cluster(), broker.folder(), this);
  }

  public Duration trimPeriod() {
    return Duration.ofMillis(Math.max(200, period().toMillis()));
  }

  private boolean hasRoom(String topic) {
    Look look = last;
    if (!PartitionLog.isInput(topic)) {
      // Until the trimmer runs, nothing would make room.
      return look == null || !look.refusesTopology() || inputs.isEmpty() || closed;
    }
    if (look == null || closed) {
      return false;
    }
    long taken =
        inputLogs().stream()
            .mapToLong(
                log -> log.bytesAfter(look.ends().getOrDefault(log.partition(), Place.START)))
            .sum();
    if (taken >= look.room()) {
      refused = true;
    }
    return taken < look.room();
  }

  private List<PartitionLog> inputLogs() {
    return PartitionLog.in(broker.folder(), PartitionLog::isInput);
  }

  @Override
  public void run() throws IOException {
    if (fileSystem == null) {
      fileSystem = Files.getFileStore(folder);
    }
    List<PartitionLog> logs = inputLogs();
    var ends = logs.stream().collect(toMap(PartitionLog::partition, PartitionLog::end));
    Sizes.Folder size = Sizes.of(folder);
    long free = fileSystem.getUsableSpace();
    // A spool empties only into the broker, so it must not be what keeps input out.
    long own = size.bytes() - size.spooled();
    long limit = Math.min(maxBytes, own + free);

    long unprocessed = 0;
    long withinRetention = Long.MAX_VALUE;
    for (PartitionLog log : logs) {
      Input input = inputs.getOrDefault(log.partition(), new Input(Place.START, Long.MAX_VALUE));
      long waiting = log.bytesAfter(input.processed());
      unprocessed += waiting;
      withinRetention = Math.min(withinRetention, input.retentionBytes() - waiting);
    }
    DiskBudget budget = new DiskBudget(limit, own, unprocessed);
    long room = free < LEAST_FREE ? 0 : Math.min(budget.room(), withinRetention);
    boolean refuses = budget.refusesTopology(limit < maxBytes ? 0 : size.spooled());
    boolean pauses = refuses || budget.pausesTopology() || free < LEAST_FREE;

    // There is no room, and no processing under way that would make some.
    boolean stuck = pauses || (room <= 0 && unprocessed == 0);
    if (stuck) {
      hurry();
    }
    DiskUse.Intake intake = report.next(budget, limit < maxBytes, refused, stuck);
    refused = false;
    var use =
        new DiskUse(size.bytes(), Math.min(maxBytes, size.bytes() + free), unprocessed, intake);
    last = new Look(use, budget, size.leaving(), ends, room, pauses, refuses);
  }

  /** Takes note of how far each topology on this broker has come. */
  void follow(Map<TopicPartition, Input> latest) {
    inputs = latest;
  }

  /** Has what lies before these offsets deleted, as soon as it has been processed. */
  void delete(Map<TopicPartition, Long> offsets) {
    deletedBefore.putAll(offsets);
    hurry();
  }

  long deletedBefore(TopicPartition partition) {
    return deletedBefore.getOrDefault(partition, 0L);
  }

  private void hurry() {
    hurryUntil = System.nanoTime() + HURRY.toNanos();
  }

  /** Whether to free what is not usually worth the work. */
  boolean isInAHurry() {
    return System.nanoTime() - hurryUntil < 0;
  }

  /** The processed bytes that should go. */
  long excess() {
    Look look = last;
    return look == null ? 0 : look.budget().excess() - look.leaving();
  }

  long limit() {
    return use().map(DiskUse::limit).orElse(maxBytes);
  }

  /** As it was last measured. */
  public Optional<DiskUse> use() {
    return Optional.ofNullable(last).map(Look::use);
  }

  public boolean topologyMustWait() {
    Look look = last;
    return look != null && look.pausesTopology();
  }

  /** Takes no more input, and lets the topology finish its commit. */
  @Override
  public void close() {
    closed = true;
  }
}
