package org.msebudget.shim.sidecar.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A view of 32-bit or 64-bit reals as the host wrote them. */
public final class HostArray {
  private final Shape shape;
  private final ByteBuffer bytes;
  private final boolean single;

  public HostArray(Shape shape, ByteBuffer bytes) {
    this.shape = shape;
    this.bytes = bytes.slice().order(ByteOrder.nativeOrder());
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

  public double[] toDoubles() {
    double[] values = new double[shape.count()];
    Arrays.setAll(values, this::get);
    return values;
  }
}
