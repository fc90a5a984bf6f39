package org.msebudget.core.terms;

import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.testing.Specs;

/** Steps whose every term can be worked out by hand. The numbers are round, so that it is easy. */
class KnownAnswersTest {
  private static final double RD = 287;
  private static final double CP = 1000;
  private static final double LV = 2.5e6;
  private static final double LF = 3e5;
  private static final double G = 10;
  private static final double RADIUS = 6e6;
  private static final double DT = 1000;

  /** Of a column with ps = 1e5 Pa, kg m-2. */
  private static final double MASS = 1e4;

  private static final Case.Formula MOUNTAIN =
      (lat, lon, k) -> 1500 * Math.pow(cos(lat), 2) * (1 + cos(lon));

  private final Specs specs = new Specs();

  KnownAnswersTest() {
    specs.constants = new Constants(RD, CP, LV, LF, G, RADIUS);
    specs.stepSeconds = DT;
  }

  /**
   * Asserts these values in every column, with water as latent heat, and 0 for every other term.
   */
  private static void assertOnly(Case step, Map<String, Double> expected) {
    Map<String, double[]> terms = step.budget().values();
    assertThat(terms.keySet()).containsAll(expected.keySet());
    step.fluxes.forEach((name, values) -> assertThat(terms.get(name)).isEqualTo(values));
    terms
        .keySet()
        .removeIf(
            name ->
                !expected.containsKey(name)
                    && (step.fluxes.containsKey(name) || name.startsWith("column_")));
    terms.forEach(
        (name, values) -> {
          for (double value : values) {
            assertThat(name.matches("(water|mass)_.*") ? LV * value : value)
                .as(name)
                .isCloseTo(expected.getOrDefault(name, 0.0), within(1e-7));
          }
        });
  }

  @Test
  void anAtmosphereAtRestOverAMountainHasNoTerms() {
    Case step = new Case(specs.build()).from(0, Field.QV, 0.004).from(0, Field.QI, 1e-4);
    step.from(0, Field.PS, (lat, lon, k) -> 1e5 * exp(-G * MOUNTAIN.at(lat, lon, 0) / (RD * 280)));
    step.zs = step.sample(1, MOUNTAIN);
    assertOnly(step, Map.of());
  }

  @Test
  void windOverAMountainInAnIsothermalAtmosphereDoesNoWork() {
    // Geopotential is then a function of pressure alone, so the two large halves of each term
    // cancel.
    specs.levels = Specs.sigma(8);
    Case step = new Case(specs.build()).from(0, Field.U, 20).from(0, Field.V, 5);
    step.from(0, Field.PS, (lat, lon, k) -> 1e5 * exp(-G * MOUNTAIN.at(lat, lon, 0) / (RD * 280)));
    step.zs = step.sample(1, MOUNTAIN);
    assertThat(largest(step.budget().values().get("pressure_work"))).isLessThan(1e-7);

    step.from(0, Field.PS, 1e5);
    assertThat(largest(step.budget().values().get("pressure_work")))
        .as("without the balance")
        .isGreaterThan(100);
  }

  @Test
  void freezingHeatsAndConservesMse() {
    // 1e-4 of liquid freezes: 1 kg m-2 in 1000 s, or 300 W m-2, which is 0.03 K.
    Case step = new Case(specs.build()).from(0, Field.QL, 1e-4);
    step.from(2, Field.QL, 0).from(2, Field.QI, 1e-4).from(2, Field.T, 280.03);
    assertOnly(
        step, Map.of("latent_heating", 300.0, "dse_increment_cloud", 300.0, "dse_tendency", 300.0));
  }

  @Test
  void snowfallAddsMseByTakingIceAway() {
    // 1e-4 of vapour is deposited and falls: (2500 + 300) W m-2 of heat, for 2500 of vapour.
    Case step = new Case(specs.build()).from(0, Field.QV, 1e-4);
    step.from(2, Field.QV, 0).from(2, Field.T, 280.28).flux(Flux.PRSN, 1e-3).flux(Flux.PR, 1e-3);
    assertOnly(
        step,
        Map.of(
            "latent_heating",
            2800.0,
            "dse_increment_cloud",
            2800.0,
            "dse_tendency",
            2800.0,
            "mse_increment_cloud",
            300.0,
            "mse_tendency",
            300.0,
            "water_tendency",
            -2500.0));
  }

