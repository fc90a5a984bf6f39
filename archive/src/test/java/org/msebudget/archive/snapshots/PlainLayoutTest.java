package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Rounding;

class PlainLayoutTest extends WithPlainCase {
  @Test
  void handsOverEveryValueWhereTheFileHasIt() {
    assertThat(plain.steps).containsExactly(0, 1, 2);
    assertThat(plain.spec.timeline().format(2)).isEqualTo("2002-01-01 00:00:00");
    assertThat(plain.spec.constants()).isEqualTo(PlainCase.CONSTANTS);
    assertThat(plain.spec.fields()).isEqualTo(EnumSet.range(Field.T, Field.PS));
    assertThat(plain.spec.kineticEnergy()).isTrue();
    assertThat(plain.spec.thresholds().rounding()).isEqualTo(Rounding.NONE);
    assertThat(plain.notes).isEmpty();
    assertThat(plain.fields.get("2/3/qi"))
        .containsExactly(
            IntStream.range(0, 4 * 48)
                .mapToDouble(n -> file.get("qi", 2, 3, n / 48, n / 8 % 6, n % 8))
                .toArray());
    assertThat(plain.fields.get("1/prsn")[2 * 8 + 5]).isEqualTo(file.get("prsn", 1, 2, 5));
    assertThat(plain.fields.get("zs")[3 * 8 + 2])
        .isEqualTo(file.get("zs", 3, 2))
        .isGreaterThan(2000);
  }

  @Test
  void theCaseThatTestsShareClosesItsBudget() {
    for (int column = 0; column < 48; column++) {
      double[] reported = {
        plain.fields.get("1/hfls")[column] + plain.fields.get("1/hfss")[column],
        PlainCase.CONSTANTS.lf() * plain.fields.get("1/prsn")[column],
        plain.fields.get("1/rad")[column]
      };
      for (int b = 0; b < reported.length; b++) {
        double gained = energy("1/" + (b + 1), column) - energy("1/" + b, column);
        assertThat(gained / PlainCase.STEP_SECONDS).isCloseTo(reported[b], within(1e-8));
      }
      assertThat(energy("2/0", column)).isEqualTo(energy("1/4", column));
    }
  }

  private static double energy(String at, int column) {
    Constants c = PlainCase.CONSTANTS;
    HybridLevels levels = plain.spec.levels().asHybrid();
    double sum = 0;
    for (int k = 0; k < levels.count(); k++) {
      int n = k * 48 + column;
      double h =
          c.cp() * plain.fields.get(at + "/T")[n]
              + c.lv() * plain.fields.get(at + "/qv")[n]
              - c.lf() * plain.fields.get(at + "/qi")[n];
      sum +=
          h * (levels.thicknessA(k) + levels.thicknessB(k) * plain.fields.get(at + "/ps")[column]);
    }
    return sum / c.gravity();
  }

  @ParameterizedTest
  @ValueSource(strings = {"T", "qv", "u", "v", "ps", "zs", "ak", "bk"})
  void namesARequiredVariableThatIsMissing(String name) {
    refusal(write(file.remove(name))).contains("--var " + name + "=NAME");
  }

  @Test
  void doesWithoutOptionalVariablesAndSaysWhatIsUnverified() {
    Reading bare =
        read(file.keep("time", "lat", "lon", "T", "qv", "u", "v", "ps", "zs", "ak", "bk"));
    assertThat(bare.spec.fluxes()).isEmpty();
    assertThat(bare.spec.landFraction()).isFalse();
    assertThat(bare.notes)
        .contains("turbulence is unverified", "radiation is unverified")
        .doesNotContain("cloud");
  }

  @Test
  void namesAWrongShape() {
    refusal(write(fresh().select("lev", 0, 1, 2)))
        .contains("T(time=3, boundary=5, lev=3, lat=6, lon=8) must have 4 layers");
    refusal(write(fresh().select("boundary", 0, 1, 2, 3)))
        .contains("T(", "has 4 boundaries", "need 5");
    refusal(write(fresh().put("ps", "time lat lon", "Pa", at -> 1e5)))
        .contains("ps(", "needed at each boundary");
    refusal(write(fresh().put("qv", "time boundary lat lon", "1", at -> 0)))
        .contains("qv(", "must have 4 layers");
    refusal(write(fresh().put("qi", "time lat lon", "1", at -> 0)))
        .contains("qi(", "must have 4 layers");
    refusal(write(fresh().put("rad", "time lev lat lon", "W m-2", at -> 0)))
        .contains("rad(", "must have none");
    refusal(write(fresh().put("rad", "lat lon", "W m-2", at -> 0)))
        .contains("rad has no time dimension");
    refusal(write(fresh().put("zs", "lat", "m", at -> 0))).contains("zs(lat=6)", "longitude");
    refusal(write(fresh().put("u", "boundary lev lat lon", "m/s", at -> 0)))
        .contains("u has no time dimension");
    refusal(write(fresh().put("T", "boundary lev lat lon", "K", at -> 250)))
        .contains("T has no time dimension");
  }

