package org.msebudget.archive.recording;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.results.Geography;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.RecordingInfo;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Inputs;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.released.InputForms;

/**
 * A recording that has been read through once, so that what is wrong with it is known at the start.
 */
public final class Recording {
  static final String RUNS_FILE = "runs.avro";

  /**
   * The first fault in a recording.
   *
   * @param step the first step that may have lost records to it
   */
  public record Damage(String message, long step) {}

  private record Head(SpecificRecord record, int file) {}

  private final Path folder;
  private final RecordingInfo info;
  private final List<TileOpened> openings = new ArrayList<>();
  private final List<ColumnClaim> claims = new ArrayList<>();
  private final Set<String> tiles = new HashSet<>();

  /** How many entries of each file are sound. */
  private final long[] sound;

  private @Nullable Damage damage;

  /** Checks every entry; {@code progress} hears of each step, and may throw. */
  public Recording(Path folder, LongConsumer progress) {
    this.folder = folder;
    if (!Files.isRegularFile(folder.resolve(RUNS_FILE))) {
      throw new BadInputException(
          Text.quote(folder.toString())
              + " is not a recording: that is a folder with "
              + RUNS_FILE
              + " in it");
    }
    try (EntryReader runs = new EntryReader(folder.resolve(RUNS_FILE))) {
      info = expect(runs.next().orElse(null), RecordingInfo.class);
      for (Optional<SpecificRecord> next = runs.next(); next.isPresent(); next = runs.next()) {
        if (next.get() instanceof ColumnClaim claim) {
          claims.add(claim);
        } else {
          openings.add(expect(next.get(), TileOpened.class));
        }
      }
    }
    Limits.check("the number of the recording's tiles", openings.size(), 1, Integer.MAX_VALUE);
    Limits.check("the number of the recording's files", info.getFiles(), 0, Limits.PARTITIONS);
    openings.forEach(opened -> tiles.add(Keys.of(opened.getAddress())));
    sound = new long[info.getFiles()];
    for (int file = 0; file < sound.length; file++) {
      verify(file, progress);
    }
  }

  private <T> T expect(@Nullable SpecificRecord record, Class<T> type) {
    if (!type.isInstance(record)) {
      throw new BadInputException(
          Text.quote(folder.resolve(RUNS_FILE).toString()) + " does not describe a run");
    }
    return type.cast(record);
  }

  static String snapshotsFile(int number) {
    return "snapshots-" + number + ".avro";
  }

  private void verify(int file, LongConsumer progress) {
    long step = 0;
    Path path = folder.resolve(snapshotsFile(file));
    try (EntryReader reader = new EntryReader(path)) {
      for (Optional<SpecificRecord> next = reader.next(); next.isPresent(); next = reader.next()) {
        if (!(next.get() instanceof EndOfRun || InputForms.isPiece(next.get()))
            || !tiles.contains(Keys.of(Inputs.address(next.get())))) {
          throw new BadInputException(
              Text.quote(path.toString()) + " belongs to another recording");
        }
        step = Math.max(step, Inputs.step(next.get()));
        sound[file]++;
        progress.accept(step);
      }
    } catch (BadInputException e) {
      if (damage == null || step < damage.step()) {
        damage = new Damage(e.getMessage() + ", at step " + step, step);
      }
    }
  }

  public RecordingInfo info() {
    return info;
  }

  public RunDescription description() {
    return openings.get(0).getRun();
  }

  public Optional<Damage> damage() {
    return Optional.ofNullable(damage);
  }

  /** The run's fixed fields and cells. */
  public Geography geography() {
    return Geography.of(Stream.<SpecificRecord>concat(openings.stream(), claims.stream()).toList());
  }

  List<ColumnClaim> claims() {
    return claims;
  }

  List<TileOpened> openings() {
    return openings;
  }

  /**
   * Passes on the sound records: each file's in its own order, and the files side by side in step.
   */
  void read(Consumer<StepPiece> pieces, Consumer<EndOfRun> ends) {
    RunSpec spec = Descriptions.spec(description());
    List<EntryReader> readers = new ArrayList<>();
    long[] left = sound.clone();
    PriorityQueue<Head> heads =
        new PriorityQueue<>(
            Comparator.comparingLong((Head h) -> Inputs.step(h.record()))
                .thenComparingInt(Head::file));
    IntConsumer advance =
        file -> {
          if (left[file]-- > 0) {
            heads.add(new Head(readers.get(file).next().orElseThrow(), file));
          }
        };
    try {
      for (int file = 0; file < left.length; file++) {
        readers.add(new EntryReader(folder.resolve(snapshotsFile(file))));
        advance.accept(file);
      }
      for (Head head = heads.poll(); head != null; head = heads.poll()) {
        if (head.record() instanceof EndOfRun end) {
          ends.accept(end);
        } else {
          pieces.accept(InputForms.piece(head.record(), spec));
        }
        advance.accept(head.file());
      }
    } finally {
      readers.forEach(EntryReader::close);
    }
  }
}