  @Test
  void eachSchemeAnswersForItsOwnFluxes() {
    Case step = new Case(specs.build());
    step.from(1, Field.QV, 4e-6).from(1, Field.T, 280.002).flux(Flux.HFLS, 100).flux(Flux.HFSS, 19);
    step.from(3, Field.T, 279.992).flux(Flux.RAD, -103);
    Map<String, Double> expected = new HashMap<>();
    expected.putAll(Map.of("mse_increment_turbulence", 120.0, "dse_increment_turbulence", 20.0));
    expected.putAll(Map.of("mse_increment_radiation", -100.0, "dse_increment_radiation", -100.0));
    expected.putAll(Map.of("mse_tendency", 20.0, "dse_tendency", -80.0, "water_tendency", 100.0));
    expected.putAll(
        Map.of("mse_leak_turbulence", 1.0, "mse_leak_radiation", 3.0, "mse_residual", 4.0));
    assertOnly(step, expected);
  }

  @Test
  void frictionalHeatingIsNotFluxConvergence() {
    // The wind falls from 3 to 1 m s-1: 4 J kg-1, or 40 W m-2.
    Case step = new Case(specs.build()).from(0, Field.U, 3);
    step.from(4, Field.U, 0.6)
        .from(4, Field.V, 0.8)
        .from(4, Field.T, 280.004)
        .flux(Flux.DISSIPATION, 40);
    assertOnly(
        step,
        Map.of(
            "dissipation",
            40.0,
            "ke_increment_dynamics",
            -40.0,
            "ke_tendency",
            -40.0,
            "mse_increment_dynamics",
            40.0,
            "mse_tendency",
            40.0,
            "dse_increment_dynamics",
            40.0,
            "dse_tendency",
            40.0));
  }

  @Test
  void aChangeOfMassAloneSplitsIntoTheMassTermAndVerticalAdvection() {
    // 100 Pa more: 0.01 kg m-2 s-1, on a plateau at 500 m. The lowest of two even layers lies
    // (1 - ln 2) Rd T above it in geopotential, which the column's energy does not count.
    specs.levels = Specs.sigma(2);
    Case step = new Case(specs.build()).from(0, Field.QV, 0.002).from(4, Field.PS, 100_100);
    step.zs = step.sample(1, (lat, lon, k) -> 500);
    double above = 0.01 * (1 - Math.log(2)) * RD * 280;
    Map<String, Double> expected =
        new HashMap<>(Map.of("water_tendency", 50.0, "water_flux_convergence", 50.0));
    Map.of("dse", 2850.0, "mse", 2900.0)
        .forEach(
            (b, gain) -> {
              expected.putAll(Map.of(b + "_tendency", gain, b + "_increment_dynamics", gain));
              expected.putAll(
                  Map.of(b + "_flux_convergence", gain, b + "_mass_term", gain + above));
              expected.put(b + "_vertical_advection", -above);
            });
    expected.put("mass_flux_convergence", LV * 100 / G / DT);
    expected.put("energy_flux_convergence", expected.get("mse_increment_dynamics"));
    assertOnly(step, expected);
  }

  @Test
  void energyChangedBetweenStepsIsTheGap() {
    Case step = new Case(specs.build());
    step.earlier = new Case(specs.build()).from(4, Field.T, 279.999).budget().finalContents();
    assertOnly(step, Map.of("mse_gap", 10.0));
  }

  @Test
  void severalDynamicsSchemesAddUpWhereverTheyStand() {
    specs.schemes = "filter=dynamics turbulence core=core cloud radiation sponge=dynamics";
    specs.levels = Specs.sigma(2);
    Case step =
        new Case(specs.build())
            .from(1, Field.T, 280.001)
            .from(3, Field.T, 280.003)
            .from(6, Field.T, 280.007);
    Map<String, double[]> terms =
        step.from(2, Field.QV, 4e-6).flux(Flux.HFLS, 100).budget().values();
    assertThat(terms.get("mse_flux_convergence")[0]).isCloseTo(70, within(1e-7));
    assertThat(terms.get("mse_increment_core")[0]).isCloseTo(20, within(1e-7));
    assertThat(terms.get("latent_heating")[0]).isCloseTo(0, within(1e-7));
    assertThat(terms.get("mse_residual")[0]).isCloseTo(0, within(1e-7));
    assertThat(terms).doesNotContainKey("mse_leak_filter");
  }

