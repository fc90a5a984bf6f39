package org.msebudget.shim.sidecar.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/** A view of 32-bit or 64-bit reals as the host wrote them. */
public final class HostArray {
  private final Shape shape;
  private final ByteBuffer bytes;
  private final DoubleBuffer doubles;
  private final boolean single;

  public HostArray(Shape shape, ByteBuffer bytes) {
    this.shape = shape;
    this.bytes = bytes.slice().order(ByteOrder.nativeOrder());
    doubles = this.bytes.asDoubleBuffer();
    single = shape.valueBytes() == Float.BYTES;
  }

  public Shape shape() {
    return shape;
  }

  public boolean isSingle() {
    return single;
  }

  public double get(int index) {
    return single ? bytes.getFloat(index * Float.BYTES) : bytes.getDouble(index * Double.BYTES);
  }

  /** Copies consecutive values. */
  public void copy(int from, double[] into, int to, int count) {
    if (single) {
      for (int n = 0; n < count; n++) {
        into[to + n] = bytes.getFloat((from + n) * Float.BYTES);
      }
    } else {
      doubles.get(from, into, to, count);
    }
  }

  public double[] toDoubles() {
    double[] values = new double[shape.count()];
    copy(0, values, 0, values.length);
    return values;
  }
}
