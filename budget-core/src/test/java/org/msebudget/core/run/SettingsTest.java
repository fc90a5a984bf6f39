package org.msebudget.core.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.BadInputException;
import org.msebudget.core.testing.Specs;

class SettingsTest {
  @ParameterizedTest
  @CsvSource({
    "turbulence cloud radiation dynamics, turbulence=hfls+hfss cloud=prsn radiation=rad dynamics=core",
    "surface=hfss turbulence gwd fv=dynamics, surface=hfss turbulence=hfls gwd=physics fv=core",
    "dynamics filter=dynamics, dynamics=core filter=dynamics",
    "dynamics se=core, dynamics=dynamics se=core"
  })
  void schemesTakeTheirParts(String given, String meant) {
    assertThat(SchemeList.parse(given)).hasToString(meant).isEqualTo(SchemeList.parse(meant));
  }

  @ParameterizedTest
  @CsvSource({
    "cloud radiation, dynamical core", "a=dynamics b=dynamics, dynamical core",
        "cloud cloud dynamics, twice",
    "a=rad b=rad dynamics, two schemes", "a=pr dynamics, what follows =", "gap dynamics, reserved",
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
    assertThat(specs.build().tolerance()).isBetween(0.3, 0.4);
    assertThat(specs.build().toleranceWidened()).isTrue();
    specs.thresholds = new Thresholds(OptionalDouble.of(0.05), 1, Rounding.SINGLE);
    assertThat(specs.build().tolerance()).isEqualTo(0.05);
  }
}
