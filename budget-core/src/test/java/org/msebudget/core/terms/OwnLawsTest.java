package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.EnumSet;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Energy;
import org.msebudget.core.testing.Specs;

/**
 * Models that differ from ModelE3, with answers worked by hand. A column has 1e4 kg m-2 of air at
 * 280 K, and a step lasts 1000 s. Each closes under its own options, and leaks without them.
 */
class OwnLawsTest {
  private static final double RD = 287;
  private static final double CP = 1000;
  private static final double LV = 2.5e6;
  private static final double LF = 3e5;
  private static final double CV = 1850;
  private static final double CL = 4200;
  private static final double CI = 2100;
  private static final double T0 = 273;
  private static final String CAPACITIES =
      "cp_vapor=1850 cp_liquid=4200 cp_ice=2100 reference_temperature=273";

  private final Specs specs = new Specs();

  OwnLawsTest() {
    specs.constants = new Constants(RD, CP, LV, LF, 10, 6e6);
    specs.stepSeconds = 1000;
    specs.levels = Specs.sigma(4);
    specs.fluxes = EnumSet.noneOf(Flux.class);
  }

  private Case run(String schemes, String options) {
    specs.schemes = schemes;
    specs.energy = Energy.PAPER;
    for (String option : options.split(" ", -1)) {
      if (!option.isEmpty()) {
        String[] sides = option.split("=", 2);
        specs.energy = specs.energy.with(Option.named(sides[0]), sides[1]);
      }
    }
    return new Case(specs.build());
  }

  /** In the first column, with water and mass as latent heat. */
  private static void assertTerm(Case step, String name, double expected) {
    double scale = name.matches("(water|mass)_.*") ? LV : 1;
    assertThat(scale * step.budget().values().get(name)[0])
        .as(name)
        .isCloseTo(expected, within(1e-7));
  }

  /** A gram of vapour in each kilogram condenses, and then freezes, at constant enthalpy. */
  private Case phaseChanges(String options) {
    double dry = 0.99 * CP;
    double enthalpy = (dry + 0.01 * CV) * (280 - T0) + 0.01 * LV;
    double cloudy = T0 + (enthalpy - 0.009 * LV) / (dry + 0.009 * CV + 0.001 * CL);
    double icy = T0 + (enthalpy - 0.009 * LV + 0.001 * LF) / (dry + 0.009 * CV + 0.001 * CI);
    return run("condense freeze dynamics", options)
        .from(0, Field.QV, 0.01)
        .from(1, Field.QV, 0.009)
        .from(1, Field.QL, 0.001)
        .from(1, Field.T, cloudy)
        .from(2, Field.QL, 0)
        .from(2, Field.QI, 0.001)
        .from(2, Field.T, icy);
  }

  @Test
  void condensationAndFreezingCloseWithFourHeatCapacities() {
    assertTerm(phaseChanges(CAPACITIES), "mse_leak_condense", 0);
    assertTerm(phaseChanges(CAPACITIES), "mse_leak_freeze", 0);
    // The air warms by (2500 - 2.35 * 7) / 1010.85 K, for which constant heats want 2.5 K.
    assertTerm(phaseChanges(""), "mse_leak_condense", 1e4 * ((2500 - 2.35 * 7) / 1010.85 - 2.5));
  }

  @ParameterizedTest
  @CsvSource({
    "cp_vapor=1850, condense",
    "cp_liquid=4200, condense",
    "cp_ice=2100, freeze",
    "reference_temperature=273, condense"
  })
  void eachHeatCapacityMatters(String dropped, String scheme) {
    Map<String, double[]> terms = phaseChanges(CAPACITIES.replace(dropped, "")).budget().values();
    assertThat(Math.abs(terms.get("mse_leak_" + scheme)[0])).isGreaterThan(1);
  }

