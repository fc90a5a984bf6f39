package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.avro.Alert;
import org.msebudget.avro.LawStatus;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Law;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Statuses;
import org.msebudget.shim.publish.OpenPatch;

/** Planes, anelastic layers and heights, from the shim to the verdicts. */
class PlanesTest {
  private final Specs specs = new Specs().on(Specs.anelastic(5), Field.WI);
  private final Rig rig = new Rig();

  PlanesTest() {
    specs.grid = Specs.plane(6, 8, "xy", Plane.Winds.SOUTHWEST);
  }

  @AfterEach
  void close() {
    rig.close();
  }

  private ToyRun toy(String id) {
    specs.id = id;
    return new ToyRun(specs.build(), 1);
  }

  private Job whole(String id) {
    return new Job(toy(id), Geometry.of(specs.grid));
  }

  private LawStatus law(String id, Law law) {
    return Statuses.law(rig.status(id), law);
  }

  /**
   * Those of steps and windows. Each tile also keeps its own worst step, which depends on the
   * tiling.
   */
  private Map<String, List<Double>> results(String id) {
    Map<String, List<Double>> results = rig.results(toy(id).spec());
    results.keySet().removeIf(key -> !key.matches("(step |means|2000).*"));
    return results;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void halosAndNodesAcrossThePeriodicEdgesGiveTheBitsOfTheWholePlane(boolean heights) {
    specs.levels = heights ? new HeightLevels(5) : specs.levels;
    rig.feed(whole("whole").steps(0, 2).end());
    Map<String, List<Double>> expected = results("whole");
    assertThat(expected.get("step 1 mse_vertical_advection"))
        .hasSize(48)
        .doesNotContain(Double.NaN);

    List<Job> jobs =
        specs.grid.whole().split(3, 4).stream().map(patch -> new Job(toy("halos"), patch)).toList();
    jobs.forEach(rig::feed);
    jobs.forEach(job -> rig.feed(job.steps(0, 2).end()));
    assertThat(results("halos")).isEqualTo(expected);

    List<Tile> halves = specs.grid.whole().split(3, 8);
    List<NodeJob> nodes =
        NodeJob.deal(48, 8, 3, 1).stream()
            .map(
                columns -> new NodeJob(toy("nodes"), Geometry.of(specs.grid), halves).open(columns))
            .toList();
    nodes.forEach(node -> rig.feed(node.take()));
    nodes.forEach(node -> rig.feed(node.steps(0, 2).take()));
    nodes.forEach(node -> rig.feed(node.end().take()));

    assertThat(results("nodes")).isEqualTo(expected);
    assertThat(rig.alerts()).noneMatch(alert -> alert.getKind().equals("stale_halo"));
    assertThat(law("nodes", Law.CORE).getStatus()).isEqualTo(Statuses.CLOSED);
    assertThat(
            String.join(" ", law("nodes", Law.CORE).getNotes())
                .contains("judged on energy_flux_convergence"))
        .isEqualTo(heights);
  }

  @Test
  void aStaleWindAcrossThePeriodicEdgeIsFound() {
    Job south = new Job(toy("toy"), new Tile(0, 0, 3, 8));
    Job north = new Job(toy("toy"), new Tile(3, 0, 3, 8));
    rig.feed(south).feed(north);
    rig.feed(south.steps(0, 1).end());
    // The last row of the top layer's halo.
    rig.feed(north.steps(0, 1, (boundary, state) -> state.get(Field.V)[4 * 10 + 3] += 1).end());
    assertThat(rig.alerts())
        .filteredOn(alert -> alert.getKind().equals("stale_halo"))
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("start of row 0");
  }

  @Test
  void anelasticLayersOverTerrainAreRefused() {
    double[] hill = Specs.axis(0, 10, 48);
    assertThatThrownBy(() -> new OpenPatch(specs.build(), specs.grid.whole(), 0, hill, Map.of()))
        .hasMessageContaining("terrain in zs");
  }

  private Job leakingIn(String id, int column) {
    return whole(id)
        .steps(0, 1, (boundary, state) -> state.get(Field.T)[column] += boundary >= 3 ? 1 : 0)
        .end();
  }

  @Test
  void aLeakIsPlacedInKilometresAndAnOpenPlanesCoreIsUnverified() {
    specs.grid = Specs.plane(6, 8, "x", Plane.Winds.CENTRES);
    rig.feed(leakingIn("toy", 10));
    assertThat(rig.alerts())
        .anyMatch(
            alert -> alert.getMessage().contains("x = 5 km, y = 4.5 km") && alert.getLat() == null);
    assertThat(law("toy", Law.CORE).getStatus()).isEqualTo(Statuses.UNVERIFIED);
    assertThat(law("toy", Law.CORE).getNotes())
        .singleElement()
        .asString()
        .contains("periodic = xy");
  }

  @Test
  void aBoundaryZoneIsLeftOutOfTheVerdictOnlyIfTheRunSaysSo() {
    specs.masks = List.of("interior");
    rig.feed(leakingIn("all", 2));
    specs.energy = specs.energy.with(Option.JUDGED, "interior");
    rig.feed(leakingIn("edge", 2)).feed(leakingIn("inside", 10));
    assertThat(Stream.of("all", "edge", "inside").map(id -> law(id, Law.ENERGY).getStatus()))
        .containsExactly(Statuses.LEAKING, Statuses.CLOSED, Statuses.LEAKING);
    assertThat(law("edge", Law.ENERGY).getChecks())
        .allMatch(check -> Math.abs(check.getMean()) + check.getRms() < 1e-6);
    assertThat(rig.results(toy("edge").spec()).get("step 0 mse_leak_radiation").get(2))
        .isGreaterThan(1);
  }
}
