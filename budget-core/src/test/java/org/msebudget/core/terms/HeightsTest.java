package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.testing.Specs;

/** Compressible layers at fixed heights, against answers that are known by hand. */
class HeightsTest {
  private static final Constants C = Constants.PAPER;
  private static final double CV = C.cp() - C.rd();
  private static final double RV = 461.5;
  private static final double T0 = 273.15;
  private static final double DT = 10;

  /** Of dry air in {@link #column}, kg m-2. */
  private static final double MASS = 4 * 0.9 * 500;

  private final Specs specs = new Specs().on(new HeightLevels(4), Field.W);

  HeightsTest() {
    specs.grid = Specs.plane(1, 1, "xy", Plane.Winds.CENTRES);
    specs.stepSeconds = DT;
    specs.schemes = "physics=hfls+hfss+rad+pr+prsn dynamics";
  }

  private Case column() {
    return new Case(specs.build())
        .from(0, Field.RHO, 0.9)
        .from(0, Field.DZ, 500)
        .from(0, Field.Z, (y, x, k) -> 1750 - 500 * k);
  }

  private static double first(Case step, String term) {
    return step.budget().values().get(term)[0];
  }

  @Test
  void heatingAtConstantVolumeWarmsByCv() {
    Case step = column().from(1, Field.T, 280 + 100 * DT / (CV * MASS)).flux(Flux.RAD, 100);
    assertThat(first(step, "mse_increment_physics")).isCloseTo(100, within(1e-6));
    assertThat(first(step, "dse_increment_physics")).isCloseTo(100, within(1e-6));
    assertThat(first(step, "mse_leak_physics")).isCloseTo(0, within(1e-6));
    assertThat(first(column(), "column_mse"))
        .isCloseTo(MASS * (CV * 280 + C.gravity() * 1000), within(1e-5));
  }

  @Test
  void condensationAtConstantVolumeKeepsTheInternalEnergy() {
    double cpv = 1870;
    double cl = 4190;
    specs.energy =
        specs
            .energy
            .with(Option.HUMIDITY, "mixing_ratio")
            .with(Option.GAS_CONSTANT_VAPOR, RV)
            .with(Option.CP_VAPOR, cpv)
            .with(Option.CP_LIQUID, cl);
    double condensed = 0.002;
    double released = C.lv() + (cpv - cl) * (280 - T0) - RV * 280;
    double warming = condensed * released / (CV + 0.008 * (cpv - RV) + condensed * cl);
    Case step =
        column()
            .from(0, Field.QV, 0.01)
            .from(1, Field.QV, 0.008)
            .from(1, Field.QL, condensed)
            .from(1, Field.T, 280 + warming);
    assertThat(first(step, "mse_leak_physics")).isCloseTo(0, within(1e-6));
    assertThat(first(step, "water_leak_physics")).isCloseTo(0, within(1e-14));
    assertThat(first(step, "mass_leak_physics")).isCloseTo(0, within(1e-12));
    assertThat(first(step, "latent_heating"))
        .isCloseTo(C.lv() * condensed * MASS / DT, within(1e-6));
  }

  /** The vapour pushes its way in, and that work of Rv T0 a kilogram warms the air. */
  @Test
  void vapourThatReplacesDryAirAtFixedDensityLeaksNothing() {
    specs.energy = specs.energy.with(Option.GAS_CONSTANT_VAPOR, RV);
    double q = 1e-4;
    double warming = q * RV * T0 / (C.cp() - C.rd() * (1 - q) - RV * q);
    Case step =
        column()
            .from(0, Field.T, T0)
            .from(1, Field.QV, q)
            .from(1, Field.T, T0 + warming)
            .flux(Flux.HFLS, C.lv() * q * MASS / DT);
    assertThat(first(step, "mse_leak_physics")).isCloseTo(0, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"W, 4", "WI, 3.5"})
  void theUpwardWindHasKineticEnergy(Field upward, double layers) {
    specs.fields = EnumSet.of(upward);
    assertThat(first(column().from(1, upward, 2), "ke_increment_physics"))
        .isCloseTo(MASS / 4 * layers * 2 / DT, within(1e-9));
  }

  @Test
  void theModelsOwnPressureWorkTakesThePlaceOfTheComputedOne() {
    specs.fields = EnumSet.of(Field.QV);
    assertThatThrownBy(specs::build).hasMessageContaining("needs the upward wind");
    specs.fluxes.add(Flux.PRESSURE_WORK);
    Case step = column().flux(Flux.PRESSURE_WORK, 30);
    assertThat(first(step, "pressure_work")).isEqualTo(30);
    assertThat(first(step, "mse_flux_convergence")).isEqualTo(-30);
  }

  @Test
  void aCellWithoutMassGivesNoNumber() {
    assertThat(
            first(column().from(1, Field.RHO, (y, x, k) -> k == 3 ? 0 : 0.9), "mse_leak_physics"))
        .isNaN();
  }

  @Test
  void aHydrostaticStateHasNearlyTheSameTermsAsOnPressure() {
    int layers = 200;
    double depth = 400;
    specs.grid = Specs.plane(1, 32, "xy", Plane.Winds.CENTRES);
    specs.energy = specs.energy.with(Option.GAS_CONSTANT_VAPOR, RV);
    DoubleUnaryOperator wave = x -> Math.sin(2 * Math.PI * x / 64_000);
    Case.Formula t = (y, x, k) -> 260 + 3 * wave.applyAsDouble(x);
    Case.Formula ql = (y, x, k) -> 0.005 * (1 + wave.applyAsDouble(x + 9000));
    Case.Formula ps = (y, x, k) -> 1e5 + 200 * wave.applyAsDouble(x + 20_000);
    Case.Formula z = (y, x, k) -> (layers - k - 0.5) * depth;
    Case.Formula rho =
        (y, x, k) -> {
          double rt = (C.rd() * (1 - 0.01 - ql.at(y, x, k)) + RV * 0.01) * t.at(y, x, k);
          return ps.at(y, x, k) * Math.exp(-C.gravity() * z.at(y, x, k) / rt) / rt;
        };
    specs.levels = new HeightLevels(layers);
    Case heights =
        new Case(specs.build())
            .from(0, Field.RHO, rho)
            .from(0, Field.Z, z)
            .from(0, Field.DZ, depth);
    specs.levels = Specs.sigma(layers);
    specs.fields = EnumSet.of(Field.QL);
    Case pressures = new Case(specs.build()).from(0, Field.PS, ps);
    List<Map<String, double[]>> both =
        Stream.of(heights, pressures)
            .map(
                step ->
                    step.from(0, Field.T, t)
                        .from(0, Field.QV, 0.01)
                        .from(0, Field.QL, ql)
                        .from(0, Field.U, 10)
                        .budget()
                        .values())
            .toList();
    for (String term :
        List.of(
            "column_mse", "pressure_work", "mse_horizontal_advection", "mse_vertical_advection")) {
      double[] expected = both.get(1).get(term);
      double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
      assertThat(both.get(0).get(term)).as(term).containsExactly(expected, within(0.005 * size));
    }
  }
}
