package org.msebudget.shim.sidecar;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.shim.sidecar.wire.Message;
import org.msebudget.shim.sidecar.wire.Message.Kind;
import org.msebudget.shim.sidecar.wire.MessageBuilder;
import org.msebudget.shim.sidecar.wire.Plan;

/** Plays the C library's part from a script, on a global grid of 6 x 4 columns and 2 layers. */
final class ScriptedHost {
  @SuppressWarnings("ArrayRecordComponent") // Tests write to the values.
  record Array(int valueBytes, int first, int second, int third, double[] values) {
    static Array filled(int first, int second, int third, double value) {
      double[] values = new double[first * second * third];
      Arrays.fill(values, value);
      return new Array(8, first, second, third, values);
    }

    Array single() {
      return new Array(4, first, second, third, values);
    }

    MessageBuilder describe(String name, MessageBuilder frame) {
      return frame.text(name).int32(valueBytes).int32(first).int32(second).int32(third);
    }

    void write(ByteBuffer bytes) {
      for (double value : values) {
        var unused = valueBytes == 4 ? bytes.putFloat((float) value) : bytes.putDouble(value);
      }
    }
  }

  record Reply(int status, int slot, String message) {}

  final RecordingShim shim = new RecordingShim();
  final List<String> log = new ArrayList<>();
  HeapBudget heap = new HeapBudget(1 << 24);
  private final Map<String, Object> options = new LinkedHashMap<>();
  private final ByteArrayOutputStream calls = new ByteArrayOutputStream();
  private final List<Map<String, Array>> slots = new ArrayList<>();

  ScriptedHost() {
    set("run", "test").set("calendar", "noleap").set("start", "2000-01-01");
    set("step_seconds", "1800").set("schemes", "radiation dynamics");
    set("lat", "-90 -30 30 90").set("lon", "0 60 120 180 240 300");
    set("ak", "0 0 0").set("bk", "0 0.5 1").set("zs", Array.filled(6, 4, 1, 0));
  }

  /** A valid state for a patch whose arrays have these extents. */
  static Map<String, Array> state(int across, int down) {
    Map<String, Array> state = new HashMap<>();
    Map.of("T", 250.0, "qv", 0.001, "u", 1.0, "v", 2.0)
        .forEach((name, value) -> state.put(name, Array.filled(across, down, 2, value)));
    state.put("ps", Array.filled(across, down, 1, 1e5));
    return state;
  }

  ScriptedHost set(String name, Object value) {
    options.put(name, value);
    return this;
  }

  /** Each call gets a slot of its own. */
  ScriptedHost call(long step, int call, Map<String, Array> arrays) {
    MessageBuilder frame =
        new MessageBuilder(Kind.CALL).int64(step).int32(call).int32(slots.size());
    arrays.forEach((name, array) -> array.describe(name, frame));
    calls.writeBytes(frame.build());
    slots.add(arrays);
    return this;
  }

  ScriptedHost close(long steps, long lost) {
    calls.writeBytes(new MessageBuilder(Kind.CLOSE).int64(steps).int64(lost).build());
    return this;
  }

  byte[] opening() {
    MessageBuilder frame = new MessageBuilder(Kind.OPEN).int32(Message.VERSION);
    options.forEach(
        (name, value) -> {
          if (value instanceof Array array) {
            array.describe(name, frame);
            ByteBuffer bytes = nativeOrder(array.values.length * array.valueBytes);
            array.write(bytes);
            for (bytes.flip(); bytes.hasRemaining(); ) {
              frame.int32(bytes.getInt());
            }
          } else {
            frame.text(name).int32(0).text(value.toString());
          }
        });
    return frame.build();
  }

  byte[] script() {
    ByteArrayOutputStream script = new ByteArrayOutputStream();
    script.writeBytes(opening());
    script.writeBytes(new MessageBuilder(Kind.MEMORY).int32(slots.size() + 1).text("ring").build());
    script.writeBytes(calls.toByteArray());
    return script.toByteArray();
  }

  List<Reply> play() throws IOException {
    return play(script());
  }

  List<Reply> play(byte[] script) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Session.Context context =
        new Session.Context(
            shim, (path, count, plan) -> (slot, call) -> memory(plan, slot, call), heap, log::add);
    new Session(context, new ByteArrayInputStream(script), out).serve();
    List<Reply> replies = new ArrayList<>();
    for (var in = new ByteArrayInputStream(out.toByteArray()); in.available() > 0; ) {
      Message frame = Message.read(in, Message.LONGEST);
      if (!frame.is(Kind.PLAN)) {
        replies.add(new Reply(frame.expect(Kind.REPLY).int32(), frame.int32(), frame.text()));
      }
    }
    return replies;
  }

  private ByteBuffer memory(Plan plan, int slot, int call) {
    if (plan.bytes(call) > 1 << 24) {
      throw new UncheckedIOException("too large for a script", new IOException());
    }
    ByteBuffer memory = nativeOrder(plan.bytes(call));
    int offset = 0;
    for (Plan.Place place : plan.places()) {
      if (slot < slots.size() && (place.calls() >> call & 1) == 1) {
        Array array = slots.get(slot).get(place.name());
        if (array != null && array.values.length <= place.values()) {
          array.write(memory.position(offset));
        }
        offset += (int) (place.values() + 7) / 8 * 64;
      }
    }
    return memory;
  }

  private static ByteBuffer nativeOrder(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }
}
