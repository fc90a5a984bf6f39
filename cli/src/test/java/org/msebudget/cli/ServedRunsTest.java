package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.Limits;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/** publish, runs, export and the Java API against one long-running topology. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ServedRunsTest {
  private static TestBroker broker;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    broker = new TestBroker().withTopology();
  }

  @AfterAll
  static void stop() throws Exception {
    broker.close();
  }

  private Command publish(TestFile file, String id) {
    return Cli.run(
        "publish",
        file.write(folder.resolve("in.nc")),
        "--run",
        id,
        "--bootstrap-server",
        broker.address());
  }

  private Path export(String id, String name) {
    return ToyHost.export(broker.address(), id, folder.resolve(name));
  }

  @Test
  void aRunPublishedInOverlappingPiecesAndAgainEqualsOnePublishedOnce() throws Exception {
    TestFile whole = PlainCase.of(100);
    publish(whole, "once").ok();
    publish(whole.copy().select("time", IntStream.range(0, 60).toArray()), "pieces").ok();
    assertThat(ResultFolders.summary(export("pieces", "first")).get("steps").asInt()).isEqualTo(60);
    publish(whole.copy().select("time", IntStream.range(40, 100).toArray()), "pieces").ok();
    publish(whole, "pieces").ok();
    ResultFolders.assertSameBits(export("pieces", "pieces"), export("once", "once"));
    assertThat(ResultFolders.summary(folder.resolve("pieces")).at("/records/repeated").asInt())
        .isEqualTo(120 * 6);
  }

  @Test
  void anIdUsedAgainWithAnotherGridIsRefused() {
    publish(PlainCase.of(1), "taken").ok();
    Command again = publish(PlainCase.of(1).select("lat", 0, 1, 2), "taken");
    assertThat(again.status()).isEqualTo(2);
    assertThat(again.err()).contains("already exists", "differs in lat");
  }

  @Test
  void runsListsWhatIsMissingAndTheFilesMarkIt() throws Exception {
    try (Shim shim = Shim.connect(broker.address());
        ToyHost host = new ToyHost(shim, "holey")) {
      host.steps(0, 3).steps(8, 12);
    }
    Map<String, double[]> daily =
        ResultFolders.variables(export("holey", "out").resolve("daily.nc"));
    assertThat(daily.get("n_steps")).containsExactly(3, 0, 4);
    assertThat(daily.get("complete")).containsExactly(0, 0, 1);
    assertThat(Arrays.copyOfRange(daily.get("mse_tendency"), 192, 384)).containsOnly(1e20);
    assertThat(Cli.run("runs", "--bootstrap-server", broker.address()).ok().out())
        .containsPattern("holey +ended +unverified +7 +5 +2001-01-02")
        .contains("missing steps (5): 3-7");
  }

  @Test
  void anUnknownRunIsNamed() {
    Command export =
        Cli.run("export", "--run", "nope", "--out", folder, "--bootstrap-server", broker.address());
    assertThat(export.status()).isEqualTo(2);
    assertThat(export.err()).contains("no run 'nope'");
  }

  private static RunSettings settings(String id) {
    Specs specs = new Specs();
    return new RunSettings(id)
        .grid(specs.grid.latitudes(), specs.grid.longitudes())
        .levels(specs.levels.ak(), specs.levels.bk())
        .time("noleap", "2000-01-01", 1800)
        .fields(Field.QI, Field.QL, Field.OMEGA);
  }

  @Test
  void theModelMayOverwriteItsArraysAsSoonAsACallReturns() throws Exception {
    ToyRun toy = new ToyRun(new Specs().build(), 3);
    try (Shim shim = Shim.connect(broker.address())) {
      for (String id : new String[] {"kept", "scribbled"}) {
        double[] zs = toy.zs();
        try (Run run =
            shim.open(
                settings(id).fluxes(toy.spec().fluxes().toArray(Flux[]::new)),
                Patch.wholeGrid(zs))) {
          Consumer<Map<?, double[]>> after =
              arrays ->
                  arrays.values().stream()
                      .filter(a -> id.equals("scribbled"))
                      .forEach(a -> Arrays.fill(a, -1));
          after.accept(Map.of("zs", zs));
          var fluxes = toy.fluxes(0);
          run.fluxes(0, fluxes);
          after.accept(fluxes);
          for (int b = 4; b >= 0; b--) {
            var state = toy.state(0, b);
            run.snapshot(0, b, state);
            after.accept(state);
          }
        }
      }
    }
    ResultFolders.assertSameBits(export("scribbled", "a"), export("kept", "b"));
  }

  @Test
  void aWrongCouplingIsExplainedAtTheFirstCall() {
    ToyRun toy = new ToyRun(new Specs().build(), 3);
    try (Shim shim = Shim.connect(broker.address());
        Run run = shim.open(settings("wrong"), Patch.wholeGrid(toy.zs()))) {
      Map<Field, double[]> state = toy.state(0, 0);
      Arrays.fill(state.get(Field.PS), 1013);
      assertThatThrownBy(() -> run.snapshot(0, 0, state))
          .hasMessageContainingAll("ps is 1013", "75S 0E", "hPa");
      state.put(Field.T, new double[7]);
      assertThatThrownBy(() -> run.snapshot(0, 0, state))
          .hasMessageContaining("T has 7 values and needs 240");
      state.remove(Field.T);
      assertThatThrownBy(() -> run.snapshot(0, 0, state)).hasMessageContaining("T is missing");
      assertThatThrownBy(() -> run.fluxes(0, toy.fluxes(0)))
          .hasMessageContaining("the run declared []");
      run.snapshot(0, 0, toy.state(0, 0));
      assertThatThrownBy(() -> run.snapshot(0, 0, toy.state(0, 0)))
          .hasMessageContaining("came twice");
      assertThatThrownBy(
              () -> shim.open(settings("wrong"), Patch.withHalo(0, 0, 2, 2, new double[16])))
          .hasMessageContaining("overlaps");
    }
  }

  @Test
  void oneLiveRunTooManyIsRefusedUntilAnotherEnds() throws Exception {
    Patch flat = Patch.wholeGrid(new double[48]);
    try (TestBroker own = new TestBroker();
        Shim shim = Shim.connect(own.address())) {
      Run first = shim.open(settings("live0"), flat);
      IntStream.range(1, Limits.LIVE_RUNS).forEach(n -> shim.open(settings("live" + n), flat));
      assertThatThrownBy(() -> shim.open(settings("more"), flat))
          .hasMessageContaining("256 live runs");
      first.close();
      shim.open(settings("more"), flat).close();
    }
  }
}