  /** 10 kg m-2 of liquid at 280 K rain out of a column on a plateau, which gets 100 Pa lighter. */
  private Case rainOut(String options) {
    specs.fluxes = EnumSet.of(Flux.PR);
    Case step =
        run("rain=pr-heat:warmth dynamics", options)
            .from(0, Field.QL, 0.001)
            .from(1, Field.QL, 0)
            .from(1, Field.PS, 99_900)
            .flux(Flux.PR, 0.01)
            .flux("warmth", 0.01 * CL * (280 - T0));
    step.zs = step.sample(1, (lat, lon, k) -> 500);
    return step;
  }

  @Test
  void rainLeavesAMoistColumnWithItsMassItsWarmthAndItsHeight() {
    Case moist = rainOut(CAPACITIES + " air_mass=moist");
    assertTerm(moist, "mse_leak_rain", 0);
    assertTerm(moist, "water_leak_rain", 0);
    assertTerm(moist, "mass_leak_rain", 0);
    assertTerm(moist, "water_residual", 0);
    assertTerm(moist, "column_water", 5);
    Case fixed = rainOut(CAPACITIES);
    assertTerm(fixed, "mse_leak_rain", -0.01 * (CP * T0 + 10 * 500));
    assertTerm(fixed, "mass_leak_rain", -0.01 * LV);
  }

  @Test
  void evaporationBringsItsMassIntoAMoistColumn() {
    specs.fluxes = EnumSet.of(Flux.HFLS);
    Case step =
        run("surface=hfls dynamics", "air_mass=moist reference_temperature=280")
            .from(1, Field.QV, 1 / 10_001.0)
            .from(1, Field.PS, 100_010)
            .flux(Flux.HFLS, 2500);
    assertTerm(step, "mse_leak_surface", 0);
    assertTerm(step, "mass_leak_surface", 0);
  }

  /** Drag slows 20 m/s to 10, which frees 150 J/kg, or 1500 W m-2. */
  private Case drag(String scheme, String options) {
    return run(scheme + " dynamics", options)
        .from(0, Field.U, 20)
        .from(1, Field.U, 10)
        .from(1, Field.T, 280.15);
  }

  @Test
  void dragThatHeatsClosesInTotalEnergyOrWithItsHeatReported() {
    assertTerm(drag("drag", ""), "mse_leak_drag", 1500);
    assertTerm(drag("drag", "leak_energy=total"), "mse_leak_drag", 0);
    assertTerm(drag("drag=heat:friction", "").flux("friction", 1500), "mse_leak_drag", 0);
  }

  @Test
  void dissipationThatPhysicsAnswersForIsNotTakenFromTheTransport() {
    specs.fluxes = EnumSet.of(Flux.DISSIPATION);
    Case own = drag("drag=dissipation", "").flux(Flux.DISSIPATION, 1500);
    assertTerm(own, "mse_leak_drag", 0);
    assertTerm(own, "mse_flux_convergence", 0);
    assertTerm(drag("drag", "").flux(Flux.DISSIPATION, 1500), "mse_flux_convergence", -1500);
  }

  @Test
  void aFixerIsNeitherPhysicsNorTransport() {
    Case step =
        run("dynamics fix=fixer", "")
            .from(2, Field.T, 280.001)
            .from(2, Field.QV, 1e-6)
            .from(2, Field.PS, 100_001);
    double water = 1e-6 * 10_000.1 / 1000 * LV;
    double dse = CP * (280.001 * 10_000.1 - 280 * 1e4) / 1000;
    assertTerm(step, "dse_fixer", dse);
    assertTerm(step, "mse_fixer", dse + water);
    assertTerm(step, "water_fixer", water);
    assertTerm(step, "mass_fixer", 0.1 / 1000 * LV);
    for (String term :
        "mse_flux_convergence mse_mass_term dse_vertical_advection water_flux_convergence mass_flux_convergence energy_flux_convergence"
            .split(" ", -1)) {
      assertTerm(step, term, 0);
    }
    assertThat(step.budget().values()).doesNotContainKey("mse_leak_fix");
  }

