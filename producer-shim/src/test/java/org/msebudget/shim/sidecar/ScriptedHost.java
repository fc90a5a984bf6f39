package org.msebudget.shim.sidecar;

import static org.assertj.core.api.Assertions.assertThat;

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

  static final MeshReader NO_MESH =
      (file, settings) -> {
        throw new IllegalArgumentException("a script has no mesh file");
      };

  final RecordingShim shim = new RecordingShim();
  final List<String> log = new ArrayList<>();
  HeapBudget heap = new HeapBudget(1 << 24);
  int version = 2;
  private final Map<String, Object> options = new LinkedHashMap<>();
  private final ByteArrayOutputStream calls = new ByteArrayOutputStream();
  private final List<List<Map<String, Array>>> slots = new ArrayList<>();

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

  ScriptedHost unset(String... names) {
    List.of(names).forEach(options::remove);
    return this;
  }

  ScriptedHost call(long step, int call, Map<String, Array> arrays) {
    return blocks(step, call, List.of(arrays));
  }

  ScriptedHost blocks(long step, int call, List<Map<String, Array>> blocks) {
    return send(step, call, 0, blocks);
  }

  ScriptedHost tendencies(long step, int scheme, Map<String, Array> arrays) {
    return send(step, scheme, 1, List.of(arrays));
  }

  /** Each call gets a slot of its own. */
  private ScriptedHost send(long step, int call, int kind, List<Map<String, Array>> blocks) {
    MessageBuilder frame =
        new MessageBuilder(Kind.CALL).int64(step).int32(call).int32(slots.size());
    if (version > 1) {
      frame.int32(kind);
    }
    for (int n = 0; n < blocks.size(); n++) {
      for (Map.Entry<String, Array> array : blocks.get(n).entrySet()) {
        array.getValue().describe(array.getKey(), version > 1 ? frame.int32(n) : frame);
      }
    }
    calls.writeBytes(frame.build());
    slots.add(blocks);
    return this;
  }

  ScriptedHost close(long steps, long lost) {
    calls.writeBytes(new MessageBuilder(Kind.CLOSE).int64(steps).int64(lost).build());
    return this;
  }

  byte[] opening() {
    MessageBuilder frame = new MessageBuilder(Kind.OPEN).int32(version);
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
            shim,
            NO_MESH,
            (path, count, plan) -> (slot, call) -> memory(plan, slot, call),
            heap,
            log::add);
    new Session(context, new ByteArrayInputStream(script), out).serve();
    List<Reply> replies = new ArrayList<>();
    for (var in = new ByteArrayInputStream(out.toByteArray()); in.available() > 0; ) {
      Message frame = Message.read(in, 1 << 17);
      if (!frame.is(Kind.PLAN) && !frame.is(Kind.HELD)) {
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
      if (slot < slots.size() && place.readBy(call)) {
        for (int n = 0; n < Math.min(plan.blocks().size(), slots.get(slot).size()); n++) {
          Array array = slots.get(slot).get(n).get(place.name());
          long room = plan.blocks().get(n) * place.layers();
          if (array != null && array.values.length <= room) {
            array.write(memory.position(offset + bytes(plan, place, n)));
          }
        }
        offset += (bytes(plan, place, plan.blocks().size()) + 63) / 64 * 64;
      }
    }
    return memory;
  }

  private static int bytes(Plan plan, Plan.Place place, int blocks) {
    return 8 * place.layers() * plan.blocks().stream().limit(blocks).mapToInt(Long::intValue).sum();
  }

  /** The sidecar's answer to the last frame. */
  void assertEnds(int status, String words) throws IOException {
    List<Reply> replies = play();
    assertThat(replies.get(replies.size() - 1).message()).contains(words);
    assertThat(replies.get(replies.size() - 1).status()).isEqualTo(status);
  }

  private static ByteBuffer nativeOrder(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }
}
