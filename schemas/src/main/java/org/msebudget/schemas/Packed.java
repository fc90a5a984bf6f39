package org.msebudget.schemas;

import static org.msebudget.core.Lookup.get;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.zip.CRC32C;
import org.msebudget.avro.PackedField;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/** Fields as little-endian bytes. */
public final class Packed {
  /** One thread's memory for {@link #lend}, of which the first {@code used} bytes are lent. */
  private static final class Scratch {
    ByteBuffer bytes = ByteBuffer.allocate(0);
    int used;

    ByteBuffer take(int values) {
      int size = values * Double.BYTES;
      if (used + size > bytes.capacity()) {
        bytes = ByteBuffer.allocate((used + size) * 3 / 2);
      }
      ByteBuffer slice = bytes.slice(used, size);
      used += size;
      return slice.order(ByteOrder.LITTLE_ENDIAN);
    }

    ByteBuffer hold(double[] values) {
      ByteBuffer slice = take(values.length);
      slice.asDoubleBuffer().put(values);
      return slice;
    }
  }

  private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

  private Packed() {}

  public static ByteBuffer bytes(double[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    return bytes;
  }

  public static double[] values(ByteBuffer bytes) {
    if (bytes.remaining() % Double.BYTES != 0) {
      throw new BadInputException(
          "a field of " + bytes.remaining() + " bytes holds no whole values");
    }
    double[] values = new double[bytes.remaining() / Double.BYTES];
    bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values);
    return values;
  }

  /** Columns' numbers, as 32-bit integers. */
  public static ByteBuffer numbers(int[] numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Integer.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(numbers);
    return bytes;
  }

  public static int[] numbers(ByteBuffer bytes) {
    int[] numbers = new int[bytes.remaining() / Integer.BYTES];
    bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(numbers);
    return numbers;
  }

  public static List<PackedField> pack(Map<String, double[]> fields) {
    List<PackedField> packed = new ArrayList<>(fields.size());
    fields.forEach((name, values) -> packed.add(new PackedField(name, bytes(values))));
    return packed;
  }

  /** Packs fields into memory that is used again, so {@code user} must not keep them. */
  public static void lend(Map<String, double[]> fields, Consumer<List<PackedField>> user) {
    Scratch scratch = SCRATCH.get();
    int before = scratch.used;
    try {
      List<PackedField> packed = new ArrayList<>(fields.size());
      fields.forEach((name, values) -> packed.add(new PackedField(name, scratch.hold(values))));
      user.accept(packed);
    } finally {
      scratch.used = before;
    }
  }

  public static Map<String, double[]> unpack(List<PackedField> packed) {
    Map<String, double[]> fields = new LinkedHashMap<>();
    packed.forEach(field -> fields.put(field.getName(), values(field.getValues())));
    return fields;
  }

  /** Refuses fields that lack one of these names, or have it with another number of values. */
  public static void require(
      Map<String, double[]> fields, List<String> names, ToIntFunction<String> size) {
    for (String name : names) {
      double[] values = fields.get(name);
      if (values == null) {
        throw new BadInputException("the record lacks the field " + Text.quote(name));
      }
      if (values.length != size.applyAsInt(name)) {
        throw new BadInputException(
            Text.quote(name)
                + " has "
                + values.length
                + " values, and needs "
                + size.applyAsInt(name));
      }
    }
  }

  /** The CRC-32C of the packed values of the fields with these names. */
  public static int checksum(Map<String, double[]> fields, List<String> names) {
    CRC32C crc = new CRC32C();
    Scratch scratch = SCRATCH.get();
    int before = scratch.used;
    for (String name : names) {
      crc.update(scratch.hold(get(fields, name)));
      scratch.used = before;
    }
    return (int) crc.getValue();
  }
}
