package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.core.time.ModelCalendar;

/** The forms in which models and tools write the same run. */
class OtherModelsTest extends WithPlainCase {
  private static final double FIRST = 82_800;

  /** Stamps each step with its end, and gives it bounds on these dimensions. */
  private static TestFile bounded(String dimensions) {
    List<String> order = List.of(dimensions.split(" ", -1));
    return fresh()
        .dimension("nbnd", 2)
        .map("time", t -> t + 1800)
        .attribute("time", "bounds", "time_bnds")
        .put(
            "time_bnds",
            dimensions,
            null,
            at -> FIRST + 1800 * (at[order.indexOf("time")] + at[order.indexOf("nbnd")]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"boundary time nbnd", "time boundary nbnd", "nbnd time"})
  void findsTimeBoundsOnAnyDimensions(String dimensions) {
    read(bounded(dimensions)).is(plain);
  }

  @Test
  void refusesTimeBoundsThatDifferBetweenBoundaries() {
    refusal(write(bounded("boundary time nbnd").set("time_bnds", 0, 3, 1, 0)))
        .contains("time_bnds", "must vary only along time and nbnd");
  }

  @Test
  void leavesOutTheRecordOfZeroLengthThatCamStartsWith() {
    TestFile cam =
        bounded("time nbnd")
            .select("time", 2, 0, 1, 2)
            .set("time", FIRST, 0)
            .set("time_bnds", FIRST, 0, 0)
            .set("time_bnds", FIRST, 0, 1);
    assertThat(read(cam).is(plain).notes).contains("zero length");
    Reading.of(List.of(write(cam.copy().select("time", 0)), write(cam.select("time", 1, 2, 3))))
        .is(plain);
  }

  @Test
  void joinsInstantsAtTheEndsOfStepsToMeansOverThem() {
    String[] states = {"T", "qv", "qi", "ql", "u", "v", "omega", "ps"};
    Path means = write(bounded("time nbnd").map("time", t -> t - 900).remove(states));
    file.remove("hfls", "hfss", "rad", "pr", "prsn", "dissipation");
    assertThat(Reading.of(List.of(means, write(file))).is(plain).notes)
        .doesNotContain("bear the ends");
    assertThat(Reading.of(List.of(means, write(file.map("time", t -> t + 1800)))).is(plain).notes)
        .contains("bear the ends of the steps");
  }

  @Test
  void knowsTheCalendarsOfFms() {
    file.attribute("time", "units", "seconds since 0001-01-01").attribute("time", "calendar", null);
    assertThat(
            read(file.attribute("time", "calendar_type", "THIRTY_DAY_MONTHS"))
                .spec
                .timeline()
                .calendar())
        .isEqualTo(ModelCalendar.DAY_360);
    Path none =
        write(
            file.attribute("time", "calendar", "NO_CALENDAR")
                .attribute("time", "units", "seconds since 0000-00-00 00:00:00")
                .map("time", t -> t + 30 * 86_400));
    assertThat(Reading.of(none).spec.timeline().format(0)).isEqualTo("0001-02-01 23:00:00");
    assertThat(Reading.of(none).notes).contains("no calendar", "taken as 0001-01-01");
    assertThat(Reading.of(none, "calendar=noleap").spec.timeline().format(0))
        .isEqualTo("0001-01-31 23:00:00");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"2001-12-31 00:00:00 0:00", "2001-12-30 18:00:00 -6:00", "2001-12-31T05:30+05:30"})
  void takesTimesToUtc(String origin) {
    read(file.attribute("time", "units", "seconds since " + origin)).is(plain);
  }

  @Test
  void leavesOutALongitudeThatRepeatsTheFirst() {
    read(file.select("lon", 0, 1, 2, 3, 4, 5, 6, 7, 0).set("lon", 360, 8)).is(plain);
    refusal(write(file.set("rad", 5, 1, 2, 8)))
        .contains("rad has other values at its last longitude");
  }

  @Test
  void knowsTheNamesOfGfdlAndTheUfs() {
    read(fresh().rename("T=temp qv=sphum u=ucomp v=vcomp zs=zsurf sftlf=land_mask pr=precip ak=pk"))
        .is(plain);
    read(fresh()
            .rename("T=tmp qv=spfh u=ugrd v=vgrd ps=pressfc zs=hgtsfc hfls=lhtfl hfss=shtfl")
            .remove("ak", "bk")
            .global("ak", IntStream.range(0, 5).mapToObj(n -> file.get("ak", n)).toList())
            .global("bk", IntStream.range(0, 5).mapToObj(n -> file.get("bk", n)).toList()))
        .is(plain);
  }

  @Test
  void takesTheLogarithmOfSurfacePressure() {
    file.map("ps", Math::log).attribute("ps", "units", "Numeric").rename("ps=lnsp");
    read(file).isNear(plain, 1e-14);
    Reading narrow = read(file.single("lnsp"));
    double stated = narrow.spec.thresholds().rounding().surfacePressure();
    assertThat(narrow.distance(plain, "ps")).isBetween(stated / 4, stated);
  }

  @Test
  void readsBoundsOfLayersWhoseDimensionsAreExchanged() {
    TestFile source = fresh();
    file.remove("ak", "bk").dimension("bnds", 2);
    for (boolean valuesToo : new boolean[] {true, false}) {
      ToDoubleFunction<int[]> index =
          at -> valuesToo ? at[0] + at[1] : (4 * at[0] + at[1] + 1) >> 1;
      read(file.put(
                  "ap_bnds",
                  "bnds lev",
                  "Pa",
                  at -> source.get("ak", (int) index.applyAsDouble(at)))
              .put(
                  "b_bnds", "bnds lev", "1", at -> source.get("bk", (int) index.applyAsDouble(at))))
          .is(plain);
    }
  }

  @Test
  void takesSharesOfP0ThatCdoCallsPascals() {
    read(file.convert("ak", 1e-5, "Pa")
            .put("p0", "", "Pa", at -> 1e5)
            .attribute("bk", "formula_terms", "a: ak b: bk p0: p0 ps: ps"))
        .isNear(plain, 1e-14);
  }

  @Test
  void listsAllThatIsMissingWithTheLikelyVariables() {
    file.rename("T=warmth u=w1 v=w2 zs=height_of_ground")
        .attribute("w1", "long_name", "zonal wind")
        .attribute("w2", "long_name", "meridional wind")
        .remove("ps", "ak");
    refusal(write(file))
        .contains(
            "no variable for T, u, v, ps, zs",
            "--var T=NAME for air_temperature, likely warmth.",
            "eastward_wind, likely w1 or w2",
            "northward_wind, likely w2 or w1",
            "likely height_of_ground",
            "otherwise found as ps, sp",
            "--var ak=NAME");
  }
}
