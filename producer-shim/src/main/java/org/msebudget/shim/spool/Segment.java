package org.msebudget.shim.spool;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The format of a spool file. After {@link #MAGIC}, each record is its length and CRC-32C, and then
 * its topic and key, each after a 16-bit length, and its value. Numbers are big-endian.
 */
final class Segment {
  static final byte[] MAGIC = "msebudget spool 1\n".getBytes(UTF_8);

  private static final int HEADER = 2 * Integer.BYTES;
  private static final int LONGEST = 4 << 20;
  private static final ThreadLocal<ByteBuffer> READ =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(HEADER));

  /** A record, and where the next one starts. */
  record Entry(ProducerRecord<String, byte[]> record, long end) {}

  /** Bytes that are not a record. */
  static final class DamagedException extends IOException {
    private static final long serialVersionUID = 1L;

    DamagedException(long position) {
      super("damaged at byte " + position);
    }
  }

  private Segment() {}

  /** A record in two parts, of which the second is the value itself. */
  static ByteBuffer[] encode(String topic, String key, byte[] value) {
    byte[] topicBytes = topic.getBytes(UTF_8);
    byte[] keyBytes = key.getBytes(UTF_8);
    int length = 2 * Short.BYTES + topicBytes.length + keyBytes.length + value.length;
    ByteBuffer head = ByteBuffer.allocate(HEADER + length - value.length).putInt(length).putInt(0);
    head.putShort((short) topicBytes.length).put(topicBytes);
    head.putShort((short) keyBytes.length).put(keyBytes).flip();
    int checksum = checksum(head.duplicate().position(HEADER), ByteBuffer.wrap(value));
    return new ByteBuffer[] {head.putInt(Integer.BYTES, checksum), ByteBuffer.wrap(value)};
  }

  /**
   * The record at {@code position}; empty if it does not end by {@code limit}, as after a crash.
   */
  static Optional<Entry> read(FileChannel file, long position, long limit) throws IOException {
    if (position + HEADER > limit) {
      return Optional.empty();
    }
    ByteBuffer header = bytes(file, position, HEADER);
    int length = header.getInt();
    int expected = header.getInt();
    if (length < 2 * Short.BYTES || length > LONGEST) {
      throw new DamagedException(position);
    }
    if (position + HEADER + length > limit) {
      return Optional.empty();
    }
    ByteBuffer body = bytes(file, position + HEADER, length);
    if (checksum(body.duplicate()) != expected) {
      throw new DamagedException(position);
    }
    String topic = new String(take(body, body.getShort()), UTF_8);
    String key = new String(take(body, body.getShort()), UTF_8);
    var record = new ProducerRecord<>(topic, key, take(body, body.remaining()));
    return Optional.of(new Entry(record, position + HEADER + length));
  }

  /** Whether the file starts as one of this format does. */
  static boolean isKnown(FileChannel file) throws IOException {
    int length = (int) Math.min(MAGIC.length, file.size());
    return bytes(file, 0, length).equals(ByteBuffer.wrap(MAGIC, 0, length));
  }

  /** The result holds until this thread's next call. */
  private static ByteBuffer bytes(FileChannel file, long position, int length) throws IOException {
    if (READ.get().capacity() < length) {
      READ.set(ByteBuffer.allocateDirect(2 * length));
    }
    ByteBuffer bytes = READ.get().clear().limit(length);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, position + bytes.position()) < 0) {
        throw new DamagedException(position);
      }
    }
    return bytes.flip();
  }

  private static byte[] take(ByteBuffer from, int length) {
    byte[] bytes = new byte[length];
    from.get(bytes);
    return bytes;
  }

  private static int checksum(ByteBuffer... parts) {
    CRC32C crc = new CRC32C();
    for (ByteBuffer part : parts) {
      crc.update(part);
    }
    return (int) crc.getValue();
  }
}