  @ParameterizedTest
  @CsvSource({
    "NaN, NaN",
    "Infinity, infinite",
    "9.969209968386869e36, fill value",
    "-999, fill value",
    "1e6, blown up",
    "20, blown up",
    "0, plausible"
  })
  void namesFileVariableAndPlaceOfABadValue(double value, String cause) {
    refusal(write(file.attribute("T", "missing_value", -999.0).set("T", value, 2, 3, 1, 4, 7)))
        .contains(": T is ", cause, "time index 2, boundary 3, level 1, 45N 315E");
  }

  @Test
  void findsAFillValueInThirtyTwoBitsAndInPackedValues() {
    refusal(
            write(
                fresh()
                    .single("hfls")
                    .attribute("hfls", "missing_value", 1e20)
                    .set("hfls", 1e20, 1, 0, 0)))
        .contains("hfls is missing", "time index 1, 75S 0E");
    refusal(
            write(
                fresh()
                    .pack("qv", 1e-6, 0)
                    .attribute("qv", "_FillValue", (short) 32767)
                    .set("qv", 32767, 0, 0, 0, 0, 0)))
        .contains("qv is missing");
    refusal(write(fresh().pack("T", 0.002, 250).map("T", x -> -32767))).contains("never written");
    refusal(write(fresh().set("lat", Double.NaN, 2))).contains("lat is NaN at index 2");
  }

  @Test
  void handsOverNothingOfAStepWithABadValue() {
    Path path = write(file.set("dissipation", Double.NaN, 1, 5, 7));
    for (long heap : new long[] {1 << 30, 50_000}) {
      try (SnapshotFiles files = SnapshotFiles.open(List.of(path), ReadOptions.NONE, heap)) {
        Reading run = new Reading();
        run.spec = plain.spec;
        assertThatThrownBy(() -> files.publish(1, run, 1))
            .hasMessageContaining("dissipation is NaN");
        assertThat(run.fields).isEmpty();
        files.publish(2, run, 70);
        assertThat(run.fields.get("70/4/T")).isEqualTo(plain.fields.get("2/4/T"));
      }
    }
  }

  @Test
  void takesSlightlyNegativeHumidity() {
    assertThat(read(file.set("qv", -9e-4, 0, 0, 0, 0, 0)).fields.get("0/0/qv")[0]).isEqualTo(-9e-4);
  }

  @Test
  void refusesPressureThatDoesNotIncreaseDownward() {
    refusal(write(fresh().set("bk", 0.9, 2)))
        .contains("ak and bk", "does not increase downward", "layer 2");
    refusal(write(fresh().set("ps", 22_000, 1, 4, 3, 2)))
        .contains(
            "ps is 22000 Pa at time index 1, boundary 4, 15N 90E", "does not increase downward");
  }

  @Test
  void needsWindsOnlyBesideTheCore() {
    for (double placeholder : new double[] {Double.NaN, 0}) {
      IntStream.range(0, 3 * 192)
          .forEach(n -> file.set("u", placeholder, n / 192, 1, n / 48 % 4, n / 8 % 6, n % 8));
      Reading reading = read(file);
      assertThat(reading.spec.kineticEnergy()).isFalse();
      assertThat(reading.fields).doesNotContainKey("0/1/u").containsKeys("0/3/u", "0/4/omega");
    }
    refusal(write(fresh().set("u", Double.NaN, 0, 1, 0, 0, 0))).contains("u is NaN");
    assertThat(read(fresh().map("v", x -> 0)).spec.kineticEnergy()).isTrue();
  }

  @Test
  void statesTheTrueErrorOfNarrowStorage() {
    assertThat(read(fresh().single("u", "v", "omega", "zs", "pr")).spec.toleranceWidened())
        .isFalse();
    for (Reading narrow :
        List.of(
            read(fresh().single("T", "qv", "ps", "rad")),
            read(
                fresh()
                    .convert("ps", 0.01, "hPa")
                    .convert("qv", 1000, "g/kg")
                    .map("T", t -> t - 273.15)
                    .attribute("T", "units", "degC")
                    .single("T", "qv", "ps", "rad")),
            read(
                fresh()
                    .pack("T", 0.002, 250)
                    .pack("qv", 1e-6, 0)
                    .pack("ps", 0.5, 87_000)
                    .pack("rad", 0.01, 0)))) {
      Rounding stated = narrow.spec.thresholds().rounding();
      assertThat(narrow.spec.toleranceWidened()).isTrue();
      assertThat(narrow.distance(plain, "T"))
          .isBetween(stated.temperature() / 4, stated.temperature());
      assertThat(narrow.distance(plain, "qv")).isBetween(stated.humidity() / 4, stated.humidity());
      assertThat(narrow.distance(plain, "ps"))
          .isBetween(stated.surfacePressure() / 4, stated.surfacePressure());
      assertThat(narrow.distance(plain, "rad")).isBetween(stated.flux() / 32, stated.flux());
    }
  }

  @Test
  void saysWhyAHistoryFileCannotCloseABudget() {
    file.slice("boundary", 0);
    refusal(write(file)).contains("ordinary history file", "docs/coupling.md");
    refusal(
            write(
                file.global("schemes", null).global("time_step_seconds", null).remove("ak", "bk")))
        .contains("ordinary history file", "docs/coupling.md");
  }
}
