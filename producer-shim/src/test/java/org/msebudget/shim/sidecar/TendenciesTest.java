package org.msebudget.shim.sidecar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.Patch;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Tendencies;
import org.msebudget.shim.sidecar.ScriptedHost.Array;

/** Steps of 1800 s from T = 250, qv = 0.001 and u = 1. */
class TendenciesTest {
  private final ScriptedHost host =
      new ScriptedHost().set("schemes", "a b c dynamics").set("tendencies", "each");
  private final Map<String, Array> state = ScriptedHost.state(6, 4);

  private static Array perStep(double change) {
    return Array.filled(6, 4, 2, change / 1800);
  }

  private void assertBuilt(String field, double value) {
    assertThat(host.shim.arrays.get(field)[29]).isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"each, 257", "running_sum, 254"})
  void buildsEachBoundaryFromTheLastSnapshot(String form, double temperature) throws IOException {
    host.set("tendencies", form).call(0, 0, state);
    host.tendencies(0, 1, Map.of("T", perStep(3), "u", perStep(-2))).tendencies(0, 2, Map.of());
    host.tendencies(0, 3, Map.of("T", perStep(4), "qv", perStep(0.002))).assertEnds(Replies.OK, "");
    assertThat(host.shim.events).contains("snapshot 0 1", "snapshot 0 2", "snapshot 0 3");
    assertBuilt("T", temperature);
    assertBuilt("qv", 0.003);
    assertBuilt("u", -1);
    assertBuilt("v", 2);
  }

  @Test
  void takesThemInTheHostsUnits() throws IOException {
    host.set("theta", "1000 hPa").set("rd", 250).set("cp", 1000).set("humidity_units", "g/kg");
    host.call(0, 0, state).tendencies(0, 1, Map.of("T", perStep(2), "qv", perStep(3))).play();
    assertBuilt("T", 252 * Math.pow(0.75, 0.25));
    assertBuilt("qv", 0.003001);
    host.tendencies(0, 2, Map.of("ps", Array.filled(6, 4, 1, 1)));
    host.assertEnds(Replies.BAD_INPUT, "a scheme that changes ps or dp needs a snapshot");
  }

  @Test
  void aRunningSumNeedsEverySpeciesOrNone() throws IOException {
    state.putAll(Map.of("cloud", perStep(0), "rain", perStep(0)));
    host.set("ql", "cloud rain").call(0, 0, state).tendencies(0, 1, Map.of("rain", perStep(0.5)));
    host.play();
    assertBuilt("ql", 0.5);
    host.set("tendencies", "running_sum").assertEnds(Replies.BAD_INPUT, "cloud is needed here");
  }

  @Test
  void namesWhatThereIsNothingToBuildOn() throws IOException {
    host.call(0, 0, Map.copyOf(state)).tendencies(1, 1, Map.of());
    host.assertEnds(Replies.BAD_INPUT, "of a must come straight after the snapshot at boundary 0");
    host.tendencies(0, 2, Map.of()).assertEnds(Replies.BAD_INPUT, "straight after those of a");
    state.remove("u");
    host.call(0, 2, state).tendencies(0, 3, Map.of());
    host.assertEnds(Replies.BAD_INPUT, "the last snapshot, which therefore needs u");
    host.unset("tendencies").assertEnds(Replies.BAD_INPUT, "'tendencies' must say whether");
  }

  @Test
  void aJavaModelNamesItsSchemesAndKeepsItsArrays() {
    RunSettings settings =
        new RunSettings("java")
            .grid(new double[] {-45, 45}, new double[] {0, 120, 240})
            .levels(new double[] {0, 0, 0}, new double[] {0, 0.5, 1})
            .time("noleap", "2000-01-01", 100)
            .schemes("a b dynamics");
    Patch patch = Patch.wholeGrid(new double[6]);
    Tendencies built =
        new Tendencies(host.shim.open(settings, patch), settings, patch, Tendencies.Form.EACH);
    double[] t = {250};
    built.snapshot(0, 0, Map.of(Field.T, t, Field.QV, t, Field.PS, t));
    assertThatThrownBy(() -> built.add(0, "c", Map.of())).hasMessageContaining("no scheme 'c'");
    assertThatThrownBy(() -> built.add(0, "a", Map.of(Field.T, new double[2])))
        .hasMessageContaining("2 values of T");
    built.add(0, "a", Map.of(Field.T, new double[] {0.5}));
    assertThat(host.shim.arrays.get("T")).containsExactly(300);
    assertThat(t).containsExactly(250);
  }
}
