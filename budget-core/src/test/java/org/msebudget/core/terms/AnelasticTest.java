package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;

/**
 * Anelastic layers on a plane, against the manual's formulas written out cell by cell, on noise.
 */
class AnelasticTest {
  private static final Constants C = Constants.PAPER;
  private static final int LAYERS = 5;

  private final AnelasticLevels levels = Specs.anelastic(LAYERS);
  private final Specs specs = new Specs().on(levels, Field.WI);

  private interface Cell {
    double at(int k, int row, int col);
  }

  private Cell cell(double[] field) {
    Grid grid = specs.grid;
    return (k, row, col) ->
        field[
            (k * grid.rows() + Math.floorMod(row, grid.rows())) * grid.cols()
                + Math.floorMod(col, grid.cols())];
  }

  /** Wind times derivative along one axis, where the lambdas take a shift along it. */
  private static double along(
      IntToDoubleFunction h,
      IntToDoubleFunction wind,
      Plane.Winds winds,
      boolean highFace,
      double spacing,
      boolean hasBefore,
      boolean hasAfter) {
    double sum = 0;
    int faces = 0;
    for (int after = hasBefore ? 0 : 1; after <= (hasAfter ? 1 : 0); after++, faces++) {
      int holder = winds == Plane.Winds.CENTRES ? 0 : highFace ? after - 1 : after;
      sum +=
          wind.applyAsDouble(holder)
              * (h.applyAsDouble(after) - h.applyAsDouble(after - 1))
              / spacing;
    }
    return faces == 0 ? 0 : sum / faces;
  }

  @ParameterizedTest
  @CsvSource({
    "4, 5, xy, CENTRES",
    "4, 5, no, CENTRES",
    "4, 5, xy, SOUTHWEST",
    "4, 5, x, NORTHEAST",
    "4, 5, y, SOUTHEAST",
    "4, 5, no, NORTHWEST",
    "1, 6, x, SOUTHWEST",
    "6, 1, xy, CENTRES",
    "2, 2, xy, SOUTHWEST",
    "1, 1, no, SOUTHWEST"
  })
  void advectionIsThatOfThePlainFormulas(int rows, int cols, String periodic, Plane.Winds winds) {
    specs.grid = Specs.plane(rows, cols, periodic, winds);
    Case step = new Case(specs.build());
    Map<Field, double[]> state = new ToyRun(step.spec, 7).state(0, 0);
    step.states.replaceAll(any -> state);
    Map<String, double[]> terms = step.budget().values();
    Cell h =
        (k, j, i) ->
            C.cp() * cell(state.get(Field.T)).at(k, j, i)
                + C.gravity() * levels.z()[k]
                + C.lv() * cell(state.get(Field.QV)).at(k, j, i)
                - C.lf() * cell(state.get(Field.QI)).at(k, j, i);
    Cell u = cell(state.get(Field.U));
    Cell v = cell(state.get(Field.V));
    boolean px = periodic.contains("x");
    boolean py = periodic.contains("y");
    for (int n = 0; n < rows * cols; n++) {
      int j = n / cols;
      int i = n % cols;
      double content = 0;
      double horizontal = 0;
      double vertical = 0;
      for (int layer = 0; layer < LAYERS; layer++) {
        int k = layer;
        double mass = levels.rho()[k] * (levels.zi()[k] - levels.zi()[k + 1]);
        content += mass * h.at(k, j, i);
        horizontal -=
            mass
                * (along(
                        s -> h.at(k, j, i + s),
                        s -> u.at(k, j, i + s),
                        winds,
                        winds.east(),
                        2000,
                        px || i > 0,
                        px || i < cols - 1)
                    + along(
                        s -> h.at(k, j + s, i),
                        s -> v.at(k, j + s, i),
                        winds,
                        winds.north(),
                        3000,
                        py || j > 0,
                        py || j < rows - 1));
        if (k < LAYERS - 1) {
          vertical -=
              (levels.rho()[k] + levels.rho()[k + 1])
                  / 2
                  * cell(state.get(Field.WI)).at(k, j, i)
                  * (h.at(k, j, i) - h.at(k + 1, j, i));
        }
      }
      assertThat(terms.get("column_mse")[n]).isCloseTo(content, within(1e-4));
      assertThat(terms.get("mse_horizontal_advection")[n]).isCloseTo(horizontal, within(1e-6));
      assertThat(terms.get("mse_vertical_advection")[n]).isCloseTo(-horizontal, within(1e-6));
      assertThat(terms.get("mse_vertical_advection_direct")[n]).isCloseTo(vertical, within(1e-6));
    }
    assertThat(terms).doesNotContainKeys("pressure_work", "mse_mass_term", "dse_mass_term");
  }

