package org.msebudget.schemas;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.CodedValues;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * Codes a field by how its bits differ from those of a like field, as {@link CodedValues} says. A
 * scheme changes only the last digits of a column's integrals, and many not at all.
 */
final class Differences {
  private static final int BLOCK = 64;

  /** A wider value that starts within a byte would not fit one 64-bit word. */
  private static final int WIDEST_PACKED = Long.SIZE - Byte.SIZE;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Differences() {}

  /** The most bytes that so many values take. */
  static int mostBytes(int values) {
    return (values + 1) * Long.BYTES + (values + BLOCK - 1) / BLOCK;
  }

  /**
   * Codes values against {@code like}, or without that each against the one before it.
   *
   * @return the part of {@code room} that was used; its position moves past that
   */
  static ByteBuffer encode(double[] values, double @Nullable [] like, ByteBuffer room) {
    long[] block = new long[BLOCK];
    byte[] bytes = room.array();
    int start = room.arrayOffset() + room.position();
    int at = start;
    for (int from = 0; from < values.length; from += BLOCK) {
      int count = Math.min(BLOCK, values.length - from);
      long used =
          like == null
              ? differ(values, from, count, block)
              : differ(values, like, from, count, block);
      int width = Long.SIZE - Long.numberOfLeadingZeros(used);
      width = width > WIDEST_PACKED ? Long.SIZE : width;
      bytes[at++] = (byte) width;
      if (width > 0) {
        pack(block, count, width, bytes, at);
      }
      at += bytesOf(count, width);
    }
    WORDS.set(bytes, at, 0L);
    ByteBuffer coded = room.slice(room.position(), at + Long.BYTES - start);
    room.position(room.position() + coded.remaining());
    return coded;
  }

  private static int bytesOf(int count, int width) {
    return (count * width + Byte.SIZE - 1) / Byte.SIZE;
  }

  private static long differ(double[] values, double[] like, int from, int count, long[] block) {
    long used = 0;
    for (int i = 0; i < count; i++) {
      long change =
          Double.doubleToRawLongBits(values[from + i]) - Double.doubleToRawLongBits(like[from + i]);
      block[i] = change << 1 ^ change >> 63;
      used |= block[i];
    }
    return used;
  }

  private static long differ(double[] values, int from, int count, long[] block) {
    long used = 0;
    long before = from == 0 ? 0 : Double.doubleToRawLongBits(values[from - 1]);
    for (int i = 0; i < count; i++) {
      long change = Double.doubleToRawLongBits(values[from + i]) - before;
      before += change;
      block[i] = change << 1 ^ change >> 63;
      used |= block[i];
    }
    return used;
  }

  private static void pack(long[] block, int count, int width, byte[] bytes, int at) {
    long word = 0;
    for (int i = 0, filled = 0; i < count; i++) {
      word |= block[i] << filled;
      WORDS.set(bytes, at, word);
      filled += width;
      at += filled >>> 3;
      // A shift by 64 would shift nothing.
      word = width == Long.SIZE ? 0 : word >>> (filled & ~7);
      filled &= 7;
    }
  }

  /** The reverse of {@link #encode}. It throws {@link BadInputException} on anything else. */
  static double[] decode(CodedValues field, double @Nullable [] like) {
    int size = field.getCount();
    ByteBuffer coded = field.getDifferences();
    byte[] bytes = coded.array();
    int at = coded.arrayOffset() + coded.position();
    int end = at + coded.remaining() - Long.BYTES;
    double[] values = new double[size];
    for (int from = 0; from < size; from += BLOCK) {
      int count = Math.min(BLOCK, size - from);
      int width = at < end ? bytes[at++] : -1;
      if (width < 0
          || (width > WIDEST_PACKED && width != Long.SIZE)
          || at + bytesOf(count, width) > end) {
        throw damaged(field, size);
      }
      if (like == null) {
        unpack(bytes, at, width, values, from, count);
      } else if (width == 0) {
        System.arraycopy(like, from, values, from, count);
      } else {
        unpack(bytes, at, width, like, values, from, count);
      }
      at += bytesOf(count, width);
    }
    if (at != end) {
      throw damaged(field, size);
    }
    return values;
  }

  private static void unpack(
      byte[] bytes, int at, int width, double[] like, double[] values, int from, int count) {
    long mask = -1L >>> -width;
    for (int i = from, bit = 0; i < from + count; i++, bit += width) {
      long zigzag = (long) WORDS.get(bytes, at + (bit >>> 3)) >>> (bit & 7) & mask;
      values[i] =
          Double.longBitsToDouble(
              Double.doubleToRawLongBits(like[i]) + (zigzag >>> 1 ^ -(zigzag & 1)));
    }
  }

  private static void unpack(
      byte[] bytes, int at, int width, double[] values, int from, int count) {
    long mask = width == 0 ? 0 : -1L >>> -width;
    long bits = from == 0 ? 0 : Double.doubleToRawLongBits(values[from - 1]);
    for (int i = from, bit = 0; i < from + count; i++, bit += width) {
      long zigzag = (long) WORDS.get(bytes, at + (bit >>> 3)) >>> (bit & 7) & mask;
      bits += zigzag >>> 1 ^ -(zigzag & 1);
      values[i] = Double.longBitsToDouble(bits);
    }
  }

  private static BadInputException damaged(CodedValues field, int size) {
    return new BadInputException(
        "the field "
            + Text.quote(field.getName())
            + " is damaged, or lacks its "
            + size
            + " values");
  }
}
