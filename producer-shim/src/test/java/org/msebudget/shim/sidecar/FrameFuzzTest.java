package org.msebudget.shim.sidecar;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.msebudget.shim.sidecar.ScriptedHost.Array;

class FrameFuzzTest {
  static Stream<Arguments> sessions() {
    ScriptedHost whole = new ScriptedHost().set("fluxes", "rad").set("poles", "first");
    whole.call(0, 1, ScriptedHost.state(6, 4));
    whole.call(0, 3, Map.of("rad", Array.filled(6, 4, 1, 0))).close(1, 0);
    ScriptedHost patch = new ScriptedHost().set("columns", "1 2").set("rows", "1 1");
    patch.set("halo", "1 1 1 1").set("winds", "B southeast").set("theta", "1 hPa");
    patch.set("zs", Array.filled(4, 3, 1, 0).single()).set("precision", 64).set("order", "ijk");
    patch.set("region:a", Array.filled(2, 1, 1, 1)).set("compare_at", 2);
    patch.call(5, 1, ScriptedHost.state(4, 3));
    ScriptedHost list = new ScriptedHost().set("column_numbers", "7 2 9").set("block_sizes", 2);
    list.set("zs", Array.filled(3, 1, 1, 0)).set("qi", "ice snow").set("last_boundary", "given");
    list.blocks(0, 0, List.of(ScriptedHost.state(2, 1), ScriptedHost.state(1, 1)));
    ScriptedHost parallel = new ScriptedHost().set("tendencies", "each");
    parallel.call(0, 0, ScriptedHost.state(6, 4)).tendencies(0, 1, ScriptedHost.state(6, 4));
    return Stream.of(whole, patch, list, parallel)
        .map(host -> Arguments.of((Object) host.script()));
  }

  @MethodSource("sessions")
  @FuzzTest(maxDuration = "20s")
  void anyBytesGetRepliesAndLeaveNoRunOpen(byte[] script) throws IOException {
    ScriptedHost host = new ScriptedHost();
    host.heap = new HeapBudget(1 << 20);
    for (ScriptedHost.Reply reply : host.play(script == null ? new byte[0] : script)) {
      assertThat(reply.status() == Replies.OK || !reply.message().isEmpty()).isTrue();
      assertThat(reply.message()).doesNotContain("\n");
    }
    if (!host.shim.events.isEmpty()) {
      assertThat(host.shim.events).last().asString().startsWith("close");
    }
    host.heap.take(1 << 20);
  }
}