  @Test
  void sinkingThroughALinearHumidityProfileDriesTheColumn() {
    // dq/dp = 0.001 / 25000 Pa, so -omega Lv dq/dp times the mass is -100 W m-2 for 0.1 Pa s-1.
    specs.levels = Specs.sigma(4);
    Case step =
        new Case(specs.build())
            .from(0, Field.QV, (lat, lon, k) -> 0.001 * k)
            .from(0, Field.OMEGA, 0.1);
    Map<String, double[]> terms = step.budget().values();
    assertThat(
            terms.get("mse_vertical_advection_direct")[0]
                - terms.get("dse_vertical_advection_direct")[0])
        .isCloseTo(-100, within(1e-7));
  }

  @Test
  void aTermThatLacksItsInputIsLeftOutAndNotZero() {
    specs.fluxes = EnumSet.of(Flux.HFSS, Flux.RAD, Flux.PR);
    specs.fields = EnumSet.noneOf(Field.class);
    assertThat(new Case(specs.build()).budget().values())
        .containsKeys("mse_leak_cloud", "mse_leak_radiation", "mse_increment_turbulence")
        .doesNotContainKeys(
            "mse_leak_turbulence",
            "mse_residual",
            "latent_heating",
            "water_residual",
            "mse_vertical_advection_direct");
  }

  @Test
  void solidBodyAdvectionConvergesAtSecondOrder() {
    assertSecondOrder(n -> solidBodyError(Specs.globe(n, 2 * n)));
  }

  @Test
  void solidBodyAdvectionConvergesOnUnevenRowsOfARegion() {
    assertSecondOrder(
        n -> {
          double[] lat =
              Arrays.stream(Specs.axis(-1, 2.0 / n, n + 1))
                  .map(x -> 10 + 30 * Math.sinh(x))
                  .toArray();
          return solidBodyError(new Grid(lat, Specs.axis(-40, 90.0 / n, n + 1)));
        });
  }

  private static void assertSecondOrder(IntToDoubleFunction error) {
    assertThat(error.applyAsDouble(24) / error.applyAsDouble(48)).isBetween(3.6, 4.4);
    assertThat(error.applyAsDouble(48)).as("W m-2, of about 300").isLessThan(1.5);
  }

  /**
   * Rotation about a tilted axis carries a pattern of vapour and ice; the edges are first order.
   */
  private double solidBodyError(Grid grid) {
    specs.grid = grid;
    Case.Formula u = (lat, lon, k) -> 20 * (cos(lat) * cos(0.7) + sin(lat) * cos(lon) * sin(0.7));
    Case.Formula v = (lat, lon, k) -> -20 * sin(lon) * sin(0.7);
    Case.Formula pattern = (lat, lon, k) -> cos(lat) * sin(lon) + sin(lat);
    Case step = new Case(specs.build()).from(0, Field.U, u).from(0, Field.V, v);
    step.from(0, Field.QV, (lat, lon, k) -> 0.004 * pattern.at(lat, lon, k));
    step.from(0, Field.QI, (lat, lon, k) -> 0.002 * pattern.at(lat, lon, k));
    double[] exact =
        step.sample(
            1,
            (lat, lon, k) ->
                -MASS
                    * (0.004 * LV - 0.002 * LF)
                    / RADIUS
                    * (u.at(lat, lon, k) * cos(lon)
                        + v.at(lat, lon, k) * (cos(lat) - sin(lat) * sin(lon))));
    Map<String, double[]> terms = step.budget().values();
    double error = 0;
    for (int row = 1; row < grid.rows() - 1; row++) {
      for (int col = 1; col < grid.cols() - 1; col++) {
        int at = row * grid.cols() + col;
        error = Math.max(error, Math.abs(terms.get("mse_horizontal_advection")[at] - exact[at]));
        // Nothing has changed, so the residual must give back what horizontal advection takes.
        assertThat(terms.get("mse_vertical_advection")[at])
            .isCloseTo(-terms.get("mse_horizontal_advection")[at], within(1e-7));
      }
    }
    return error;
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).map(Math::abs).max().orElseThrow();
  }
}
