package org.msebudget.core.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.BadInputException;
import org.msebudget.core.option.Option;
import org.msebudget.core.testing.Specs;

class SettingsTest {
  @ParameterizedTest
  @CsvSource({
    "turbulence cloud radiation dynamics, turbulence=hfls+hfss cloud=prsn radiation=rad dynamics=core",
    "surface=hfss turbulence gwd fv=dynamics, surface=hfss turbulence=hfls gwd=physics fv=core",
    "dynamics filter=dynamics, dynamics=core filter=dynamics",
    "c=PRSN+Pr-heat:Rain fix=fixer fv=dynamics, c=pr+prsn-heat:Rain fix=fixer fv=core",
    "a=pr:x b=-pr:x+pr p=heat:dissipation dynamics, a=pr:x b=pr-pr:x p=dissipation dynamics=core",
    "dynamics se=core, dynamics=dynamics se=core"
  })
  void schemesTakeTheirParts(String given, String meant) {
    assertThat(SchemeList.parse(given)).hasToString(meant).isEqualTo(SchemeList.parse(meant));
  }

  @ParameterizedTest
  @CsvSource({
    "cloud radiation, dynamical core",
    "a=dynamics b=dynamics, dynamical core",
    "cloud cloud dynamics, twice",
    "a=rad b=rad dynamics, two schemes",
    "a=rain dynamics, what follows =",
    "gap dynamics, reserved",
    "a=heat:mse_gap dynamics, is taken",
    "a=heat:pr dynamics, other units",
    "a=rad:x b=pr:x dynamics, one kind",
    "a=rad: dynamics, letters",
    "a=rad+ dynamics, no kind of flux",
    "<b> dynamics, letters"
  })
  void badSchemeListsAreExplained(String given, String cause) {
    assertThatThrownBy(() -> SchemeList.parse(given)).hasMessageContaining(cause);
  }

  @Test
  void aFluxThatNoSchemeAnswersForIsRefused() {
    Specs specs = new Specs();
    specs.schemes = "pbl cloud radiation dynamics";
    assertThatThrownBy(specs::build).hasMessageContaining("NAME=hfls");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "..",
        "../up",
        "a/b",
        "a b",
        "-rf",
        "a\nb",
        "a\"b",
        "<i>",
        "\u001b[2J",
        "a\u202eb"
      })
  void runIdsThatCouldEscapeAreRefusedInOneCleanLine(String id) {
    assertThatThrownBy(() -> Names.requireRunId(id))
        .isInstanceOf(BadInputException.class)
        .message()
        .matches("[ -~]+");
  }

  @Test
  void singlePrecisionWidensOnlyTheDefaultTolerance() {
    Specs specs = new Specs();
    specs.stepSeconds = 1800;
    specs.thresholds = new Thresholds(OptionalDouble.empty(), 1, Rounding.SINGLE);
    assertThat(specs.build().tolerance()).isBetween(0.15, 0.2);
    assertThat(specs.build().toleranceWidened()).isTrue();
    specs.thresholds = new Thresholds(OptionalDouble.of(0.05), 1, Rounding.SINGLE);
    assertThat(specs.build().tolerance()).isEqualTo(0.05);
  }

  @ParameterizedTest
  @CsvSource({
    "ENERGY, turbulence, 20",
    "ENERGY, radiation, 0.02",
    "WATER, turbulence, 0.5",
    "WATER, cloud, 3",
    "MASS, turbulence, 20",
    "MASS, gap, 0.02"
  })
  void aSchemeOrALawMayHaveItsOwnTolerance(Law law, String scheme, double limit) {
    Specs specs = new Specs();
    specs.thresholds =
        Thresholds.DEFAULT.withTolerances("2d-2, turbulence = 20,water=0.5 cloud.water=3,core=4");
    assertThat(Tolerance.of(specs.build(), law, scheme).limit()).isEqualTo(limit);
    assertThat(specs.thresholds.convergence()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,5 | with a point",
        "cloud= | must be like",
        "cloud=-1 | positive",
        "clod=1 | turbulence, cloud, radiation, gap",
        "dynamics=1 | not checked",
        "cloud.heat=1 | not checked",
        "NaN | must be like"
      })
  void badTolerancesAreExplained(String given, String cause) {
    Specs specs = new Specs();
    assertThatThrownBy(
            () -> {
              specs.thresholds = Thresholds.DEFAULT.withTolerances(given);
              specs.build();
            })
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "cp_vapor, 1.81, J kg-1 K-1",
    "cp_ice, high, a number",
    "air_mass, wet, fixed or moist",
    "cp_vapour, 1810, cp_vapor",
    "air_mass, fixed, contradicts",
    "reference_temperature, 25, cannot be in K",
    "leak_energy, total, cloud=pr+prsn"
  })
  void badOrContradictoryOptionsAreExplained(String option, String value, String cause) {
    Specs specs = new Specs();
    assertThatThrownBy(
            () -> {
              specs.energy =
                  Energy.PAPER
                      .with(Option.HUMIDITY, "mixing_ratio")
                      .with(Option.named(option), value);
              specs.build();
            })
        .hasMessageContaining(cause);
  }
}
