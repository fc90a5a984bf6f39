package org.msebudget.shim.sidecar.wire;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;

/** A frame from the host, read from its start to its end. */
public final class Message {
  /** The bytes that a frame may have after its header, beside any options or arrays. */
  public static final int LONGEST = 8192;

  static final int HEADER_BYTES = 8;

  /** What a frame is for. */
  public enum Kind {
    OPEN(1),
    PLAN(2),
    MEMORY(3),
    CALL(4),
    CLOSE(5),
    REPLY(6),
    /** A step is accepted, and its reply waits for other ranks. */
    HELD(7),
    /** The sidecar is stopping on purpose, so the host must not wait for it to come back. */
    GOODBYE(8);

    final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  private final int code;
  private final ByteBuffer body;

  private Message(int code, ByteBuffer body) {
    this.code = code;
    this.body = body;
  }

  /** Reads the next frame, or throws {@link EOFException} if the host has gone. */
  public static Message read(InputStream in, int mostBytes) throws IOException {
    ByteBuffer header = exactly(in, HEADER_BYTES);
    long length = Integer.toUnsignedLong(header.getInt());
    Limits.check("the size in bytes of a frame from the model", length, 0, mostBytes);
    return new Message(header.getInt(), exactly(in, (int) length));
  }

  private static ByteBuffer exactly(InputStream in, int count) throws IOException {
    // This allocates as the bytes come, and not what the header claims.
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }

  public boolean is(Kind kind) {
    return code == kind.code;
  }

  public Message expect(Kind kind) {
    if (!is(kind)) {
      throw new BadInputException("a frame of kind " + code + " came in place of " + kind);
    }
    return this;
  }

  public boolean hasMore() {
    return body.hasRemaining();
  }

  public int int32() {
    return bytes(Integer.BYTES).getInt();
  }

  public long int64() {
    return bytes(Long.BYTES).getLong();
  }

  public String text() {
    int length = int32();
    Limits.check("the length of a text", length, 0, Integer.MAX_VALUE);
    return StandardCharsets.UTF_8.decode(bytes(length)).toString();
  }

  /** The extents that follow an array's name and the size of its values. */
  public Shape shape(String name, int valueBytes) {
    return new Shape(name, valueBytes, int32(), int32(), int32());
  }

  ByteBuffer bytes(long count) {
    if (count > body.remaining()) {
      throw new BadInputException("a frame ends before its contents do");
    }
    ByteBuffer part = body.slice(body.position(), (int) count).order(body.order());
    body.position(body.position() + (int) count);
    return part;
  }
}
