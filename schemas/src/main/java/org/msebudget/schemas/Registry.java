package org.msebudget.schemas;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.RunDeleted;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Tile;

/**
 * The directory of runs, as the runs topic gives it: which exist, with what settings, who has
 * published them, where their tiles lie, and which have been deleted. All who use one {@link
 * Cluster} share one directory, from any thread, so the topic is read once.
 */
public final class Registry implements AutoCloseable {
  /** The latest opening of one patch. */
  public record Opening(long attempt, boolean ended) {}

  /**
   * One run.
   *
   * @param fixedFields a checksum of each tile's fixed fields
   * @param sharedTiles those that a node was the first to open
   * @param claimed the columns that the ranks of nodes have claimed
   * @param openNodes by attempt, one column of each node that has neither closed nor been succeeded
   */
  public record Entry(
      RunDescription description,
      long fingerprint,
      Map<Tile, Opening> patches,
      Map<Tile, Long> fixedFields,
      Set<Tile> sharedTiles,
      BitSet claimed,
      Map<Long, Integer> openNodes) {
    private Entry copy() {
      return new Entry(
          description,
          fingerprint,
          new LinkedHashMap<>(patches),
          new HashMap<>(fixedFields),
          new HashSet<>(sharedTiles),
          (BitSet) claimed.clone(),
          new HashMap<>(openNodes));
    }

    /** Whether every publisher that has opened it has closed it. */
    public boolean ended() {
      return openNodes.isEmpty() && patches.values().stream().allMatch(Opening::ended);
    }

    /** The sum that the run's status has once the topology has seen every opening. */
    public long attemptSum(Collection<Long> refused) {
      return patches.values().stream()
          .mapToLong(Opening::attempt)
          .filter(attempt -> !refused.contains(attempt))
          .sum();
    }
  }

  /** An attempt is the wall-clock time in milliseconds, followed by this many random bits. */
  public static final int ATTEMPT_RANDOM_BITS = 20;

  /** So many fit in one record. */
  private static final int MOST_ATTEMPTS_DELETED = 50_000;

  private static final IdentityHashMap<Cluster, Registry> OPEN = new IdentityHashMap<>();

  private final Cluster cluster;
  private final TopicReader reader;

  /**
   * Guards the reader. What is known can be asked for while another thread waits for the broker.
   */
  private final ReentrantLock reading = new ReentrantLock();

  private int users;

  /** By a tile's key, the partition that its first opening names, if that names one. */
  private final Map<String, OptionalLong> partitions = new HashMap<>();

  /** By run id, the offset of its latest deletion. */
  private final Map<String, Long> deletedAt = new HashMap<>();

  private final Deletions deletions = new Deletions();

  /** By run id, every opening in the order of arrival. */
  private final Map<String, Set<Long>> attempts = new HashMap<>();

  /** By run id, and then by fingerprint in the order of arrival. */
  private final Map<String, Map<Long, Entry>> runs = new LinkedHashMap<>();

  private Registry(Cluster cluster) {
    this.cluster = cluster;
    reader = new TopicReader(cluster, Topic.RUNS);
  }

  /** The cluster's directory, which each caller closes once. It may need a {@link #refresh}. */
  public static Registry of(Cluster cluster) {
    synchronized (OPEN) {
      Registry registry = OPEN.computeIfAbsent(cluster, Registry::new);
      registry.users++;
      return registry;
    }
  }

  /** Reads what has been registered since the last call. */
  public void refresh() {
    reading.lock();
    try {
      reader.catchUp(this::take);
    } finally {
      reading.unlock();
    }
  }

  /** Reads what has come already, unless another thread is at it. */
  void poll() {
    if (reading.tryLock()) {
      try {
        reader.poll(Duration.ZERO, this::take);
      } finally {
        reading.unlock();
      }
    }
  }

  private void take(ConsumerRecord<String, byte[]> source) {
    decode(source, record -> take(source, record));
  }

  private synchronized void take(ConsumerRecord<String, byte[]> source, SpecificRecord record) {
    if (record instanceof RunDeleted deleted
        && deleted.getGeneration() > deletions.generation(deleted.getRun())) {
      deletedAt.put(deleted.getRun(), source.offset());
    } else if (record instanceof TileOpened opened
        && !deletions.covers(opened.getAddress().getRun(), opened)) {
      partitions.putIfAbsent(Keys.of(opened.getAddress()), Placement.HEADER.read(source.headers()));
    }
    add(record);
  }

  /** What the runs topic has of one run, oldest first, without what has been deleted. */
  public static List<SpecificRecord> records(Cluster cluster, String id) {
    List<SpecificRecord> records = new ArrayList<>();
    Deletions deletions = new Deletions();
    try (TopicReader all = new TopicReader(cluster, Topic.RUNS)) {
      all.catchUp(
          record -> {
            if (id.equals(record.key())) {
              decode(
                  record,
                  value -> {
                    if (value instanceof RunDeleted deleted && deletions.add(deleted)) {
                      records.clear();
                    }
                    records.add(value);
                  });
            }
          });
    }
    records.removeIf(record -> record instanceof RunDeleted || deletions.covers(id, record));
    return records;
  }

