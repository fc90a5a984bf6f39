package org.msebudget.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.msebudget.core.Lookup.get;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.MurmurHash2;
import org.apache.kafka.common.header.Header;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.grid.Tile;

/**
 * Which partition of the snapshots topic each tile goes to. A new tile is placed by where it lies
 * in the grid, so that publishers share the partitions evenly without a word to each other. A tile
 * stays where it began, since its state is there: its opening in the runs topic names the partition
 * in a header, and one without that header went where Kafka's hash of its key sent it.
 */
final class Placement implements AutoCloseable {
  static final NumberHeader HEADER = new NumberHeader("partition");

  private final Registry runs;
  private final Map<String, Integer> placed = new HashMap<>();
  private final int partitions;

  Placement(Cluster cluster, int partitions) {
    this.partitions = partitions;
    runs = Registry.of(cluster);
  }

  /** The partition of a record of the snapshots topic. */
  int of(String key, byte[] value) {
    Optional<TileOpened> opening = opening(value);
    if (opening.isPresent() || !placed.containsKey(key)) {
      runs.refresh();
      placed.put(
          key,
          runs.partition(key)
              .map(named -> (int) named.orElse(hashed(key)))
              .or(() -> opening.map(this::choose))
              .orElse(hashed(key)));
    }
    return get(placed, key);
  }

  /** The headers of a record of the runs topic. */
  List<Header> headers(byte[] value) {
    return opening(value)
        .map(opened -> List.of(HEADER.of(of(Keys.of(opened.getAddress()), value))))
        .orElse(List.of());
  }

  private static Optional<TileOpened> opening(byte[] value) {
    try {
      return Wire.holds(value, TileOpened.class)
          ? Optional.of(Wire.decode(value, TileOpened.class))
          : Optional.empty();
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  private int choose(TileOpened opened) {
    Tile grid = Descriptions.spec(opened.getRun()).grid().whole();
    int share = share(grid, Keys.tile(opened.getAddress().getTile()), partitions);
    // Runs of one tile would otherwise all meet on one partition.
    return (share + hashed(opened.getAddress().getRun())) % partitions;
  }

  /** Which of some equal shares of the grid has the tile's middle, going through bands of tiles. */
  static int share(Tile grid, Tile tile, int shares) {
    long before = (long) tile.row() * grid.cols() + (long) tile.col() * tile.rows();
    return (int) ((before + tile.size() / 2) * shares / grid.size());
  }

  private int hashed(String key) {
    return hash(key) % partitions;
  }

  /** The hash by which Kafka's producer chooses a key's partition. */
  static int hash(String key) {
    byte[] bytes = key.getBytes(UTF_8);
    return MurmurHash2.hash32(bytes, bytes.length) & Integer.MAX_VALUE;
  }

  @Override
  public void close() {
    runs.close();
  }
}
