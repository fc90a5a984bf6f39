package org.msebudget.schemas.released;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.UnsavedSteps;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/**
 * What formats 1 and 2 left in the tiles' store that today's topology keeps in another way: the
 * records of steps that were still waiting, and the steps that format 2 had counted but added to
 * their day only in memory. Of the latter its store has the offsets in the snapshots topic. Their
 * records are copied to a folder before the topology starts, so that no transaction has to wait for
 * the broker.
 *
 * @param folder holds each such record in a file named by its partition and offset
 */
public record Leftovers(Path folder) {
  /** One task's part of the tiles' store. */
  public interface Store {
    /** The keys that start with a prefix, without it. */
    List<String> keysUnder(String prefix);

    /** Removes a key, and returns the record that it had. */
    Optional<SpecificRecord> take(String key);
  }

  private static final String UNSAVED = "/unsaved/";

  /** A file that says that the changelog has been read, and had no unsaved step. */
  private static final String NONE = "none";

  /** Copies the records of the unsaved steps, of all tasks, that the snapshots topic still has. */
  public void fetch(Cluster cluster, String changelog) throws IOException {
    if (Files.exists(folder.resolve(NONE))) {
      return;
    }
    Map<String, ConsumerRecord<String, byte[]>> unsaved = new HashMap<>();
    try (TopicReader reader = new TopicReader(cluster, changelog)) {
      reader.catchUp(
          record -> {
            if (record.key().startsWith(UNSAVED)) {
              unsaved.compute(
                  record.key(), (key, earlier) -> record.value() == null ? null : record);
            }
          });
    }
    Files.createDirectories(folder);
    if (unsaved.isEmpty()) {
      try (Stream<Path> copies = Files.list(folder)) {
        for (Path copy : copies.toList()) {
          Files.delete(copy);
        }
      }
      Files.write(folder.resolve(NONE), new byte[0]);
      return;
    }
    Map<Integer, SortedSet<Long>> offsets = new HashMap<>();
    for (ConsumerRecord<String, byte[]> entry : unsaved.values()) {
      offsets
          .computeIfAbsent(entry.partition(), partition -> new TreeSet<>())
          .addAll(Wire.decode(entry.value(), UnsavedSteps.class).getOffsets());
    }
    try (TopicReader snapshots = new TopicReader(cluster, Topic.SNAPSHOTS)) {
      offsets.forEach((partition, wanted) -> snapshots.read(partition, wanted, this::keep));
    }
  }

  private void keep(ConsumerRecord<String, byte[]> record) {
    try {
      Files.write(file(record.partition(), record.offset()), record.value());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write to " + folder + ": " + e, e);
    }
  }

  private Path file(int partition, long offset) {
    return folder.resolve(partition + "-" + offset);
  }

  /** The keys of the tiles that have unsaved steps. */
  public static List<String> unsavedTiles(Store store) {
    return store.keysUnder(UNSAVED);
  }

  /**
   * Takes a tile's unsaved steps out of the store, and passes each on in order with its number. One
   * whose record had expired is empty.
   */
  public void takeUnsavedSteps(
      Store store,
      int partition,
      Address tile,
      RunSpec spec,
      BiConsumer<Long, Optional<StepPiece>> each) {
    if (store.take(UNSAVED + Keys.of(tile)).orElse(null) instanceof UnsavedSteps unsaved) {
      for (int n = 0; n < unsaved.getSteps().size(); n++) {
        long step = unsaved.getSteps().get(n);
        each.accept(
            step,
            read(file(partition, unsaved.getOffsets().get(n)))
                .filter(whole -> whole.getAddress().equals(tile) && whole.getStep() == step)
                .map(whole -> InputForms.piece(whole, spec)));
      }
    }
  }

  private static Optional<WholeStep> read(Path file) {
    try {
      return Optional.ofNullable(Files.exists(file) ? Files.readAllBytes(file) : null)
          .filter(bytes -> Wire.holds(bytes, WholeStep.class))
          .map(bytes -> (WholeStep) Wire.view(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file + ": " + e, e);
    }
  }

  /**
   * Takes the records of a tile's waiting steps out of the store, and passes each on as a piece.
   */
  public static void takeWaitingPieces(
      Store store, Address tile, RunSpec spec, Consumer<StepPiece> each) {
    for (String kind : List.of("/part/", "/fragment/", "/partial/")) {
      String prefix = Keys.of(tile) + kind;
      for (String key : store.keysUnder(prefix)) {
        store
            .take(prefix + key)
            .filter(InputForms::isPiece)
            .ifPresent(record -> each.accept(InputForms.piece(record, spec, Detail.COLUMNS)));
      }
    }
  }

  /** Drops the unsaved steps of a run that has been deleted. */
  public static void forget(Store store, String run) {
    String prefix = UNSAVED + run + "/";
    store.keysUnder(prefix).forEach(key -> store.take(prefix + key));
  }
}
