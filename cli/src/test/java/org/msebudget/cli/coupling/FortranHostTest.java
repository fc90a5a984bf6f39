package org.msebudget.cli.coupling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.cli.testing.ResultFolders.assertSameBits;
import static org.msebudget.cli.testing.ResultFolders.summary;
import static org.msebudget.cli.testing.ResultFolders.variables;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** Fortran under Open MPI, through real sidecars, a broker and the topology. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class FortranHostTest {
  // Patches of the analytic grid, 24 x 13: the first and last longitude and row of each rank.
  private static final String WHOLE = "1,24,1,13";
  private static final String BANDS = "1,24,1,1, 1,24,2,8, 1,24,9,13";
  private static final String QUARTERS = "1,10,1,5, 11,24,1,5, 1,15,6,13, 16,24,6,13";

  @TempDir static Path folder;
  private static Toolchain toolchain;
  private static TestBroker broker;
  private static Sidecars sidecars;
  private static Background sidecar;

  @BeforeAll
  static void start() throws Exception {
    toolchain = new Toolchain(folder);
    broker = new TestBroker().withTopology();
    sidecars = new Sidecars(folder, broker);
    sidecar = sidecar("main");
  }

  @AfterAll
  static void stop() throws Exception {
    try (TestBroker unusedBroker = broker;
        Background running = sidecar) {
      if (running != null) {
        assertThat(running.stop()).as(running.output()).isZero();
        assertThat(folder.resolve("main")).doesNotExist();
      }
    }
  }

  private static Background sidecar(String name) throws Exception {
    return sidecars.start(name, name.equals("main") ? 3600 : 2);
  }

  private static ProcessBuilder host(String run, String socket, String patches, String more)
      throws Exception {
    return Toolchain.mpirun(
        patches.split(",", -1).length / 4,
        folder.resolve(socket),
        toolchain.replay(),
        "run='" + run + "' patches=" + patches + " " + more);
  }

  private static String play(String run, String patches, String more) throws Exception {
    return Command.run(host(run, "main", patches, more)).ok().out();
  }

  private static Path results(String run, String patches, String more) throws Exception {
    assertThat(play(run, patches, more).lines()).containsOnly("finished, lost 0");
    return sidecars.export(run);
  }

  private static Path speedyByRun() {
    return sidecars.byRun(Outside.speedy("speedy_global.nc"));
  }

  private static String speedy() {
    return "file='" + Outside.speedy("speedy_global.nc") + "'";
  }

  private static void assertAgree(Path actual, Path expected) throws Exception {
    Map<String, double[]> got = variables(actual.resolve("steps.nc"));
    Map<String, double[]> want = variables(expected.resolve("steps.nc"));
    assertThat(Arrays.stream(want.get("mse_horizontal_advection")).max().orElseThrow())
        .isGreaterThan(10);
    assertThat(got.keySet()).isEqualTo(want.keySet());
    want.forEach(
        (name, map) -> {
          // A content of 2.5e9 J m-2 is held to 4e-14 of itself, since a double has steps of 5e-7.
          double limit = name.equals("column_mse") ? 1e-4 : 1e-6;
          assertThat(got.get(name)).as(name).containsExactly(map, within(limit));
        });
    assertThat(summary(actual).toString()).doesNotContain("halo");
  }

  /** Waits for `runs` to say this under the run. */
  private static void awaitNote(String run, String regex) {
    String pattern = "(?s).*\\n" + run + " [^\\n]*(\\n {4}[^\\n]*)*" + regex + ".*";
    Eventually.until(
        regex,
        () -> Cli.run("runs", "--bootstrap-server", broker.address()).ok().out().matches(pattern));
  }

  @Test
  void speedyOnOneRankAndOnBandsEqualsRunBitForBit() throws Exception {
    assertSameBits(results("one", "1,96,1,48", speedy() + " halo=0"), speedyByRun());
    assertSameBits(
        results("bands", "1,96,1,9, 1,96,10,31, 1,96,32,48", speedy() + " halo=3 kij=T"),
        speedyByRun());
  }

  @Test
  void speedyOnPatchesThroughTwoSidecarsEqualsRunBitForBit() throws Exception {
    String patches = "1,40,1,19, 41,96,1,19, 1,40,20,48, 41,96,20,48";
    String more = speedy() + " odd_socket='" + folder.resolve("second") + "'";
    try (Background second = sidecar("second")) {
      assertSameBits(results("patches", patches, more), speedyByRun());
      assertThat(second.finish()).isZero();
      assertThat(second.output()).contains("patches (rows 0-18, columns 40-95): closed after 3");
    }
  }

  @Test
  void speedyInModelEsConventionsAgreesWithRun() throws Exception {
    assertAgree(results("theta", "1,96,1,20, 1,96,21,48", speedy() + " model_e=T"), speedyByRun());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "b-model-e | winds=\"B\" | model_e=T | " + BANDS,
        "b-compare | winds=\"B\" compare=T | halo=2 | " + QUARTERS,
        "c-patches | winds=\"C\" | kij=T | " + QUARTERS
      })
  void staggeredWindsAgreeWithTheirAnalyticMeans(
      String run, String both, String own, String patches) throws Exception {
    assertAgree(
        results(run, patches, both + " " + own), results(run + "-a", WHOLE, both + " centred=T"));
  }

  @Test
  void singlePrecisionClosesWithinItsRoundingNoise() throws Exception {
    Path out = results("single", BANDS, "single=T");
    assertThat(summary(out).at("/closure/status").asText()).isEqualTo("closed");
    assertThat(Math.abs(summary(out).at("/closure/worst/value").asDouble())).isGreaterThan(0.01);
  }

  @ParameterizedTest
  @CsvSource({"T, B", "u, B", "v, C"})
  void aStaleHaloIsNamed(String array, String winds) throws Exception {
    // Under "C northwest" a rank reads v in the row before its own, so rank 0 must lie north.
    String run = "stale-" + array;
    String patches = winds.equals("B") ? "1,24,1,6, 1,24,7,13" : "1,24,7,13, 1,24,1,6";
    play(run, patches, "winds='" + winds + "' stale='" + array + "'");
    assertThat(summary(sidecars.export(run)).get("notes").toString()).contains("a halo is stale");
  }

  @Test
  void overlapsAndHolesAreNamed() throws Exception {
    assertThat(play("overlap", "1,24,1,7, 1,24,7,13", "")).containsPattern("status 3: .*overlaps");
    play("hole", "1,24,1,5, 1,24,8,13", "");
    awaitNote("hole", "rows 5-6");
  }

  @Test
  void wrongUnitsReachTheHostAtItsFirstSnapshot() throws Exception {
    assertThat(play("units", WHOLE, "undeclared_hpa=T"))
        .containsPattern("^status 3: step 0, boundary 0: ps is .*is it hPa")
        .endsWith("finished, lost 3\n");
  }

  @Test
  void theHostSurvivesASidecarKilledInMidStepAndGivesTheStepToTheNext() throws Exception {
    try (Background victim = sidecar("mortal");
        Background host =
            new Background(host("killed", "mortal", WHOLE, "victim=" + sidecars.pid("mortal")))) {
      assertThat(victim.finish()).isEqualTo(128 + 9);
      try (Background next = sidecar("mortal")) {
        assertThat(host.finish()).isZero();
        assertThat(host.output().lines()).containsOnly("finished, lost 0");
        assertThat(next.finish()).isZero();
        assertThat(next.output()).contains("closed after 3 steps");
      }
    }
    assertSameBits(sidecars.export("killed"), results("spared", WHOLE, ""));
  }

  @Test
  void theExampleBuildsFromAnInstallationAndCloses() throws Exception {
    Path program = toolchain.example();
    Command ran = Command.run(Toolchain.mpirun(3, folder.resolve("main"), program, "example")).ok();
    assertThat(ran.err()).doesNotContain("msebudget");
    Path out = sidecars.export("example");
    assertThat(summary(out).get("steps").asInt()).isEqualTo(48);
    assertThat(summary(out).at("/closure/status").asText()).isEqualTo("closed");
    assertThat(summary(out).at("/closure/worst/value").asDouble()).isCloseTo(0, within(1e-6));
    assertThat(summary(out).toString()).doesNotContain("halo");
  }
}
