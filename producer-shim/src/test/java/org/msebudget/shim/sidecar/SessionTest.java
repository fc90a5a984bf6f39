package org.msebudget.shim.sidecar;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.shim.sidecar.ScriptedHost.state;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.shim.sidecar.ScriptedHost.Array;
import org.msebudget.shim.sidecar.ScriptedHost.Reply;

class SessionTest {
  private final ScriptedHost host = new ScriptedHost();
  private final Map<String, Array> state = state(6, 4);

  private void assertRefused(String words) throws IOException {
    host.assertEnds(Replies.BAD_INPUT, words);
  }

  @Test
  void closesAfterTheStepsThatTheHostTookAndShowsThoseItLost() throws IOException {
    host.call(0, 1, state).call(0, 3, Map.of()).close(7, 6);
    assertThat(host.play()).hasSize(4).allMatch(reply -> reply.status() == Replies.OK);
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
    host.assertEnds(Replies.FAILED, "step 3, boundary 1: the disk is full");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hallo | 1 | no option 'hallo'; is it halo?
          var.T | temp | an option of files
          units.rad | W m-2 | no option 'units.rad'
          winds | B | as in 'B southeast'
          theta | 1000 | such as '1000 hPa'
          order | jik | must be ijk or kij
          rows | 1 4 | takes integers from 0 to 3
          rows | 2 1 | the first and the last index
          rows | 0 1 | zs has the shape (6, 4)
          levels | bottom_first | the options levels and pressure_units
          fluxes | rad evap | has 'evap', and takes hfls
          fluxes | rad hfls | no scheme answers for the flux hfls
          fields | snow | list the species of ice or liquid in the option qi
          qi | ice + rad + qv | has 'qv', which is the name of another array
          tolerance | tight | must be like 0.01
          tolerance | 0.1,cloud=2 | 'cloud', which is not checked
          air_mass | wet | must be fixed or moist
          cp_vapor | 1.8 | cannot be in J kg-1 K-1
          schemes | sw=light:qrs dynamics | 'light' is no kind of flux
          ptop | 100 | 'ak' must be left out, since layer mass comes from dp
          lat_bnds | 0 1 | the option grid is not set to mesh
          mesh | a.nc | 'lat' must be left out
          lon | 10 0 10 0 | set the option grid to mesh
          block_sizes | 16 16 | adds up to 32 columns, but this rank has 24
          column_numbers | 3 24 | has 24, and takes integers from 0 to 23
          column_numbers | 3 2 | zs has 24 values, but this rank has 2 columns
          compare_at | 9 | the boundary to compare at is 9
          composite | column_water=0,80,40 prw=0,80,40 | the composite by 'prw' names no term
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
    host.set("rows", "0 1").set("halo", "0 1").set("zs", Array.filled(6, 2, 1, 0));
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
    host.set("precision", 32).assertEnds(Replies.OK, "");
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
  void passesOnTheModelsOwnLaws() throws IOException {
    host.set("schemes", "sw=rad:qrs wet=pr-heat:warm_rain dynamics fix=fixer")
        .set("fluxes", "pr qrs");
    host.set("tolerance", "0.1, wet=20,water=0.5").set("leak_energy", "total");
    host.set("cp_vapor", Array.filled(1, 1, 1, 1810.1)).set("cp_ice", "2117.27");
    Array one = Array.filled(6, 4, 1, 1);
    host.call(0, 5, Map.of("pr", one, "qrs", Array.filled(6, 4, 1, 2), "warm_rain", one));
    host.assertEnds(Replies.OK, "");
    assertThat(host.shim.arrays.get("qrs")).containsOnly(2);
    assertThat(host.shim.spec.energy().totalLeaks()).isTrue();
    assertThat(host.shim.spec.options().numbers().values()).containsOnly(1810.1, 2117.27);
    assertThat(host.shim.spec.thresholds().named()).isEqualTo(Map.of("wet", 20.0, "water", 0.5));
    host.set("tolerance", Array.filled(1, 1, 1, 1e-9)).call(0, 5, Map.of("pr", one));
    assertRefused("step 0, fluxes: qrs and warm_rain are needed here");
    assertThat(host.shim.spec.tolerance()).isEqualTo(1e-9);
    host.call(0, 5, Map.of("qrl", one));
    assertRefused("'qrl' was given, but is not declared in the option fluxes, or as KIND:NAME");
  }

  @Test
  void aConfigFileWinsOverTheCallsAndMayGiveAFluxsUnitsAndSign(@TempDir Path folder)
      throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("model.conf"),
            """
        cp_dry_air = 1004
        lv = 2.4e6
        schemes = pbl=hfls+hfss+pr dynamics
        units.pr = mm/day
        units.hfls = kg m-2 s-1
        positive.hfss = down
        """);
    host.set("config", config.toString())
        .set("cp", 999)
        .set("rd", 280)
        .set("fluxes", "hfls hfss pr");
    Array two = Array.filled(6, 4, 1, 2);
    host.call(0, 3, Map.of("hfls", two, "hfss", two, "pr", two)).assertEnds(Replies.OK, "");
    assertThat(host.shim.spec.constants().cp()).isEqualTo(1004);
    assertThat(host.shim.spec.constants().rd()).isEqualTo(280);
    assertThat(host.shim.arrays.get("hfls")).containsOnly(4.8e6);
    assertThat(host.shim.arrays.get("hfss")).containsOnly(-2);
    assertThat(host.shim.arrays.get("pr")).containsOnly(new double[] {2.0 / 86_400}, within(1e-18));
    Files.writeString(config, "units.pr = W m-2\nschemes = rain=pr+hfls+hfss dynamics");
    assertRefused("model.conf, line 1, units.pr: 'W m-2' cannot be converted to kg m-2 s-1");
  }

  @Test
  void flatArraysOfTheWholeGridNeedNoColumnNumbers() throws IOException {
    Array flat = Array.filled(24, 2, 1, 0);
    Arrays.setAll(flat.values(), n -> 250 + n);
    state.replaceAll((name, array) -> name.equals("ps") ? Array.filled(24, 1, 1, 1e5) : flat);
    host.set("zs", Array.filled(24, 1, 1, 0)).call(0, 1, state).assertEnds(Replies.OK, "");
    assertThat(host.shim.arrays.get("T")).isEqualTo(flat.values());
    host.set("zs", Array.filled(12, 1, 1, 0));
    assertRefused("list its columns in the option column_numbers");
  }

  @Test
  void addsUpSpeciesInGramsPerKilogram() throws IOException {
    host.set("qi", "qi + snow+hail").set("humidity_units", "g/kg");
    Map.of("qv", 8, "qi", 1, "snow", 2, "hail", 4)
        .forEach((name, grams) -> state.put(name, Array.filled(6, 4, 2, grams)));
    host.call(0, 1, Map.copyOf(state)).assertEnds(Replies.OK, "");
    assertThat(host.shim.arrays.get("qv")).containsOnly(0.008);
    assertThat(host.shim.arrays.get("qi")).containsOnly(0.007);
    state.remove("snow");
    host.call(0, 2, state);
    assertRefused("snow is needed here");
  }

  @ParameterizedTest
  @CsvSource({"cp, 1004, 0", "cp_liquid, 4188, 7"})
  void readsTheHaloOfLiquidWhereItHasEnergy(String option, double value, double read)
      throws IOException {
    host.set(option, value).set("fields", "ql").set("rows", "0 1").set("halo", "0 1");
    Array liquid = Array.filled(6, 4, 2, 0);
    Arrays.fill(liquid.values(), 18, 24, 7);
    state.put("ql", liquid);
    host.set("zs", Array.filled(6, 4, 1, 0)).call(0, 1, state).assertEnds(Replies.OK, "");
    assertThat(host.shim.arrays.get("ql")[3 * 8 + 2]).isEqualTo(read);
  }

  @ParameterizedTest
  @CsvSource({"287.29998779296875, 0", "287.3000183105469, 1", "287.3, 0", "300, 0"})
  void saysOnceWhenDoublesHoldFloatsThatUseAllTheirBits(double kelvin, int warnings)
      throws IOException {
    host.set("kinetic_energy", "yes");
    state.put("T", Array.filled(6, 4, 2, kelvin));
    for (int call = 0; call < 9; call++) {
      host.call(call / 3, call % 3, state);
    }
    assertThat(host.play()).filteredOn(r -> r.message().contains("precision")).hasSize(warnings);
    assertThat(host.set("precision", 32).play()).allMatch(reply -> reply.message().isEmpty());
  }

  @Test
  void servesTheFirstProtocolAsFarAsItGoes() throws IOException {
    host.version = 1;
    host.call(0, 1, state).assertEnds(Replies.OK, "");
    assertThat(host.shim.arrays.get("v")).containsOnly(2);
    host.set("block_sizes", 16);
    assertRefused("the model's library is too old");
    host.set("replace", "yes");
    assertRefused("'replace' needs a newer library");
    host.version = 99;
    assertRefused("use a sidecar at least as new");
  }

  @Test
  void answersForAWholeStepOnlyWhenItsNodeHasSentIt() throws IOException {
    RuntimeException full = new UncheckedIOException("the disk is full", new IOException());
    host.shim.delivery =
        sent ->
            CompletableFuture.delayedExecutor(50, MILLISECONDS).execute(() -> sent.accept(full));
    host.set("kinetic_energy", "yes");
    host.call(0, 0, state).call(0, 1, state).call(0, 3, Map.of()).call(0, 2, state).close(1, 0);
    assertThat(host.play())
        .endsWith(new Reply(Replies.FAILED, 3, "step 0: the disk is full"), new Reply(0, -1, ""));
  }

  @Test
  void refusesWhatIsTooLargeBeforeAllocatingIt() throws IOException {
    byte[] script = host.script();
    ByteBuffer.wrap(script).order(ByteOrder.nativeOrder()).putInt(Integer.MAX_VALUE);
    assertThat(host.play(script).get(0).message()).contains("is 2147483647, and must be from 0 to");
    host.set("halo", 16384);
    assertRefused("the limit is 2047 MB");
    host.set("halo", 0).heap = new HeapBudget(12_000);
    host.assertEnds(Replies.OK, "");
    host.heap.take(1000);
    host.assertEnds(Replies.FAILED, "of the sidecar's heap");
  }
}
