package org.msebudget.archive.results;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;

/**
 * Where in a topic the latest record of each tile of each step or window lies. Partitions hold
 * different numbers of tiles, so reading them side by side would pile up half-made frames; with an
 * index a reader fetches just the frames it has room for.
 */
final class TileIndex implements AutoCloseable {
  private static final int OFFSET_BITS = 48;
  private static final long OFFSET_MASK = (1L << OFFSET_BITS) - 1;
  private static final long ABSENT = -1;

  /** One run's tiles by number, and for each item the positions by tile number. */
  private record Entries(Map<String, Integer> tiles, Map<String, long[]> items) {}

  private final Cluster cluster;
  private final Topic topic;
  private final Predicate<String> wanted;
  private final TopicReader scanner;
  private final Map<String, Entries> runs = new HashMap<>();
  private @Nullable TopicReader fetcher;

  /** Indexes the records whose keys are {@code wanted}. */
  TileIndex(Cluster cluster, Topic topic, Predicate<String> wanted) {
    this.cluster = cluster;
    this.topic = topic;
    this.wanted = wanted;
    scanner = new TopicReader(cluster, topic);
  }

  /** Takes in all that has been written since the last call. */
  void catchUp() {
    scanner.catchUp(this::index);
  }

  private void index(ConsumerRecord<String, byte[]> record) {
    String[] parts = record.key() == null ? new String[0] : record.key().split("/", -1);
    if (parts.length != 4 || record.value() == null || !wanted.test(record.key())) {
      return;
    }
    Entries run =
        runs.computeIfAbsent(
            parts[0] + "/" + parts[1] + "/", k -> new Entries(new HashMap<>(), new HashMap<>()));
    int tile = run.tiles().computeIfAbsent(parts[2], k -> run.tiles().size());
    long[] positions = run.items().getOrDefault(parts[3], new long[0]);
    int known = positions.length;
    if (tile >= known) {
      positions = Arrays.copyOf(positions, run.tiles().size());
      Arrays.fill(positions, known, positions.length, ABSENT);
      run.items().put(parts[3], positions);
    }
    positions[tile] = position(record);
  }

  private static long position(ConsumerRecord<String, byte[]> record) {
    return (long) record.partition() << OFFSET_BITS | record.offset();
  }

  /** The items of the run whose keys start with {@code prefix}. */
  Set<String> items(String prefix) {
    return entries(prefix).items().keySet();
  }

  private Entries entries(String prefix) {
    return runs.getOrDefault(prefix, new Entries(Map.of(), Map.of()));
  }

  /** The records of these items, as far as the topic still has them. */
  void fetch(String prefix, Collection<String> items, Consumer<byte[]> each) {
    fetch(prefix, items, tile -> true, each);
  }

  /** The same, of the tiles whose part of the key is {@code wanted}. */
  void fetch(
      String prefix, Collection<String> items, Predicate<String> wanted, Consumer<byte[]> each) {
    Map<String, Integer> tiles = entries(prefix).tiles();
    List<Integer> numbers = tiles.keySet().stream().filter(wanted).map(tiles::get).toList();
    Map<Integer, SortedSet<Long>> offsets = new TreeMap<>();
    for (String item : items) {
      long[] ofItem = entries(prefix).items().getOrDefault(item, new long[0]);
      for (int tile : numbers) {
        if (tile < ofItem.length && ofItem[tile] != ABSENT) {
          offsets
              .computeIfAbsent((int) (ofItem[tile] >> OFFSET_BITS), partition -> new TreeSet<>())
              .add(ofItem[tile] & OFFSET_MASK);
        }
      }
    }
    TopicReader reader = fetcher == null ? new TopicReader(cluster, topic) : fetcher;
    fetcher = reader;
    offsets.forEach(
        (partition, some) -> reader.read(partition, some, record -> each.accept(record.value())));
  }

  @Override
  public void close() {
    scanner.close();
    if (fetcher != null) {
      fetcher.close();
    }
  }
}
