package org.msebudget.cli.meshes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.TestMesh;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;
import org.msebudget.shim.publish.Delivery;

/** A mesh with layers under the ground, through the public API and a broker, to the files. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class MeshRunsTest {
  private static final TestMesh CUBE = TestMesh.cube(16);
  private static final int COLUMNS = CUBE.lat().length;
  private static final int STEPS = 5;

  @TempDir private static Path folder;
  private static TestBroker broker;
  private static ToyRun toy;
  private static Path whole;

  @BeforeAll
  static void publishTheWholeMesh() {
    broker = new TestBroker().withTopology();
    Specs specs = new Specs();
    specs.grid = CUBE.geometry().grid();
    specs.levels = Levels.ofThickness(4, 100);
    toy = new ToyRun(specs.build(), 1);
    try (Shim shim = Shim.connect(broker.address());
        Run run =
            shim.open(
                settings("whole"), Patch.wholeGrid(toy.zs()).landFraction(toy.landFraction()))) {
      IntStream.range(0, STEPS)
          .forEach(step -> step(run, step, IntStream.range(0, COLUMNS).toArray()));
    }
    whole = export("whole");
  }

  @AfterAll
  static void stop() throws Exception {
    broker.close();
  }

  private static RunSettings settings(String id) {
    return new RunSettings(id)
        .mesh(CUBE.lat(), CUBE.lon())
        .corners(CUBE.cornerLat(), CUBE.cornerLon())
        .layers(4, 100)
        .time("noleap", "2000-12-30", 21_600)
        .fields(Field.QI, Field.QL, Field.OMEGA)
        .fluxes(toy.spec().fluxes().toArray(Flux[]::new));
  }

  private static double[] cut(double[] field, int[] columns) {
    return IntStream.range(0, field.length / COLUMNS * columns.length)
        .mapToDouble(at -> field[at / columns.length * COLUMNS + columns[at % columns.length]])
        .toArray();
  }

  private static Patch patch(int[] columns) {
    return Patch.columns(columns, cut(toy.zs(), columns))
        .landFraction(cut(toy.landFraction(), columns));
  }

  private static void step(Run run, long step, int[] columns) {
    for (int b = 0; b < toy.spec().schemes().boundaries(); b++) {
      Map<Field, double[]> state = toy.state(step, b);
      state.replaceAll((field, values) -> cut(values, columns));
      run.snapshot(step, b, state);
    }
    Map<Flux, double[]> fluxes = toy.fluxes(step);
    fluxes.replaceAll((flux, values) -> cut(values, columns));
    run.fluxes(step, fluxes);
  }

  /** A job whose ranks, on two nodes, take chunks of 16 columns in turn, from the last. */
  private static void job(RunSettings settings, int ranks, int first, int end) {
    try (Shim even = Shim.connect(broker.address());
        Shim odd = Shim.connect(broker.address())) {
      List<int[]> columns = new ArrayList<>();
      List<Run> runs = new ArrayList<>();
      for (int rank : IntStream.range(0, ranks).toArray()) {
        columns.add(
            IntStream.range(0, COLUMNS)
                .filter(n -> n / 16 % ranks == rank)
                .map(n -> COLUMNS - 1 - n)
                .toArray());
        runs.add((rank % 2 == 0 ? even : odd).open(settings, patch(columns.get(rank))));
      }
      for (int step = first; step < end; step++) {
        for (int rank = 0; rank < ranks; rank++) {
          step(runs.get(rank), step, columns.get(rank));
        }
      }
      runs.forEach(Run::close);
    }
  }

  private static Path export(String id) {
    return ToyHost.export(broker.address(), id, folder.resolve(id));
  }

  @Test
  void resultsAreOnTheModelsColumnsAndCloseAndWarnOfTheGround() throws Exception {
    JsonNode summary = ResultFolders.summary(whole);
    assertThat(summary.at("/closure/status").asText()).isEqualTo("closed");
    assertThat(summary.at("/closure/water/status").asText()).isEqualTo("closed");
    assertThat(CUBE.lat()).contains(summary.at("/closure/worst/lat").asDouble());
    long buried = Arrays.stream(toy.zs()).filter(z -> z > 1000).count();
    assertThat(summary.get("notes").toString())
        .contains(buried + " columns have layers under the ground", "doubtful");
    Map<String, double[]> steps = ResultFolders.variables(whole.resolve("steps.nc"));
    assertThat(steps.get("lon")).isEqualTo(CUBE.lon());
    assertThat(steps.get("hfls")).startsWith(toy.fluxes(0).get(Flux.HFLS));
    assertThat(steps.get("energy_flux_convergence")).hasSize(STEPS * COLUMNS);
    assertThat(Arrays.stream(steps.get("area")).sum() / (4 * Math.PI * 6.371e6 * 6.371e6))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void cdoRegridsThemAndKeepsTheirMean() throws Exception {
    String cdo = Outside.tool("cdo");
    double mean = ResultFolders.variables(whole.resolve("area_daily.nc")).get("hfls")[0];
    for (String regrid : List.of("-mulc,1", "-remapcon,r72x36")) {
      Command printed =
          Command.run(
                  cdo,
                  "-s",
                  "outputf,%.10f",
                  "-fldmean",
                  regrid,
                  "-seltimestep,1",
                  "-selname,hfls",
                  whole.resolve("daily.nc"))
              .ok();
      assertThat(Double.parseDouble(printed.out().strip())).isCloseTo(mean, within(1e-3));
    }
  }

  @Test
  void ranksWithoutHalosEqualTheWholeMeshAlsoInOtherJobsAndInAReplay() throws Exception {
    job(settings("ranks"), 3, 0, 3);
    job(settings("ranks"), 4, 3, STEPS);
    ResultFolders.assertSameBits(export("ranks"), whole);

    Path recording = folder.resolve("recording");
    Cli.run("record", "--run", "ranks", "--out", recording, "--bootstrap-server", broker.address())
        .ok();
    Path replayed = folder.resolve("replayed");
    Cli.run(
            "replay",
            recording,
            "--as",
            "again",
            "--region",
            "north=0,90,0,360",
            "--out",
            replayed,
            "--write-steps",
            "--bootstrap-server",
            broker.address())
        .ok();
    Map<String, double[]> steps = ResultFolders.variables(whole.resolve("steps.nc"));
    ResultFolders.variables(replayed.resolve("steps.nc"))
        .forEach((name, values) -> assertThat(values).as(name).isEqualTo(steps.get(name)));
    double[] area = steps.get("area");
    double[] north = {0, 0};
    for (int at = 0; at < STEPS * COLUMNS; at++) {
      double weight = CUBE.lat()[at % COLUMNS] > 0 ? area[at % COLUMNS] : 0;
      north[0] += weight * steps.get("hfls")[at];
      north[1] += weight;
    }
    assertThat(ResultFolders.summary(replayed).at("/area_means/hfls/north").asDouble())
        .isCloseTo(north[0] / north[1], within(1e-9));
  }

  @Test
  void hostsWithHalosMayChangeTheirPatchesBetweenJobs() throws Exception {
    ToyRun globe = ToyHost.toy("recut");
    try (Shim shim = Shim.connect(broker.address())) {
      try (ToyHost host = new ToyHost(shim, globe)) {
        host.steps(0, 2);
      }
      try (ToyHost host = new ToyHost(shim, globe, settings -> settings, 5, 16)) {
        host.steps(2, STEPS);
      }
    }
    ResultFolders.assertSameBits(
        export("recut"),
        ToyHost.undisturbed(broker.address(), "kept", STEPS, folder.resolve("kept")));
  }

  @Test
  void aLatitudeLongitudeGridTakesTheModelsAreasAndCanDoWithoutGradients() throws Exception {
    ToyRun globe = ToyHost.toy("weights");
    Cells cells = Geometry.of(globe.spec().grid()).cells();
    double[] areas = new double[cells.size()];
    Arrays.setAll(areas, n -> cells.steradians(n) * (n % 2 == 0 ? 1.06 : 0.94));
    try (Shim shim = Shim.connect(broker.address());
        ToyHost host =
            new ToyHost(shim, globe, settings -> settings.areas(areas).withoutGradients())) {
      host.steps(0, 1);
    }
    double[] hfls = globe.fluxes(0).get(Flux.HFLS);
    double mean =
        IntStream.range(0, areas.length).mapToDouble(n -> areas[n] * hfls[n]).sum()
            / Arrays.stream(areas).sum();
    JsonNode summary = ResultFolders.summary(export("weights"));
    assertThat(summary.at("/area_means/hfls/global").asDouble()).isCloseTo(mean, within(1e-9));
    assertThat(summary.at("/closure/status").asText()).isEqualTo("closed");
    assertThat(ResultFolders.variables(folder.resolve("weights/daily.nc")))
        .containsKeys("area", "mse_leak_cloud")
        .doesNotContainKeys("pressure_work", "mse_flux_convergence");
  }

  @Test
  void aStepLeavesItsNodeThoughARankNeverComes() throws Exception {
    CompletableFuture<Optional<RuntimeException>> sent = new CompletableFuture<>();
    try (Shim shim = Shim.connect(broker.address());
        Run prompt = shim.open(settings("absent"), patch(new int[] {0}));
        Run absent = shim.open(settings("absent"), patch(new int[] {1}))) {
      step(prompt, 0, new int[] {0});
      ((Delivery) prompt).whenSent(failure -> sent.complete(Optional.ofNullable(failure)));
      assertThat(sent.get(1, TimeUnit.MINUTES)).isEmpty();
      absent.closeAfter(1);
    }
  }

  @Test
  void whatAMeshCannotHaveIsRefusedWithTheReason() {
    int[] columns = {40, 7};
    assertThatThrownBy(() -> settings("bad").compare().check(patch(columns)))
        .hasMessageContaining("need a latitude-longitude grid");
    assertThatThrownBy(
            () -> settings("bad").check(Patch.columns(new int[] {COLUMNS}, new double[1])))
        .hasMessageContaining("must be from 0 to 1535");
    try (Shim shim = Shim.connect(broker.address());
        Run run = shim.open(settings("bad"), patch(columns))) {
      Map<Field, double[]> state = toy.state(0, 0);
      state.replaceAll((field, values) -> cut(values, columns));
      state.get(Field.DP)[1] += 30;
      assertThatThrownBy(() -> run.snapshot(0, 0, state))
          .hasMessageContainingAll("dp does not add up", CUBE.geometry().place(7), "off by 30 Pa");
    }
  }
}
