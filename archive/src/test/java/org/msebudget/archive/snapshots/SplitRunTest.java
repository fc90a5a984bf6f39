package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;

class SplitRunTest extends WithPlainCase {
  private static final String[] STATE = {"T", "qv", "qi", "ql", "u", "v", "omega", "ps"};

  @Test
  void joinsTimesInAnyOrderWithTheirOwnUnits() {
    Path late =
        write(
            fresh()
                .select("time", 2)
                .map("time", t -> 0)
                .attribute("time", "units", "days since 2002-01-01"));
    Path early = write(fresh().select("time", 1, 0).reverse("lat"));
    Reading.of(List.of(late, early)).is(plain);
    Reading.of(List.of(early, late, early)).is(plain);
    Reading.of(List.of(early, write(fresh().slice("time", 2)))).is(plain);
  }

  @Test
  void readsMoreFilesThanItKeepsOpen() {
    TestFile run = PlainCase.of(70);
    Reading.of(IntStream.range(0, 70).mapToObj(n -> write(run.copy().select("time", n))).toList())
        .is(read(run));
  }

  @Test
  void takesATimeTwiceOnlyWithTheSameValues() {
    Path first = write(fresh().select("time", 0, 1));
    Reading.of(List.of(first, write(fresh().select("time", 1, 2)))).is(plain);
    Path other = write(fresh().set("qv", 0.002, 1, 2, 3, 4, 5).select("time", 1, 2));
    refusal(List.of(first, other))
        .contains(first.toString(), other.toString(), "qv is 0.002", "given twice");
  }

  @Test
  void refusesFilesOfAnotherRun() {
    Path first = write(fresh().select("time", 0));
    refusal(List.of(first, write(fresh().global("gravity", 9.8)))).contains("gravity", "'9.8'");
    refusal(List.of(first, write(fresh().map("lat", x -> x + 1)))).contains("but the run's is");
    refusal(List.of(first, write(fresh().set("ak", 11_000, 1)))).contains("other levels");
    refusal(List.of(first, write(fresh().set("zs", 5, 0, 0)))).contains("zs must be the same");
    refusal(List.of(first, write(fresh().attribute("time", "calendar", "julian"))))
        .contains("calendar");
    refusal(List.of(first, write(fresh().remove("rad")))).contains("no file has rad");
  }

  @Test
  void leavesHolesInTimeAsMissingSteps() {
    Reading holed = read(PlainCase.of(6).select("time", 0, 1, 5));
    assertThat(holed.steps).containsExactly(0, 1, 5);
    assertThat(holed.notes).contains("lack 3 of 6 steps, the first at 2002-01-01 00:00:00");
    assertThat(read(PlainCase.of(7).select("time", 0, 3, 6)).notes)
        .contains("one step in 3", "gap is not checked");
  }

  @Test
  void refusesTimesThatAreNotSteps() {
    refusal(write(fresh().set("time", 84_700, 1)))
        .contains("time index 1", "not a whole number of steps");
    refusal(write(fresh().global("time_step_seconds", 3600.0)))
        .contains("is time_step_seconds right?");
    refusal(write(fresh().attribute("time", "units", "months since 2000-01-01")))
        .contains("--units 'time=");
    refusal(write(fresh().attribute("time", "units", "seconds since 0000-01-01")))
        .contains("year from 1");
    refusal(write(fresh().map("time", t -> t + 1e10).single("time"))).contains("too coarse");
    refusal(write(fresh().set("time", 1e300, 2))).contains("beyond any calendar");
    refusal(write(fresh().select("time"))).contains("has 0 times");
  }

  @ParameterizedTest
  @CsvSource({"days since 2001-01-01, 86400, 364", "Hours since 2001-12-30T00:00:00Z, 3600, 24"})
  void findsTheStepsInTimesOfThirtyTwoBits(String units, double seconds, double offset) {
    read(file.map("time", t -> offset + t / seconds)
            .attribute("time", "units", units)
            .single("time"))
        .is(plain);
  }

  @Test
  void startsAStepAtItsLowerBound() {
    file.dimension("nbnd", 2)
        .put("time_bnds", "time nbnd", null, at -> 82_800 + 1800 * (at[0] + at[1]));
    read(file.map("time", t -> t + 1800).attribute("time", "bounds", "time_bnds")).is(plain);
  }

