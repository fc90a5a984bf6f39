package org.msebudget.shim.sidecar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Descriptions;
import org.msebudget.shim.Declared;
import org.msebudget.shim.sidecar.ScriptedHost.Array;

/** Hosts on a plane of 3 x 2 columns, on heights, or with potential temperature. */
class CloudHostTest {
  private final ScriptedHost host = new ScriptedHost();
  private final Map<String, Array> state = ScriptedHost.state(3, 2);

  CloudHostTest() {
    host.unset("lat", "lon", "ak", "bk", "zs").set("levels", "bottom_first");
    host.set("grid", "plane").set("x", "500 1500 2500").set("y", "500 1500").set("periodic", "xy");
    host.set("vertical", "anelastic")
        .set("z", "100 700")
        .set("zi", "0 400 1000")
        .set("rho", "1.2 1.1");
    state.remove("ps");
  }

  private static Array counting(int first, int second, int third) {
    Array array = Array.filled(first, second, third, 0);
    Arrays.setAll(array.values(), n -> n);
    return array;
  }

  private double[] handed(String name) throws IOException {
    host.call(0, 1, Map.copyOf(state)).assertEnds(Replies.OK, "");
    return host.shim.arrays.get(name);
  }

  @Test
  void windsStayOnTheirFacesAndTheLidIsLeftOut() throws IOException {
    host.set("winds", "C southeast").set("fields", "wi");
    state.putAll(Map.of("u", counting(4, 2, 2), "v", counting(3, 3, 2), "wi", counting(3, 2, 3)));
    assertThat(handed("u")).containsExactly(9, 10, 11, 13, 14, 15, 1, 2, 3, 5, 6, 7);
    assertThat(handed("v")).containsExactly(9, 10, 11, 12, 13, 14, 0, 1, 2, 3, 4, 5);
    assertThat(handed("wi")).containsExactly(6, 7, 8, 9, 10, 11, 0, 1, 2, 3, 4, 5);
    assertThat(((Plane) host.shim.spec.grid().domain()).winds()).isEqualTo(Plane.Winds.SOUTHEAST);
    assertThat(((AnelasticLevels) host.shim.spec.levels()).mass(0)).isEqualTo(1.1 * 600);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows", "column_numbers"})
  void theLayerMayBeTheMiddleIndex(String share) throws IOException {
    host.set("order", "ikj").set(share, share.equals("rows") ? "0 1" : "0 1 2 3 4 5");
    state.put("u", counting(3, 2, 2));
    assertThat(handed("u")).containsExactly(3, 4, 5, 9, 10, 11, 0, 1, 2, 6, 7, 8);
  }

  @Test
  void aRunOnAPlaneComesBackWholeFromItsDescription() throws IOException {
    host.set("winds", "C northwest")
        .set("periodic", "y")
        .set("rhoi", "1.25 1.15 1.05")
        .set("temperature", "static_energy");
    handed("T");
    RunSpec spec = host.shim.spec;
    assertThat(Descriptions.spec(Descriptions.describe(spec))).isEqualTo(spec);
    host.set("rho", "1.2 1.1000001").play();
    assertThat(
            Descriptions.differences(
                Descriptions.describe(spec), Descriptions.describe(host.shim.spec)))
        .containsExactly("rho");
  }

  @Test
  void heightsOverTerrainAreGivenOnceAndComeWithEverySnapshot() throws IOException {
    Array zi = Array.filled(3, 2, 3, 0);
    Arrays.setAll(zi.values(), n -> n < 6 ? 10 * n : n < 12 ? 400 : 1000);
    host.unset("rho").set("vertical", "height").set("zi", zi).set("fields", "w");
    state.putAll(Map.of("rho", Array.filled(3, 2, 2, 1.1), "w", Array.filled(3, 2, 2, 0)));
    assertThat(handed("dz"))
        .containsExactly(600, 600, 600, 600, 600, 600, 400, 390, 380, 370, 360, 350);
    assertThat(handed("z")).startsWith(700).endsWith(100);
    assertThat(Declared.surfaceAltitude(host.shim.patch)).containsExactly(0, 10, 20, 30, 40, 50);
    assertThat(Descriptions.spec(Descriptions.describe(host.shim.spec))).isEqualTo(host.shim.spec);
    host.set("zs", Array.filled(3, 2, 1, 0))
        .assertEnds(
            Replies.BAD_INPUT, "zs is 0 m at x = 1.5 km, y = 0.5 km, but the lowest zi is 10 m");
    zi.values()[5] = 150;
    host.unset("zs")
        .assertEnds(Replies.BAD_INPUT, "do not rise at x = 2.5 km, y = 1.5 km in layer 1");
  }

  @ParameterizedTest
  @CsvSource({"p, 625", "exner, 0.5"})
  void thetaAndItsTendencyTakeTheHostsOwnPressureWithDp(String name, double value)
      throws IOException {
    host.unset("vertical", "z", "zi", "rho")
        .set("layers", 2)
        .set("ptop", 0)
        .set("zs", Array.filled(3, 2, 1, 0));
    host.set("rd", 250).set("cp", 1000).set("pressure_units", "hPa").set("tendencies", "each");
    host.set("theta", "10000 hPa").set("theta_offset", 300).set("fields", name);
    state.putAll(
        Map.of(
            "ps",
            Array.filled(3, 2, 1, 1000),
            "dp",
            Array.filled(3, 2, 2, 500),
            name,
            Array.filled(3, 2, 2, value)));
    host.call(0, 0, state).assertEnds(Replies.OK, "");
    assertThat(host.shim.arrays.get("T")).containsOnly(275);
    host.tendencies(0, 1, Map.of("T", Array.filled(3, 2, 2, 0.01))).assertEnds(Replies.OK, "");
    assertThat(host.shim.arrays.get("T")).containsOnly(284);
  }

  @Test
  void windsAlongAProjectionAreTurnedEastAndNorth() throws IOException {
    host.unset("x", "y", "periodic")
        .set("grid", "mesh")
        .set("lat", "40 40 40 41 41 41")
        .set("lon", "10 11 12 10 11 12");
    host.set("sinalpha", Array.filled(3, 2, 1, 0.6)).set("cosalpha", Array.filled(3, 2, 1, 0.8));
    assertThat(handed("u")).containsOnly(0.8 - 2 * 0.6);
    assertThat(handed("v")).containsOnly(2 * 0.8 + 0.6);
    host.set("cosalpha", Array.filled(3, 2, 1, 37))
        .assertEnds(Replies.BAD_INPUT, "cannot be those of one angle");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          levels | top_first | the heights do not rise in layer 0
          lat | 1 2 | since the grid is a plane
          ak | 0 0 0 | since the layers are heights
          periodic | z | must be no or xy or x or y
          theta | 1000 hPa | needs one of p and exner
          fields | exner | serve only the option theta
          fields | omega | there is no field omega
          vertical | height | every snapshot has its own rho
          vertical | pressure | vertical is not set to anelastic or height
          """)
  void namesAWrongOption(String name, String value, String words) throws IOException {
    host.set(name, value).assertEnds(Replies.BAD_INPUT, words);
  }
}