  @Test
  void twoSchemesShareOneFluxBySubtraction() {
    specs.fluxes = EnumSet.of(Flux.PR);
    Case step =
        run("deep=pr:part+prsn:snow large=pr-pr:part dynamics", "")
            .from(0, Field.QI, 3e-5)
            .from(0, Field.QL, 5e-5)
            .from(1, Field.QI, 0)
            .from(2, Field.QL, 1e-5)
            .flux("part", 3e-4)
            .flux("snow", 3e-4)
            .flux(Flux.PR, 8e-4);
    assertTerm(step, "mse_leak_deep", 0);
    assertTerm(step, "water_leak_deep", 0);
    assertTerm(step, "water_leak_large", 1e-4 * LV);
    assertTerm(step, "water_residual", 1e-4 * LV);
    assertTerm(step, "part", 3e-4);
  }

  @Test
  void waterAndMassHaveTheirGaps() {
    Case step = run("dynamics", "").from(0, Field.QV, 1e-6).from(0, Field.PS, 100_010);
    step.earlier = run("dynamics", "").budget().finalContents();
    assertTerm(step, "water_gap", 1e-6 * 10_001 / 1000 * LV);
    assertTerm(step, "mass_gap", LV / 1000);
  }

  @Test
  void columnMseIsTheMeanOfTheStepsEnds() {
    assertTerm(run("warm dynamics", "").from(1, Field.T, 282), "column_mse", CP * 281 * 1e4);
  }

  @Test
  void vapourLightensTheAirAsWarmthDoes() {
    Case.Formula vapour = (lat, lon, k) -> 0.01 * (1 + Math.sin(lon + k));
    Case.Formula ps = (lat, lon, k) -> 1e5 + 2000 * Math.cos(lon);
    Case moist = run("dynamics", "gas_constant_vapor=461").from(0, Field.QV, vapour);
    Case warm =
        run("dynamics", "")
            .from(0, Field.T, (lat, lon, k) -> 280 * (1 + (461 / RD - 1) * vapour.at(lat, lon, k)));
    double expected =
        warm.from(0, Field.U, 10).from(0, Field.PS, ps).budget().values().get("pressure_work")[1];
    assertThat(Math.abs(expected)).isGreaterThan(1);
    assertThat(
            moist
                .from(0, Field.U, 10)
                .from(0, Field.PS, ps)
                .budget()
                .values()
                .get("pressure_work")[1])
        .isCloseTo(expected, within(1e-7));
  }

  @Test
  void theWindCarriesTheHeatOfTheWaterToo() {
    Case.Formula liquid = (lat, lon, k) -> 1e-3 * (1 + Math.sin(lon));
    Case wet = run("dynamics", CAPACITIES).from(0, Field.U, 10).from(0, Field.QL, liquid);
    // As much vapour as has the energy that the liquid's heat capacity adds at 280 K.
    Case same =
        run("dynamics", "")
            .from(0, Field.U, 10)
            .from(
                0, Field.QV, (lat, lon, k) -> liquid.at(lat, lon, k) * (CL - CP) * (280 - T0) / LV);
    double expected = same.budget().values().get("mse_horizontal_advection")[0];
    assertThat(Math.abs(expected)).isGreaterThan(0.1);
    assertTerm(wet, "mse_horizontal_advection", expected);
  }

  @Test
  void sixtyOneSchemesEachAnswerForFourFluxes() {
    String schemes =
        IntStream.range(0, 61)
            .mapToObj(n -> "s#=rad:a#+heat:b#-heat:c#+hfss:d#".replace("#", "" + n))
            .collect(Collectors.joining(" "));
    Case step =
        run(schemes + " dynamics", "")
            .from(61, Field.T, 280.001)
            .flux("a60", 1)
            .flux("b60", 2)
            .flux("c60", 4)
            .flux("d60", 8);
    assertTerm(step, "mse_leak_s60", 10 - 7);
    assertTerm(step, "mse_leak_s59", 0);
  }
}
