package org.msebudget.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.shim.Run;

class ReferenceModelTest {
  private static final int DAY = ReferenceModel.STEPS_PER_DAY;

  /** Keeps a copy of the last step. */
  private static final class LastStep implements Run {
    final List<Map<Field, double[]>> states = new ArrayList<>();
    Map<Flux, double[]> fluxes;

    @Override
    public void snapshot(long step, int boundary, Map<Field, double[]> state) {
      states.subList(boundary, states.size()).clear();
      states.add(new EnumMap<>(state));
      states.get(boundary).replaceAll((field, values) -> values.clone());
    }

    @Override
    public void fluxes(long step, Map<Flux, double[]> reported) {
      fluxes = reported;
    }

    @Override
    public void close() {}

    @Override
    public void closeAfter(long steps) {}
  }

  private static ReferenceModel small(boolean tracer) {
    return new ReferenceModel(new ModelSettings(16, 6, List.of(), tracer));
  }

  private static double global(CGrid mesh, Map<Field, double[]> state, Field... water) {
    double sum = 0;
    for (int at = 0; at < mesh.cells; at++) {
      int cell = at;
      int c = at % mesh.columns;
      double ratio =
          water.length == 0 ? 1 : Arrays.stream(water).mapToDouble(f -> state.get(f)[cell]).sum();
      sum +=
          ratio
              * mesh.thickness(at / mesh.columns, state.get(Field.PS)[c])
              * mesh.dx[c / mesh.cols];
    }
    return sum;
  }

  @Test
  void neitherTheCouplingNorTheTracerDiagnosticChangesABit() {
    ReferenceModel alone = small(false);
    ReferenceModel watched = small(true);
    for (int step = 0; step < 2 * DAY; step++) {
      alone.step();
      watched.step(new LastStep());
    }
    assertThat(
            new double[][] {
              watched.air.ps,
              watched.air.u,
              watched.air.v,
              watched.air.theta,
              watched.air.qv,
              watched.air.qi
            })
        .isDeepEqualTo(
            new double[][] {
              alone.air.ps, alone.air.u, alone.air.v, alone.air.theta, alone.air.qv, alone.air.qi
            });
  }

  @Test
  void theDynamicsConserveMassAndWaterWhileEveryProcessIsAtWork() {
    ReferenceModel model = small(true);
    LastStep last = new LastStep();
    IntStream.range(0, 8 * DAY).forEach(step -> model.step());
    model.step(last);
    CGrid mesh = model.air.mesh;
    for (int boundary = 4; boundary <= 5; boundary++) {
      assertThat(last.states.get(boundary).get(Field.PS))
          .isNotEqualTo(last.states.get(boundary - 1).get(Field.PS));
      assertThat(global(mesh, last.states.get(boundary)) / global(mesh, last.states.get(3)))
          .isCloseTo(1, within(1e-13));
      assertThat(
              global(mesh, last.states.get(boundary), Field.QV, Field.QI)
                  / global(mesh, last.states.get(3), Field.QV, Field.QI))
          .isCloseTo(1, within(1e-13));
    }
    assertThat(last.fluxes)
        .hasSize(7)
        .allSatisfy(
            (flux, values) ->
                assertThat(Arrays.stream(values).anyMatch(x -> x != 0)).as("%s", flux).isTrue());
    double[] tracer = last.fluxes.get(Flux.TRACER_CONVERGENCE);
    assertThat(
            IntStream.range(0, mesh.columns)
                .mapToDouble(c -> tracer[c] * mesh.dx[c / mesh.cols] / mesh.dy)
                .average()
                .orElseThrow())
        .isCloseTo(0, within(1e-8));
  }

  @Test
  void anIsentropicAtmosphereAtRestOverTheMountainsStaysAtRest() {
    Air air = new Air(new CGrid(16, 6));
    Arrays.fill(air.theta, 300);
    Arrays.setAll(
        air.ps,
        c ->
            Earth.P0
                * Math.pow(1 - Earth.GRAVITY * air.mesh.zs[c] / (Earth.CP * 300), 1 / Earth.KAPPA));
    air.updateExner();
    new Core(air.mesh, false).advance(air, 6 * 3600);
    assertThat(Arrays.stream(air.u).map(Math::abs).max().orElseThrow()).isLessThan(1e-8);
  }

  @Test
  void aCoarseMonthIsStable() {
    assertWeatherAfter(small(false), 30);
  }

  @Test
  @EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
  void aYearIsStable() {
    assertWeatherAfter(
        new ReferenceModel(
            new ModelSettings(ModelSettings.ROWS, ModelSettings.LAYERS, List.of(), false)),
        365);
  }

  private static void assertWeatherAfter(ReferenceModel model, int days) {
    IntStream.range(0, days * DAY).forEach(step -> model.step());
    Air air = model.air;
    assertThat(
            IntStream.range(0, air.theta.length).mapToDouble(at -> air.theta[at] * air.exner[at]))
        .allMatch(t -> t > 170 && t < 325);
    assertThat(Arrays.stream(air.u).max().orElseThrow()).isBetween(15.0, 130.0);
    assertThat(Arrays.stream(air.v).max().orElseThrow()).isBetween(3.0, 90.0);
  }
}
