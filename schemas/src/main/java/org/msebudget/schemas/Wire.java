package org.msebudget.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.io.FastReaderBuilder;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.OpenWindow;
import org.msebudget.avro.Piece;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.Statistic;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepShare;
import org.msebudget.avro.StepSummary;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.TileProgress;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * Avro's single-object encoding: two marker bytes, the writer schema's fingerprint, and the record.
 * Every schema that a release has written is a resource named by its fingerprint, so no registry is
 * needed.
 */
public final class Wire {
  private static final byte[] MARKER = {(byte) 0xC3, 0x01};
  private static final int HEADER = MARKER.length + Long.BYTES;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Writer(byte[] header, DatumWriter<SpecificRecord> datum) {}

  private record Reader(String type, DatumReader<SpecificRecord> datum) {}

  private static final Map<Class<?>, Writer> WRITERS = new ConcurrentHashMap<>();
  private static final Map<Long, Reader> READERS = new ConcurrentHashMap<>();
  private static final ThreadLocal<ByteArrayOutputStream> BUFFER =
      ThreadLocal.withInitial(ByteArrayOutputStream::new);

  private Wire() {}

  /** Parses the schemas of a run's records ahead of their first use. */
  public static void prepare() {
    for (SpecificRecord empty :
        List.of(
            new TileOpened(),
            new Piece(),
            new EndOfRun(),
            new TileProgress(),
            new StepBudget(),
            new StepShare(),
            new OpenWindow(),
            new Statistic(),
            new RunState(),
            new RunStatus(),
            new StepSummary())) {
      WRITERS.computeIfAbsent(empty.getClass(), type -> writer(empty.getSchema()));
      READERS.computeIfAbsent(
          SchemaNormalization.parsingFingerprint64(empty.getSchema()), Wire::reader);
    }
  }

  public static byte[] encode(SpecificRecord record) {
    Writer writer = WRITERS.computeIfAbsent(record.getClass(), type -> writer(record.getSchema()));
    ByteArrayOutputStream out = BUFFER.get();
    out.reset();
    out.writeBytes(writer.header());
    try {
      writer.datum().write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private static Writer writer(Schema schema) {
    ByteBuffer header = ByteBuffer.allocate(HEADER).order(ByteOrder.LITTLE_ENDIAN);
    header.put(MARKER).putLong(SchemaNormalization.parsingFingerprint64(schema));
    return new Writer(header.array(), new SpecificDatumWriter<>(schema, RecordClasses.MODEL));
  }

  /** Decodes a record of any known type, or throws {@link BadInputException} with the reason. */
  public static SpecificRecord decode(byte[] bytes) {
    return decodeBare(fingerprint(bytes), ByteBuffer.wrap(bytes).position(HEADER));
  }

  /** Whether the header says that the record is of this type. The rest is not read. */
  public static boolean holds(byte @Nullable [] bytes, Class<? extends SpecificRecord> type) {
    try {
      return bytes != null
          && READERS
              .computeIfAbsent(fingerprint(bytes), Wire::reader)
              .type()
              .equals(type.getSimpleName());
    } catch (BadInputException e) {
      return false;
    }
  }

  private static long fingerprint(byte[] bytes) {
    if (bytes.length < HEADER
        || !Arrays.equals(bytes, 0, MARKER.length, MARKER, 0, MARKER.length)) {
      throw new BadInputException("the record is not in Avro's single-object encoding");
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(MARKER.length);
  }

  /** A record without the header, for a container that names the schema once. */
  public static ByteBuffer encodeBare(SpecificRecord record) {
    return ByteBuffer.wrap(encode(record)).position(HEADER).slice();
  }

  /** Decodes a record without the header, given its writer schema's fingerprint. */
  public static SpecificRecord decodeBare(long fingerprint, ByteBuffer bytes) {
    return read(fingerprint, bytes, in -> in);
  }

  /**
   * Decodes a record whose fields of bytes are views of {@code bytes}. Neither may change, and stay
   * in memory as long as any of the fields does.
   */
  public static SpecificRecord view(byte[] bytes) {
    ByteBuffer bare = ByteBuffer.wrap(bytes);
    return read(fingerprint(bytes), bare.position(HEADER), in -> new SlicingDecoder(in, bare));
  }

  private static SpecificRecord read(
      long fingerprint, ByteBuffer bytes, Function<BinaryDecoder, Decoder> decoder) {
    DatumReader<SpecificRecord> reader = READERS.computeIfAbsent(fingerprint, Wire::reader).datum();
    try {
      // On an array, Avro checks each claimed size against what is left before it allocates.
      BinaryDecoder in =
          DecoderFactory.get()
              .binaryDecoder(
                  bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining(), null);
      SpecificRecord record = reader.read(null, decoder.apply(in));
      if (!in.isEnd()) {
        throw new IOException("bytes follow its end");
      }
      return record;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "the record is damaged, or claims a size it lacks: " + Text.oneLine(e.toString()), e);
    }
  }

  public static <T extends SpecificRecord> T decode(byte[] bytes, Class<T> type) {
    SpecificRecord record = decode(bytes);
    if (!type.isInstance(record)) {
      throw new BadInputException(
          "the record is a " + record.getSchema().getName() + ", not a " + type.getSimpleName());
    }
    return type.cast(record);
  }

  /** The name of the resource that keeps the writer schema with this fingerprint. */
  static String resource(long fingerprint) {
    return "released/" + HexFormat.of().toHexDigits(fingerprint) + ".avsc";
  }

  private static Reader reader(long fingerprint) {
    try (InputStream in = Wire.class.getResourceAsStream(resource(fingerprint))) {
      if (in == null) {
        throw new BadInputException(
            "the record has an unknown schema, "
                + HexFormat.of().toHexDigits(fingerprint)
                + "; was it written by a later version of msebudget?");
      }
      Schema written = new Schema.Parser().parse(in);
      // Avro chooses this quicker reader by itself only for its own models.
      return new Reader(
          written.getName(),
          new FastReaderBuilder(RecordClasses.MODEL)
              .createDatumReader(written, RecordClasses.schema(written)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
