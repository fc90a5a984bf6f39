package org.msebudget.archive.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.SeekableFileInput;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.RecordingEnd;
import org.msebudget.avro.RecordingEntry;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.schemas.Wire;

/**
 * Reads one file of a recording, and refuses it from the first place where it is cut or damaged.
 */
final class EntryReader implements AutoCloseable {
  private final Path path;
  private @Nullable SeekableFileInput input;
  private @Nullable DataFileReader<Object> file;
  private long schema;
  private long position;
  private long entries;
  private boolean ended;

  EntryReader(Path path) {
    this.path = path;
  }

  /** The next record; empty after the last; or a {@link BadInputException} that names the place. */
  Optional<SpecificRecord> next() {
    if (!Files.isRegularFile(path)) {
      throw new BadInputException(Text.quote(path.toString()) + " is missing from the recording");
    }
    try {
      return ended ? Optional.empty() : read();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // Avro allocates whatever size a damaged block claims, and that alone is what can fail.
      String why = e instanceof BadInputException ? e.getMessage() : "it is damaged or cut there";
      throw new BadInputException(
          Text.quote(path.toString())
              + " cannot be read from byte "
              + position
              + ", entry "
              + entries
              + ": "
              + why,
          e);
    }
  }

  private Optional<SpecificRecord> read() throws IOException {
    if (file == null) {
      input = new SeekableFileInput(path.toFile());
      file = new DataFileReader<>(input, new GenericDatumReader<>());
      schema = SchemaNormalization.parsingFingerprint64(file.getSchema());
    }
    position = file.previousSync();
    if (!file.hasNext()) {
      throw new BadInputException("it is cut there");
    }
    ByteBuffer entry = file.nextBlock().slice();
    if (file.getBlockCount() != 1
        || EntryWriter.checksum(entry) != entry.getInt(entry.limit() - Integer.BYTES)) {
      throw new BadInputException("it is damaged there (the checksum differs)");
    }
    Object record = ((RecordingEntry) Wire.decodeBare(schema, entry)).getRecord();
    if (record instanceof RecordingEnd end) {
      if (end.getEntries() != entries) {
        throw new BadInputException("it should have " + end.getEntries() + " entries before there");
      }
      ended = true;
      return Optional.empty();
    }
    entries++;
    return Optional.of((SpecificRecord) record);
  }

  @Override
  public void close() {
    try {
      if (input != null) {
        input.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
