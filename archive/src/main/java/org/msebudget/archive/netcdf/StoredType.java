package org.msebudget.archive.netcdf;

import java.nio.ByteBuffer;

/** How a variable's values are stored. */
public enum StoredType {
  BYTE(1, Double.NaN),
  UBYTE(1, Double.NaN),
  SHORT(2, -32767),
  USHORT(2, 65535),
  INT(4, -2147483647),
  UINT(4, 4294967295.0),
  LONG(8, -0x1p63),
  ULONG(8, 0x1p64),
  FLOAT(4, 0x1.ep122),
  DOUBLE(8, 0x1.ep122),
  /** Characters, whose last dimension runs along a text. */
  CHAR(1, Double.NaN),
  /** Strings and compound types. */
  OTHER(1, Double.NaN);

  private final int bytes;
  private final double defaultFill;

  StoredType(int bytes, double defaultFill) {
    this.bytes = bytes;
    this.defaultFill = defaultFill;
  }

  public int bytes() {
    return bytes;
  }

  /** What the NetCDF library leaves where nothing was written; NaN for the types that have none. */
  public double defaultFill() {
    return defaultFill;
  }

  public boolean isNumber() {
    return this != CHAR && this != OTHER;
  }

  public boolean isInteger() {
    return isNumber() && this != FLOAT && this != DOUBLE;
  }

  /** The value of this type whose bits, read as a signed integer, are {@code signed}. */
  public double unsign(double signed) {
    boolean unsigned = this == UBYTE || this == USHORT || this == UINT || this == ULONG;
    return unsigned && signed < 0 ? signed + Math.scalb(1.0, 8 * bytes) : signed;
  }

  /** Reads {@code count} values from the buffer's position on. */
  void decode(ByteBuffer from, double[] into, int first, int count) {
    if (this == DOUBLE) {
      from.asDoubleBuffer().get(into, first, count);
    } else if (this == FLOAT) {
      float[] floats = new float[count];
      from.asFloatBuffer().get(floats);
      for (int n = 0; n < count; n++) {
        into[first + n] = floats[n];
      }
    } else {
      for (int n = 0; n < count; n++) {
        into[first + n] = unsign(signed(from));
      }
    }
  }

  private double signed(ByteBuffer from) {
    return switch (bytes) {
      case 1 -> from.get();
      case 2 -> from.getShort();
      case 4 -> from.getInt();
      default -> (double) from.getLong();
    };
  }

  public static StoredType integer(int bytes, boolean signed) {
    return switch (bytes) {
      case 1 -> signed ? BYTE : UBYTE;
      case 2 -> signed ? SHORT : USHORT;
      case 4 -> signed ? INT : UINT;
      case 8 -> signed ? LONG : ULONG;
      default -> OTHER;
    };
  }
}
