package org.msebudget.shim.sidecar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.shim.sidecar.ScriptedHost.state;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.shim.sidecar.ScriptedHost.Array;
import org.msebudget.shim.sidecar.ScriptedHost.Reply;

class SessionTest {
  private final ScriptedHost host = new ScriptedHost();
  private final Map<String, Array> state = state(6, 4);

  private static void assertLast(List<Reply> replies, int status, String words) {
    Reply last = replies.get(replies.size() - 1);
    assertThat(last.message()).contains(words);
    assertThat(last.status()).isEqualTo(status);
  }

  private void assertRefused(String words) throws IOException {
    assertLast(host.play(), Session.BAD_INPUT, words);
  }

  @Test
  void closesAfterTheStepsThatTheHostTookAndShowsThoseItLost() throws IOException {
    host.call(0, 1, state).call(0, 3, Map.of()).close(7, 6);
    assertThat(host.play()).hasSize(4).allMatch(reply -> reply.status() == Session.OK);
    assertThat(host.shim.events).containsExactly("open", "snapshot 0 1", "fluxes 0", "close 7");
    assertThat(host.log).last().asString().endsWith("closed after 7 steps, 6 lost");
  }

  @Test
  void closesTheRunOfARankThatDiesInMidFrame() throws IOException {
    byte[] script = host.call(4, 1, state).call(4, 2, state).script();
    host.play(Arrays.copyOf(script, script.length - 5));
    assertThat(host.shim.events).containsExactly("open", "snapshot 4 1", "close 5");
    assertThat(host.log).last().asString().contains("went away in step 4");
  }

  @Test
  void passesOnRefusalsAndFailuresWithTheirPlace() throws IOException {
    host.call(3, 1, state);
    host.shim.failure = new IllegalArgumentException("is it hPa?");
    assertRefused("step 3, boundary 1: is it hPa?");
    host.shim.failure = new UncheckedIOException("the disk is full", new IOException());
    assertLast(host.play(), Session.FAILED, "step 3, boundary 1: the disk is full");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hallo | 1 | 'hallo' is unknown; this sidecar takes ak, bk
          winds | B | as in 'B southeast'
          theta | 1000 | such as '1000 hPa'
          order | jik | must be ijk or kij
          rows | 1 4 | takes integers from 0 to 3
          rows | 2 1 | the first and the last index
          rows | 0 1 | zs has the shape (6, 4)
          levels | bottom_first | the options levels and pressure_units
          fluxes | rad evap | has 'evap', and takes hfls
          tolerance | tight | must be numbers
          compare_at | 9 | the boundary to compare at is 9
          run | ../x | must start with a letter or digit
          """)
  void namesAWrongOption(String name, String value, String words) throws IOException {
    host.set(name, value);
    assertRefused(words);
    assertThat(host.shim.events).isEmpty();
  }

  @Test
  void refusesArraysThatAreMissingUndeclaredOrOfAnotherShape() throws IOException {
    Array v = state.remove("v");
    host.call(0, 1, Map.copyOf(state));
    assertRefused("v is needed here");
    state.put("v", Array.filled(2, 6, 4, 0));
    host.call(0, 1, Map.copyOf(state));
    assertRefused("v has the shape (2, 6, 4), but the options");
    state.put("v", Array.filled(8, 6, 2, 0));
    host.call(0, 1, Map.copyOf(state));
    assertRefused("larger than the patch");
    state.putAll(Map.of("v", v, "qi", v));
    host.call(0, 1, state);
    assertRefused("'qi' was given, but is not declared in the option fields");
  }

  @Test
  void refusesAPatchWithoutTheHaloThatIsRead() throws IOException {
    host.set("rows", "0 1").set("zs", Array.filled(6, 2, 1, 0));
    assertRefused("zs needs a halo of 1 in latitude");
    host.set("halo", "0 1").set("zs", Array.filled(6, 4, 1, 0));
    host.set("winds", "B southeast").set("compare", "yes").call(0, 1, state);
    assertRefused("u needs a halo of 2 in latitude, since compare");
  }

  @Test
  void neverGuessesThePrecisionOrTheUnitsOfOmegaWrongly() throws IOException {
    state.replaceAll((name, array) -> array.single());
    host.call(0, 1, state);
    assertRefused("'precision' must be set to 32");
    assertLast(host.set("precision", 32).play(), Session.OK, "");
    host.set("pressure_units", "hPa").set("fields", "omega");
    assertRefused("must say Pa/s or hPa/s");
  }

  @Test
  void turnsThetaInHectopascalsIntoTemperatureAsPressureChanges() throws IOException {
    host.set("theta", "1 hPa").set("pressure_units", "hPa").set("levels", "bottom_first");
    host.set("ak", "0 150 10").set("bk", "1 0 0").set("rd", 250).set("cp", 1000);
    state.put("T", Array.filled(6, 4, 2, 60));
    for (double ps : new double[] {1000, 850}) {
      state.put("ps", Array.filled(6, 4, 1, ps));
      host.call(0, 1, Map.copyOf(state)).play();
      assertThat(host.shim.arrays.get("ps")).containsOnly(100 * ps);
      double[] t = host.shim.arrays.get("T");
      assertThat(t[5]).isCloseTo(60 * Math.pow(80, 0.25), within(1e-12));
      assertThat(t[24 + 5]).isCloseTo(60 * Math.pow((150 + ps) / 2, 0.25), within(1e-12));
    }
  }

  @Test
  void spreadsTheFirstLongitudeOverEachPole() throws IOException {
    Array rad = Array.filled(6, 4, 1, 0);
    Arrays.setAll(rad.values(), n -> n);
    host.set("poles", "first").set("fluxes", "rad").call(0, 3, Map.of("rad", rad)).play();
    assertThat(host.shim.arrays.get("rad"))
        .startsWith(0, 0, 0, 0, 0, 0, 6, 7)
        .endsWith(16, 17, 18, 18, 18, 18, 18, 18);
    host.set("columns", "0 2");
    assertRefused("whole or in bands");
  }

  @Test
  void refusesWhatIsTooLargeBeforeAllocatingIt() throws IOException {
    byte[] script = host.script();
    ByteBuffer.wrap(script).order(ByteOrder.nativeOrder()).putInt(Integer.MAX_VALUE);
    assertLast(host.play(script), Session.BAD_INPUT, "is 2147483647, and must be from 0 to");
    host.set("halo", 16384);
    assertRefused("the limit is 2047 MB");
    host.set("halo", 0).heap = new HeapBudget(12_000);
    assertLast(host.play(), Session.OK, "");
    host.heap.take(1000);
    assertLast(host.play(), Session.FAILED, "of the sidecar's heap");
  }
}
