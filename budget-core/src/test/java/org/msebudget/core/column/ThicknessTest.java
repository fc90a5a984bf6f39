package org.msebudget.core.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.TestMesh;
import org.msebudget.core.testing.ToyRun;

/** Layers that are given by their thickness, on a latitude-longitude grid and on a mesh. */
class ThicknessTest {
  private static final int LAYERS = 12;

  private final Specs specs = new Specs();
  private Geometry geometry;
  private double[] zs;
  private Map<Field, double[]> state;
  private int size;

  private void start(Geometry on) {
    geometry = on;
    specs.grid = on.grid();
    specs.levels = Specs.hybrid(LAYERS);
    specs.schemes = "dynamics turbulence cloud=pr+prsn radiation";
    ToyRun toy = new ToyRun(specs.build(), 1);
    zs = toy.zs();
    size = zs.length;
    state = toy.state(0, 0);
  }

  private void start(boolean mesh) {
    start(mesh ? TestMesh.cube(3).geometry() : Geometry.of(specs.grid));
  }

  private void giveThickness() {
    HybridLevels hybrid = specs.levels.asHybrid();
    double[] ps = state.get(Field.PS);
    double[] dp = new double[LAYERS * size];
    Arrays.setAll(
        dp, at -> hybrid.thicknessA(at / size) + hybrid.thicknessB(at / size) * ps[at % size]);
    state.put(Field.DP, dp);
    specs.levels = Levels.ofThickness(LAYERS, 0);
  }

  private Map<String, double[]> reduce() {
    RunSpec spec = specs.build();
    Grid grid = spec.grid();
    Reduction reduction =
        grid.domain() instanceof Mesh
            ? Reduction.ofMesh(spec, geometry.neighbourhood(), 1)
            : new Reduction(spec, grid.whole(), 1);
    Map<String, double[]> out = reduction.allocate(0);
    reduction.reduce(0, new ArrayLayout(grid, grid.whole(), 0), zs, state, out);
    return out;
  }

  private static void assertAgree(Map<String, double[]> found, Map<String, double[]> expected) {
    assertThat(expected)
        .containsKeys("T", "ke", "pressure_work", "hadv_phi", "vadv_qv", "lowest_T");
    expected.forEach(
        (name, values) -> {
          double size = Arrays.stream(values).map(Math::abs).max().orElseThrow();
          assertThat(size).as(name).isFinite();
          assertThat(found.get(name)).as(name).containsExactly(values, within(1e-10 * size));
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theThicknessOfHybridLayersGivesTheirIntegrals(boolean mesh) {
    start(mesh);
    Map<String, double[]> hybrid = reduce();
    giveThickness();
    assertAgree(reduce(), hybrid);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void layersUnderTheGroundChangeNothingWhateverTheyHold(boolean mesh) {
    start(mesh);
    giveThickness();
    Map<String, double[]> plain = reduce();
    assertThat(plain.remove(Integrals.BURIED)).containsOnly(0);
    state.replaceAll(
        (field, values) -> {
          double[] deeper =
              Arrays.copyOf(values, values.length + (field == Field.PS ? 0 : 2 * size));
          Arrays.fill(deeper, values.length, deeper.length, field == Field.DP ? 0 : Double.NaN);
          return deeper;
        });
    specs.levels = Levels.ofThickness(LAYERS + 2, 0);
    assertAgree(reduce(), plain);
    assertThat(reduce().get(Integrals.BURIED)).containsOnly(1);
  }

  /** Humidity that is linear in longitude and latitude has one gradient, from any neighbours. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCellUnderTheGroundIsNoNeighbour(boolean mesh) {
    double[] lat = Specs.axis(-0.03, 0.01, 7);
    double[] lon = Specs.axis(0, 0.02, 7);
    start(
        mesh
            ? Geometry.ofMesh(
                IntStream.range(0, 49).mapToDouble(n -> lat[n / 7]).toArray(),
                IntStream.range(0, 49).mapToDouble(n -> lon[n % 7]).toArray(),
                null,
                null)
            : Geometry.of(new Grid(lat, lon)));
    specs.levels = Specs.sigma(LAYERS);
    Arrays.fill(state.get(Field.PS), 1.2e5);
    giveThickness();
    Cells cells = geometry.cells();
    Arrays.setAll(
        state.get(Field.QV), at -> Math.toRadians(2 * cells.lon(at % size) + cells.lat(at % size)));
    Arrays.fill(state.get(Field.U), 3);
    Arrays.fill(state.get(Field.V), -4);
    for (int mountain : new int[] {16, 17, 32}) {
      state.get(Field.PS)[mountain] -= 1e4;
      for (Field field : List.of(Field.DP, Field.QV, Field.T)) {
        state.get(field)[(LAYERS - 1) * size + mountain] = 0;
      }
    }
    double[] found = reduce().get("hadv_qv");
    for (int n = 0; n < size; n++) {
      double mass = state.get(Field.PS)[n] / specs.constants.gravity();
      assertThat(-found[n] * specs.constants.radius() / mass)
          .as("column %d", n)
          .isCloseTo(3 * 2 - 4, within(1e-4));
    }
  }

  @Test
  void aColumnWhoseLayersDoNotAddUpIsImpossible() {
    start(true);
    giveThickness();
    state.get(Field.DP)[3 * size + 7] += 5;
    double[] ps = reduce().get("ps");
    assertThat(IntStream.range(0, size).filter(n -> Double.isNaN(ps[n]))).containsExactly(7);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mixingRatiosGiveTheIntegralsOfTheSameMoistAir(boolean dryHybrid) {
    start(false);
    HybridLevels hybrid = specs.levels.asHybrid();
    giveThickness();
    Map<Field, double[]> dry = new EnumMap<>(state);
    state.replaceAll((field, values) -> values.clone());
    Arrays.fill(state.get(Field.PS), 0);
    for (int at = 0; at < LAYERS * size; at++) {
      double air = 1 + dry.get(Field.QV)[at] + dry.get(Field.QL)[at] + dry.get(Field.QI)[at];
      for (Field water : List.of(Field.QV, Field.QL, Field.QI)) {
        state.get(water)[at] /= air;
      }
      state.get(Field.DP)[at] *= air;
      state.get(Field.PS)[at % size] += state.get(Field.DP)[at];
    }
    Map<String, double[]> moist = reduce();
    moist.remove(Integrals.BURIED);
    state = dry;
    specs.energy = Energy.PAPER.with(Option.HUMIDITY, "mixing_ratio");
    if (dryHybrid) {
      specs.levels = hybrid;
      state.remove(Field.DP);
    }
    assertAgree(reduce(), moist);
  }
}
