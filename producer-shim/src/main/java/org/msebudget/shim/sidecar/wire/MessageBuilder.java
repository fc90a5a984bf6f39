package org.msebudget.shim.sidecar.wire;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Writes one frame. */
public final class MessageBuilder {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final ByteBuffer number = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.nativeOrder());

  public MessageBuilder(Message.Kind kind) {
    int32(0).int32(kind.code);
  }

  public MessageBuilder int32(int value) {
    bytes.write(number.putInt(0, value).array(), 0, Integer.BYTES);
    return this;
  }

  public MessageBuilder int64(long value) {
    bytes.write(number.putLong(0, value).array(), 0, Long.BYTES);
    return this;
  }

  public MessageBuilder text(String text) {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    int32(encoded.length);
    bytes.writeBytes(encoded);
    return this;
  }

  public byte[] build() {
    byte[] frame = bytes.toByteArray();
    ByteBuffer.wrap(frame).order(number.order()).putInt(frame.length - Message.HEADER_BYTES);
    return frame;
  }
}
