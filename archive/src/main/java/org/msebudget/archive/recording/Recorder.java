package org.msebudget.archive.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.Piece;
import org.msebudget.avro.RecordingInfo;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Inputs;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Openings;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;
import org.msebudget.schemas.released.InputForms;

/** Saves one run's input, with one file for each partition that it has records in. */
public final class Recorder {
  /** Every file that a recording may have; the last marks it as whole. */
  public static final List<String> FILES =
      Stream.concat(
              IntStream.range(0, Limits.PARTITIONS).mapToObj(Recording::snapshotsFile),
              Stream.of(Recording.RUNS_FILE))
          .toList();

  private final Cluster cluster;
  private final List<TileOpened> openings = new ArrayList<>();

  /** The openings that stand: neither refused, nor of a deleted run that had this id. */
  private final Set<Long> attempts = new HashSet<>();

  /** The openings and claims that stand, in their order. */
  private final List<SpecificRecord> fixed;

  /** Those of the attempts that are nodes'. */
  private final Set<Long> nodes = new HashSet<>();

  private final RunSpec spec;
  private final String prefix;
  private final Map<Integer, EntryWriter> files = new HashMap<>();

  /** By tile: its first opening, until that is found among the snapshots too. */
  private final Map<String, Long> unseenOpenings = new HashMap<>();

  /** By tile: the first step that is there from its first boundary on. */
  private final Map<String, Long> firstSteps = new HashMap<>();

  private final Map<String, Long> latestAttempts = new HashMap<>();
  private final Set<String> endedTiles = new HashSet<>();
  private long steps;

  /** Finds the run. Its status, if a topology has given one, says which openings stand. */
  public Recorder(Cluster cluster, String id, Optional<RunStatus> status) {
    this.cluster = cluster;
    List<Long> refused = status.map(RunStatus::getRefusedAttempts).orElse(List.of());
    steps = status.map(s -> s.getStepsDone() + s.getStepsMissing()).orElse(0L);
    List<SpecificRecord> registered = Registry.records(cluster, id);
    registered.stream()
        .filter(TileOpened.class::isInstance)
        .forEach(o -> openings.add((TileOpened) o));
    long fingerprint =
        status
            .map(RunStatus::getFingerprint)
            .orElseGet(
                () -> openings.isEmpty() ? 0 : openings.get(0).getAddress().getFingerprint());
    fixed = Openings.standing(registered, fingerprint, refused);
    openings.removeIf(
        o -> o.getAddress().getFingerprint() != fingerprint || refused.contains(o.getAttempt()));
    if (openings.isEmpty()) {
      throw new BadInputException(
          "there is no run "
              + Text.quote(id)
              + " at "
              + cluster.bootstrap()
              + "; `msebudget runs` lists them");
    }
    prefix = Keys.prefix(id, fingerprint);
    spec = Descriptions.spec(openings.get(0).getRun());
    for (TileOpened opened : openings) {
      attempts.add(opened.getAttempt());
      if (opened.getShared()) {
        nodes.add(opened.getAttempt());
      }
      unseenOpenings.merge(Keys.of(opened.getAddress()), opened.getAttempt(), Math::min);
      latestAttempts.merge(Keys.of(opened.getAddress()), opened.getAttempt(), Math::max);
    }
  }

  /**
   * Writes the recording into an empty folder; {@code progress} hears of each step, and may throw.
   */
  public RecordingInfo writeTo(Path folder, LongConsumer progress) throws IOException {
    try (TopicReader reader = new TopicReader(cluster, Topic.SNAPSHOTS)) {
      reader.catchUp(record -> copy(record, folder, progress));
      files.values().forEach(EntryWriter::finish);
    } finally {
      for (EntryWriter file : files.values()) {
        file.close();
      }
    }
    long expiredBefore =
        unseenOpenings.keySet().stream()
            .mapToLong(tile -> firstSteps.getOrDefault(tile, Math.max(1, steps)))
            .max()
            .orElse(0);
    RecordingInfo info =
        new RecordingInfo(
            files.size(), steps, expiredBefore, endedTiles.size() == latestAttempts.size());
    try (EntryWriter file = new EntryWriter(folder.resolve(Recording.RUNS_FILE))) {
      file.add(info);
      fixed.forEach(file::add);
      file.finish();
    }
    return info;
  }

  private void copy(ConsumerRecord<String, byte[]> source, Path folder, LongConsumer progress) {
    String tile = source.key();
    if (tile == null
        || !tile.startsWith(prefix)
        || !latestAttempts.containsKey(tile)
        || source.value() == null) {
      return;
    }
    List<SpecificRecord> records;
    try {
      records = take(tile, Wire.decode(source.value()), progress);
    } catch (BadInputException e) {
      // The topology has rejected it too, and a replay lists its step as missing.
      return;
    }
    for (SpecificRecord record : records) {
      files.computeIfAbsent(source.partition(), p -> create(folder, files.size())).add(record);
    }
  }

  /** Takes note of how far a tile has come, and returns what is to be kept of the record. */
  private List<SpecificRecord> take(String tile, SpecificRecord record, LongConsumer progress) {
    long attempt = Inputs.attempt(record);
    if (!tile.equals(Keys.of(Inputs.address(record))) || !attempts.contains(attempt)) {
      return List.of();
    }
    if (InputForms.isPiece(record)) {
      StepPiece piece = InputForms.piece(record, spec);
      note(tile, piece, progress);
      return InputForms.plain(piece, spec, nodes.contains(attempt));
    }
    if (record instanceof EndOfRun end) {
      steps = Math.max(steps, end.getSteps());
      if (attempt >= latestAttempts.getOrDefault(tile, 0L)) {
        endedTiles.add(tile);
      }
      return List.of(end);
    }
    if (record instanceof TileOpened) {
      unseenOpenings.remove(tile, attempt);
    }
    return List.of();
  }

  private void note(String tile, StepPiece piece, LongConsumer progress) {
    Piece head = piece.head();
    if (piece.parts().containsKey(0)
        || head.getProfiles().stream()
            .anyMatch(p -> p.getBoundary() == 0 && p.getColumns() == null)) {
      // The oldest step that is left may have lost the pieces of other columns and nodes.
      boolean alone = head.getColumns() == null && !nodes.contains(head.getAttempt());
      firstSteps.putIfAbsent(tile, piece.step() + (alone ? 0 : 1));
    }
    if (piece.parts().containsKey(spec.schemes().boundaries())) {
      steps = Math.max(steps, piece.step() + 1);
      progress.accept(piece.step());
    }
  }

  private static EntryWriter create(Path folder, int number) {
    try {
      return new EntryWriter(folder.resolve(Recording.snapshotsFile(number)));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write the recording: " + e.getMessage(), e);
    }
  }
}
