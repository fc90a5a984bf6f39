package org.msebudget.archive.netcdf;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * The header of a CDF-1, CDF-2 or CDF-5 file, which differ in the width of their counts and
 * offsets. No count is believed before it has been held against the bytes that are left.
 */
final class ClassicHeader {
  private static final int DIMENSIONS = 10;
  private static final int VARIABLES = 11;
  private static final int ATTRIBUTES = 12;
  private static final int LONGEST_HEADER = 16 << 20;
  private static final int LONGEST_NAME = 1024;
  private static final int MOST_ENTRIES = 1 << 16;
  private static final int HIGHEST_RANK = 64;
  private static final int MOST_NUMBERS_KEPT = 1024;
  private static final List<StoredType> TYPES =
      List.of(
          StoredType.BYTE,
          StoredType.CHAR,
          StoredType.SHORT,
          StoredType.INT,
          StoredType.FLOAT,
          StoredType.DOUBLE,
          StoredType.UBYTE,
          StoredType.USHORT,
          StoredType.UINT,
          StoredType.LONG,
          StoredType.ULONG);

  /** Where a variable lies: {@code bytes} from {@code begin}, in each record if it has records. */
  record Extent(Variable variable, long begin, long bytes, boolean inRecords) {}

  final int version;
  final Attributes attributes;
  final Map<String, Extent> extents = new LinkedHashMap<>();
  final long recordBytes;

  private final DataInputStream in;
  private final long fileBytes;
  private final List<Dimension> dimensions = new ArrayList<>();
  private final long records;
  private int recordDimension = -1;
  private long position;

  /** Reads the header of a file of this length, and refuses one that ends before its data does. */
  ClassicHeader(InputStream stream, long fileBytes) throws IOException {
    this.in = new DataInputStream(stream);
    this.fileBytes = fileBytes;
    version = take(4).get(3);
    if (version != 1 && version != 2 && version != 5) {
      throw damaged("the format's version is " + version);
    }
    records = count();
    if (records == 0xffffffffL && version != 5) {
      throw damaged("its writer has not set the number of records");
    }
    for (long n = entries(DIMENSIONS); n > 0; n--) {
      readDimension();
    }
    attributes = readAttributes();
    try {
      for (long n = entries(VARIABLES); n > 0; n--) {
        readVariable();
      }
      recordBytes = recordBytes();
      requireWhole();
    } catch (ArithmeticException e) {
      throw damaged("it declares more data than any file can hold");
    }
  }

  private void readDimension() throws IOException {
    String name = name();
    long length = count();
    if (length == 0) {
      if (recordDimension >= 0) {
        throw damaged("it has two unlimited dimensions");
      }
      recordDimension = dimensions.size();
    }
    dimensions.add(new Dimension(name, length == 0 ? records : length));
  }

  private Attributes readAttributes() throws IOException {
    Attributes found = new Attributes();
    for (long n = entries(ATTRIBUTES); n > 0; n--) {
      String name = name();
      StoredType type = type();
      long count = Math.min(count(), Integer.MAX_VALUE);
      ByteBuffer values = take(padded(count * type.bytes()));
      if (type == StoredType.CHAR) {
        found.put(name, text(values, count));
      } else {
        double[] numbers = new double[(int) Math.min(count, MOST_NUMBERS_KEPT)];
        type.decode(values, numbers, 0, numbers.length);
        found.put(name, Arrays.stream(numbers).boxed().toList(), type.isInteger());
      }
    }
    return found;
  }

  private void readVariable() throws IOException {
    String name = name();
    long rank = count();
    if (rank > HIGHEST_RANK) {
      throw damaged(Text.quote(name) + " has " + rank + " dimensions");
    }
    List<Dimension> own = new ArrayList<>();
    boolean inRecords = false;
    long values = 1;
    for (int n = 0; n < rank; n++) {
      long id = count();
      if (id >= dimensions.size() || (id == recordDimension && n > 0)) {
        throw damaged(Text.quote(name) + " has a dimension that it cannot have");
      }
      own.add(dimensions.get((int) id));
      if (id == recordDimension) {
        inRecords = true;
      } else {
        values = Math.multiplyExact(values, own.get(n).length());
      }
    }
    Attributes found = readAttributes();
    Variable variable = new Variable(name, List.copyOf(own), type(), found);
    take(version == 5 ? 8 : 4); // The stated size overflows for large variables, so it is computed.
    long begin = unsigned(version != 1);
    long bytes = Math.multiplyExact(values, variable.storage().bytes());
    if (extents.put(name, new Extent(variable, begin, bytes, inRecords)) != null) {
      throw damaged("it has two variables called " + Text.quote(name));
    }
  }

  /** Each variable is padded to four bytes in a record, unless it is alone there. */
  private long recordBytes() {
    List<Long> sizes =
        extents.values().stream().filter(Extent::inRecords).map(Extent::bytes).toList();
    return sizes.size() == 1
        ? sizes.get(0)
        : sizes.stream().map(ClassicHeader::padded).reduce(0L, Math::addExact);
  }

  private void requireWhole() {
    long needed = 0;
    for (Extent extent : extents.values()) {
      if (extent.inRecords() && records == 0) {
        continue;
      }
      if (extent.begin() < position) {
        throw damaged(Text.quote(extent.variable().name()) + " starts inside the header");
      }
      long earlier = extent.inRecords() ? Math.multiplyExact(records - 1, recordBytes) : 0;
      needed =
          Math.max(needed, Math.addExact(Math.addExact(extent.begin(), earlier), extent.bytes()));
    }
    if (needed > fileBytes) {
      throw Dataset.truncated(fileBytes, needed);
    }
  }

  private long entries(int tag) throws IOException {
    int found = take(4).getInt();
    long count = count();
    if ((found != tag && (found != 0 || count != 0)) || count > MOST_ENTRIES) {
      throw damaged("a list in it starts with the tag " + found + " and " + count + " entries");
    }
    return count;
  }

  private String name() throws IOException {
    long length = count();
    if (length > LONGEST_NAME) {
      throw damaged("a name has " + length + " bytes");
    }
    return text(take(padded(length)), length);
  }

  private static String text(ByteBuffer bytes, long length) {
    return StandardCharsets.UTF_8.decode(bytes.limit((int) length)).toString();
  }

  private StoredType type() throws IOException {
    int code = take(4).getInt();
    if (code < 1 || code > TYPES.size()) {
      throw damaged("there is no type " + code);
    }
    return TYPES.get(code - 1);
  }

  private long count() throws IOException {
    return unsigned(version == 5);
  }

  private long unsigned(boolean wide) throws IOException {
    long value = wide ? take(8).getLong() : Integer.toUnsignedLong(take(4).getInt());
    if (value < 0) {
      throw damaged("a count is negative");
    }
    return value;
  }

  private static long padded(long bytes) {
    return Math.addExact(bytes, 3) & ~3L;
  }

  private ByteBuffer take(long bytes) throws IOException {
    if (position + bytes > LONGEST_HEADER) {
      throw damaged("it is longer than the limit of " + (LONGEST_HEADER >> 20) + " MiB");
    }
    if (position + bytes > fileBytes) {
      throw new EOFException();
    }
    byte[] taken = new byte[(int) bytes];
    in.readFully(taken);
    position += bytes;
    return ByteBuffer.wrap(taken);
  }

  private BadInputException damaged(String why) {
    return new BadInputException("the header is damaged near byte " + position + ": " + why);
  }
}
