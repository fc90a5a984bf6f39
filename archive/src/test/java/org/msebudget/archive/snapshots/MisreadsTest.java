package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.archive.snapshots.testing.TestFile;

/** Files that are sound NetCDF, and would give a wrong budget if they were taken as they look. */
class MisreadsTest extends WithPlainCase {
  private static final double[] MIDDLES_HPA = {85.5, 335, 655, 905};

  private static TestFile labelled(double... hectopascals) {
    return fresh().put("lev", "lev", "hPa", at -> hectopascals[at[0]]);
  }

  @Test
  void refusesPressureLevelsButNotLayersThatPressuresLabel() {
    refusal(write(labelled(100, 250, 500, 850))).contains("T(", "on pressure levels");
    refusal(write(labelled(101, 251, 501, 851).attribute("lev", "standard_name", "air_pressure")))
        .contains("on pressure levels");
    refusal(write(labelled(100, 250, 500, 850).select("lev", 1, 2))).contains("on pressure levels");
    refusal(write(labelled(100, 250, 500, 850).rename("lev=plev").remove("ak", "bk")))
        .contains("on pressure levels");
    read(labelled(MIDDLES_HPA).attribute("lev", "standard_name", "air_pressure")).is(plain);
    assertThat(read(labelled(100, 400, 700, 900)).is(plain).notes).contains("on pressure levels");
    read(labelled(41.7, 312.2, 644.1, 901.3)).is(plain);
    read(labelled(100, 250, 500, 850), "var.lev=lev").is(plain);
  }

  @Test
  void refusesHeightsThatLackTheirInterfacesOrDensity() {
    for (TestFile heights :
        List.of(
            fresh().remove("ak", "bk").put("lev", "lev", "m", at -> 900 * at[0]),
            fresh().remove("ak", "bk", "T", "ps").rename("lev=nVertLevels"),
            fresh().remove("ak", "bk").rename("lev=height"),
            fresh()
                .put("lev", "lev", "m", at -> 900 * at[0])
                .attribute("lev", "standard_name", "atmosphere_hybrid_height_coordinate")
                .attribute("lev", "formula_terms", "a: lev b: bk orog: zs"))) {
      refusal(write(heights)).contains("is a height", "--var zi=NAME --var rho=NAME");
    }
  }

  @Test
  void takesAValueOutsideItsValidRangeAsMissing() {
    refusal(
            write(
                fresh()
                    .attribute("hfls", "valid_range", List.of(-500.0, 900.0))
                    .set("hfls", -999, 1, 0, 0)))
        .contains("hfls is missing", "valid_range", "time index 1, 75S 0E");
    refusal(write(fresh().attribute("T", "valid_max", 330.0).set("T", 331, 0, 0, 0, 0, 0)))
        .contains("T is missing");
    refusal(write(fresh().attribute("u", "valid_min", -90.0).set("u", -99, 0, 3, 0, 0, 0)))
        .contains("u is missing");
    read(fresh()
            .attribute("T", "valid_range", List.of(100.0, 350.0))
            .attribute("lon", "valid_range", List.of(-180.0, 180.0)))
        .is(plain);
  }

  @Test
  void takesAPackedRangeInTheTypeThatItHas() {
    for (double scale : new double[] {0.002, -0.002}) {
      TestFile packed = fresh().pack("T", scale, 250);
      read(packed.copy().attribute("T", "valid_range", List.of(150f, 350f))).isNear(plain, 1e-5);
      packed.attribute("T", "valid_range", List.of((short) -30_000, (short) 30_000));
      read(packed).isNear(plain, 1e-5);
      refusal(write(packed.set("T", 32_000, 0, 0, 0, 0, 0))).contains("T is missing");
    }
  }

  @Test
  void refusesRotatedCoordinates() {
    refusal(
            write(
                fresh()
                    .attribute("lat", "units", "degrees")
                    .attribute("lat", "standard_name", "grid_latitude")))
        .contains("rotated pole");
    refusal(
            write(
                fresh()
                    .put("crs", "", null, at -> 0)
                    .attribute("crs", "grid_mapping_name", "rotated_latitude_longitude")
                    .attribute("T", "grid_mapping", "crs")))
        .contains("rotated pole");
  }

  @Test
  void saysWhatAVariableCallsItself() {
    assertThat(read(fresh().attribute("qv", "long_name", "Water vapor mixing ratio")).notes)
        .contains("long_name calls it a mixing ratio");
    for (String methods : List.of("time: mean", "area: time: mean", "lev: point time: maximum")) {
      assertThat(read(fresh().attribute("T", "cell_methods", methods)).notes)
          .contains("time means are not snapshots");
    }
    assertThat(
            read(fresh()
                    .attribute("T", "cell_methods", "area: mean time: point")
                    .attribute("pr", "cell_methods", "time: mean"))
                .notes)
        .isEmpty();
  }

  @Test
  void noticesTotalsSinceTheStartOfTheRun() {
    TestFile each = fresh().convert("pr", 1800, "kg m-2");
    assertThat(read(each, "accumulated=true").notes).isEmpty();
    file.put(
        "pr",
        "time lat lon",
        "kg m-2",
        at ->
            IntStream.rangeClosed(0, at[0])
                .mapToDouble(n -> each.get("pr", n, at[1], at[2]))
                .sum());
    assertThat(read(file, "accumulated=true").notes)
        .contains("totals in pr grow from step to step");
    refusal(write(file.map("pr", x -> x + 900)), "accumulated=true")
        .contains("since the run began");
  }

  @ParameterizedTest
  @CsvSource({
    "QuantizeGranularBitRoundNumberOfSignificantDigits, 5, 0.005",
    "_QuantizeBitGroomNumberOfSignificantDigits, 5, 0.005",
    "number_of_significant_digits, 4, 0.05",
    "quantization_nsd, 6, 0.0005",
    "QuantizeBitRoundNumberOfSignificantBits, 15, 0.00390625",
    "quantization_nsb, 16, 0.001953125"
  })
  void widensTheToleranceForQuantizedValues(String attribute, int kept, double error) {
    assertThat(
            read(file.attribute("T", attribute, kept)).spec.thresholds().rounding().temperature())
        .isCloseTo(error, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cdo -O remapcon,r4x6 a.nc b.nc",
        "cdo -remapbil,grid.txt a b",
        "ncks -O --map=map.nc a b",
        "ncremap -m map.nc a b"
      })
  void saysThatRegriddingMakesLeaks(String history) {
    assertThat(read(file.global("history", history)).notes)
        .contains("Regridding makes leaks of its own");
  }

  @Test
  void saysThatLayersMayBeCutOff() {
    assertThat(read(fresh().select("lev", 1, 2, 3).select("ilev", 1, 2, 3, 4)).notes)
        .contains("The top is at 170 hPa, so layers may be cut off");
    assertThat(read(fresh().global("history", "ncks -d lev,1, -d ilev,1, a b")).notes)
        .contains("The top is at 1 hPa");
    assertThat(read(fresh().global("history", "cdo copy remap_test.nc b.nc")).notes).isEmpty();
  }
}