  @Test
  void readsCdosAbsoluteTimes() {
    read(file.map("time", t -> t < 86_400 ? 2001_12_31 + t / 86_400 : 2002_01_01)
            .attribute("time", "units", "day as %Y%m%d.%f"))
        .is(plain);
  }

  private List<Path> fileForEachBoundary(BiFunction<TestFile, Integer, TestFile> cut) {
    List<Path> paths = new ArrayList<>();
    for (int b = 0; b < 5; b++) {
      paths.add(cut.apply(fresh(), b).write(folder.resolve("y1_" + "edcba".charAt(b) + ".nc")));
    }
    return paths;
  }

  @Test
  void readsAFileForEachBoundary() {
    Reading.of(
            fileForEachBoundary(
                (f, b) -> f.put("boundary", "boundary", null, at -> at[0]).select("boundary", b)))
        .is(plain);
    Reading.of(
            fileForEachBoundary(
                (f, b) -> f.put("boundary", "boundary", null, at -> at[0]).slice("boundary", b)))
        .is(plain);
    Reading.of(
            fileForEachBoundary(
                (f, b) -> f.slice("boundary", b).global("boundary", b == 2 ? "after cloud" : b)))
        .is(plain);

    List<Path> unmarked = fileForEachBoundary((f, b) -> f.select("boundary", b));
    refusal(unmarked).contains("--boundaries");
    refusal(unmarked, "boundaries=e,d,c").contains("needs 5 different words");
    refusal(unmarked.subList(0, 4), "boundaries=e,d,c,b,a")
        .contains("no file has T at boundary 4 (after dynamics)");
    Reading.of(unmarked, "boundaries=e,d,c,b,a").is(plain);
  }

  @Test
  void readsAFileForEachVariable() {
    List<Path> paths = new ArrayList<>();
    for (String name :
        "T qv qi ql u v omega ps hfls hfss rad pr prsn dissipation zs sftlf".split(" ", -1)) {
      paths.add(write(fresh().keep(name, "time", "lat", "lon")));
    }
    paths.add(write(fresh().keep("ak", "bk")));
    Reading.of(paths).is(plain);
  }

  private TestFile variableForEachBoundary(String suffixes) {
    file.remove(STATE);
    String[] ends = suffixes.split(" ", -1);
    for (int b = 0; b < 5; b++) {
      TestFile one =
          fresh()
              .attribute("T", "standard_name", "air_temperature")
              .keep(STATE)
              .slice("boundary", b);
      for (String name : STATE) {
        one.rename(name + "=" + name + ends[b]);
      }
      file.merge(one);
    }
    return file;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_0 _1 _2 _3 _4",
        "0 1 2 3 4",
        "_b0 _b1 _b2 _b3 _b4",
        "_start _turbulence _after_cloud _RADIATION _dynamics"
      })
  void readsAVariableForEachBoundary(String suffixes) {
    read(variableForEachBoundary(suffixes)).is(plain);
    assertThat(read(file.remove("u" + suffixes.split(" ", -1)[1])).spec.kineticEnergy()).isFalse();
  }

  @Test
  void takesTheUsersMarksForVariables() {
    Path path = write(variableForEachBoundary("_1 _2 _3 _4 _5"));
    refusal(path).contains("--boundaries");
    Reading.of(path, "boundaries=1,2,3,4,5").is(plain);
    Reading shared = Reading.of(path, "boundaries=1,2,3,4,5", "var.ps=ps_1,ps_1,ps_1,ps_1,ps_5");
    shared.is(plain);
  }

  @Test
  void takesWhatJoiningFilesHasRepeatedOnlyIfItIsTheSame() {
    TestFile source = fresh();
    file.put("zs", "time lat lon", "m", at -> source.get("zs", at[1], at[2]))
        .put("ak", "time ilev", "Pa", at -> source.get("ak", at[1]))
        .put("rad", "time boundary lat lon", "W m-2", at -> source.get("rad", at[0], at[2], at[3]))
        .put("boundary", "boundary", null, at -> at[0] + 1);
    read(file).is(plain);
    refusal(write(file.set("zs", 7, 2, 0, 0))).contains("time index 2", "same throughout");
    refusal(write(file.set("rad", 0, 0, 1, 0, 0))).contains("rad cannot differ between boundaries");
  }
}