  @Test
  void mixingIsNeitherALeakNorAdvectionAndCountsWithTheCore() {
    specs.grid = Specs.plane(1, 2, "xy", Plane.Winds.CENTRES);
    specs.schemes = "sgs=mixing+hfls+hfss rain=pr+prsn radiation dynamics";
    specs.stepSeconds = 10;
    double perMass = 10 / IntStream.range(0, LAYERS).mapToDouble(levels::mass).sum();
    // The surface gives 20 and 100 W m-2, and the first column passes 5 and 50 to the second.
    Case step =
        new Case(specs.build())
            .flux(Flux.HFSS, 20)
            .flux(Flux.HFLS, 100)
            .from(1, Field.T, (y, x, k) -> 280 + (x < 2000 ? 15 : 25) * perMass / C.cp())
            .from(1, Field.QV, (y, x, k) -> (x < 2000 ? 50 : 150) * perMass / C.lv());
    Map<String, double[]> terms = step.budget().values();
    assertThat(step.spec.schemes().toString()).startsWith("sgs=mixing+hfls+hfss ");
    assertThat(terms.get("mse_mixing")).containsExactly(new double[] {-55, 55}, within(1e-6));
    assertThat(terms.get("dse_mixing")).containsExactly(new double[] {-5, 5}, within(1e-6));
    assertThat(terms.get("water_mixing"))
        .containsExactly(new double[] {-50 / C.lv(), 50 / C.lv()}, within(1e-15));
    for (String term :
        List.of(
            "mse_residual",
            "water_residual",
            "latent_heating",
            "mse_flux_convergence",
            "mse_vertical_advection")) {
      assertThat(terms.get(term)).as(term).containsExactly(new double[2], within(1e-12));
    }
    assertThat(terms).doesNotContainKey("mse_leak_sgs");
    assertThat(CoreLaw.added(step.spec, Laws.ENERGY, false, term -> terms.get(term)[1]))
        .isCloseTo(55, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"xy, true", "x, false", "no, false"})
  void onlyADoublyPeriodicPlaneIsClosed(String periodic, boolean closed) {
    specs.grid = Specs.plane(3, 3, periodic, Plane.Winds.CENTRES);
    assertThat(Double.isNaN(CoreLaw.added(specs.build(), Laws.WATER, false, term -> 0)))
        .isNotEqualTo(closed);
    assertThat(specs.build().regions()).doesNotContain(RunSpec.TROPICS);
  }

  @Test
  void whatAnelasticLayersCannotHaveIsRefused() {
    specs.fields.add(Field.PS);
    assertThatThrownBy(specs::build).hasMessageContaining("no field ps");
    specs.on(levels, Field.W).schemes = "turbulence cloud radiation sponge=heat:w dynamics";
    assertThatThrownBy(specs::build).hasMessageContaining("'w' is taken");
    assertThatThrownBy(
            () ->
                new AnelasticLevels(
                    new double[] {50, 150}, new double[] {0, 100, 200}, new double[] {1, 1}, null))
        .hasMessageContaining("do not rise in layer 0");
  }
}