  private static void decode(ConsumerRecord<String, byte[]> record, Consumer<SpecificRecord> use) {
    try {
      if (record.value() != null) {
        use.accept(Wire.decode(record.value()));
      }
    } catch (BadInputException e) {
      // Not written by a shim of this version. It must not stop anyone else's run from opening.
    }
  }

  /** Takes note of a record of the runs topic. Seeing one twice does no harm. */
  public synchronized void add(SpecificRecord record) {
    if (record instanceof RunDeleted deleted && deletions.add(deleted)) {
      runs.remove(deleted.getRun());
      partitions.keySet().removeIf(key -> Keys.run(key).equals(deleted.getRun()));
      attempts.remove(deleted.getRun());
    } else if (record instanceof TileOpened opened
        && !deletions.covers(opened.getAddress().getRun(), opened)) {
      Address address = opened.getAddress();
      attempts
          .computeIfAbsent(address.getRun(), id -> new LinkedHashSet<>())
          .add(opened.getAttempt());
      Entry entry =
          runs.computeIfAbsent(address.getRun(), id -> new LinkedHashMap<>())
              .computeIfAbsent(
                  address.getFingerprint(),
                  f ->
                      new Entry(
                          opened.getRun(),
                          f,
                          new LinkedHashMap<>(),
                          new HashMap<>(),
                          new HashSet<>(),
                          new BitSet(),
                          new HashMap<>()));
      entry
          .patches()
          .merge(
              Keys.tile(opened.getPatch()),
              new Opening(opened.getAttempt(), false),
              (known, next) -> next.attempt() > known.attempt() ? next : known);
      Tile tile = Keys.tile(address.getTile());
      if (entry.fixedFields().putIfAbsent(tile, checksum(opened)) == null && opened.getShared()) {
        entry.sharedTiles().add(tile);
      }
    } else if (record instanceof ColumnClaim claim
        && !deletions.covers(claim.getAddress().getRun(), claim)) {
      entry(claim.getAddress().getRun(), claim.getAddress().getFingerprint())
          .ifPresent(entry -> claim(entry, claim));
    } else if (record instanceof EndOfRun end) {
      Address address = end.getAddress();
      Tile patch = Keys.tile(address.getTile());
      entry(address.getRun(), address.getFingerprint())
          .ifPresent(
              entry -> {
                long attempt = end.getAttempt();
                entry.openNodes().remove(attempt);
                entry
                    .patches()
                    .replace(patch, new Opening(attempt, false), new Opening(attempt, true));
              });
    }
  }

  private static void claim(Entry entry, ColumnClaim claim) {
    int[] columns = Packed.numbers(claim.getColumns());
    entry
        .openNodes()
        .entrySet()
        .removeIf(
            node ->
                node.getKey() < claim.getAttempt()
                    && Arrays.binarySearch(columns, node.getValue()) >= 0);
    for (int column : columns) {
      if (column >= 0 && column < Limits.COLUMNS) {
        entry.claimed().set(column);
        entry.openNodes().putIfAbsent(claim.getAttempt(), column);
      }
    }
  }

  /** A checksum of a tile's fixed fields. */
  public static long checksum(TileOpened opened) {
    CRC32C crc = new CRC32C();
    opened.getFields().stream().map(field -> field.getValues().duplicate()).forEach(crc::update);
    return crc.getValue();
  }

  /** The run as it was first registered. */
  public synchronized Optional<Entry> find(String id) {
    return runs.getOrDefault(id, Map.of()).values().stream().findFirst().map(Entry::copy);
  }

  public synchronized Optional<Entry> find(String id, long fingerprint) {
    return entry(id, fingerprint).map(Entry::copy);
  }

  private Optional<Entry> entry(String id, long fingerprint) {
    return Optional.ofNullable(runs.getOrDefault(id, Map.of()).get(fingerprint));
  }

  /** Reads on, and says whether the topology had seen every opening when it gave this status. */
  public boolean isAllIn(RunStatus status) {
    refresh();
    return find(status.getRun(), status.getFingerprint())
        .filter(run -> run.attemptSum(status.getRefusedAttempts()) == status.getAttemptSum())
        .isPresent();
  }

  /** The record that would delete this run; empty if there is no such run. */
  public synchronized Optional<RunDeleted> deletion(String id) {
    return Optional.ofNullable(attempts.get(id))
        .map(
            all ->
                new RunDeleted(
                    id,
                    deletions.generation(id) + all.size(),
                    all.stream().skip(Math.max(0, all.size() - MOST_ATTEMPTS_DELETED)).toList()));
  }

  /** The ids of all runs, oldest first. */
  public synchronized List<String> ids() {
    return List.copyOf(runs.keySet());
  }

  public Deletions deletions() {
    return deletions;
  }

  /** By run id, the offset of its latest deletion in the runs topic. */
  public synchronized Map<String, Long> deletedAt() {
    return Map.copyOf(deletedAt);
  }

  /** Empty if the topic has no opening of this tile, and else the partition that it names. */
  synchronized Optional<OptionalLong> partition(String tile) {
    return Optional.ofNullable(partitions.get(tile));
  }

  @Override
  public void close() {
    synchronized (OPEN) {
      if (--users == 0) {
        OPEN.remove(cluster);
        reader.close();
      }
    }
  }
}
