package org.msebudget.archive.recording;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.RecordingEnd;
import org.msebudget.avro.RecordingEntry;
import org.msebudget.schemas.Wire;

/**
 * Writes one file of a recording. Avro's container finds neither a flipped bit nor a cut between
 * two blocks, so each entry has a checksum and the last one counts the others.
 */
final class EntryWriter implements AutoCloseable {
  private final Path path;
  private final DataFileWriter<Object> file = new DataFileWriter<>(new GenericDatumWriter<>());
  private long entries;

  EntryWriter(Path path) throws IOException {
    this.path = path;
    file.create(RecordingEntry.getClassSchema(), path.toFile());
  }

  /** The checksum of an entry's bytes, whose last four are to hold it. */
  static int checksum(ByteBuffer entry) {
    CRC32C crc = new CRC32C();
    crc.update(entry.slice(0, entry.limit() - Integer.BYTES));
    return (int) crc.getValue();
  }

  void add(SpecificRecord record) {
    ByteBuffer entry =
        Wire.encodeBare(
            new RecordingEntry(
                record.getSchema().getName(), record, ByteBuffer.allocate(Integer.BYTES)));
    entry.putInt(entry.limit() - Integer.BYTES, checksum(entry));
    try {
      file.appendEncoded(entry);
      file.sync();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot write " + path.getFileName() + ": " + e.getMessage(), e);
    }
    entries++;
  }

  /** Marks the file as whole. */
  void finish() {
    add(new RecordingEnd(entries));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
