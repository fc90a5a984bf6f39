package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.Plane;

/** Files on a plane of 4 x 3 columns, with 3 layers that run upward. */
class CloudFilesTest {
  private static final String STATE = "time boundary lev y x";

  @TempDir Path folder;
  private int written;

  private final TestFile file =
      new TestFile()
          .dimension("time", 1)
          .dimension("boundary", 3)
          .dimension("lev", 3)
          .dimension("ilev", 4)
          .dimension("y", 3)
          .dimension("x", 4)
          .global("schemes", "cloud advection=core")
          .global("time_step_seconds", 10.0)
          .put("time", "time", "seconds since 2000-01-01", at -> 0)
          .put("x", "x", "km", at -> 1 + 2 * at[0])
          .put("y", "y", "km", at -> 1 + 2 * at[0])
          .put("z", "lev", "m", at -> 400 + 1000 * at[0])
          .put("zi", "ilev", "m", at -> 1000 * at[0])
          .put("rho", "lev", "kg m-3", at -> 1.1 - 0.1 * at[0])
          .put("T", STATE, "K", at -> 290.1 - 7 * at[2])
          .put("qv", STATE, "kg kg-1", at -> 0.01 - 0.003 * at[2])
          .put("u", STATE, "m s-1", at -> at[4])
          .put("v", STATE, "m s-1", at -> at[3])
          .put("w", "time boundary ilev y x", "m s-1", at -> at[2]);

  private Path write() {
    return file.write(folder.resolve("cloud" + written++ + ".nc"));
  }

  private static Plane plane(Reading reading) {
    return (Plane) reading.spec.grid().domain();
  }

  private void overAHill() {
    file.put("zi", "ilev y x", "m", at -> 1000 * at[0] + (3 - at[0]) * 10 * at[2])
        .put("rho", STATE, "kg m-3", at -> 1.1 - 0.1 * at[2]);
  }

  @Test
  void anAnelasticPlaneIsKnownByItsShapes() {
    Reading reading = Reading.of(write());
    assertThat(plane(reading).xs()).containsExactly(1000, 3000, 5000, 7000);
    assertThat(reading.spec.grid().closed()).isFalse();
    assertThat(reading.notes).contains("--periodic xy").doesNotContain("radius");
    assertThat(((AnelasticLevels) reading.spec.levels()).z()).containsExactly(2400, 1400, 400);
    assertThat(reading.fields.get("0/1/wi")).hasSize(36).startsWith(2).endsWith(0);
    assertThat(reading.fields.get("0/1/T")).endsWith(290.1);
    assertThat(Reading.of(write(), "periodic=xy").spec.grid().closed()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0, 5, SOUTHWEST", "0, 4, SOUTHWEST", "2, 4, NORTHEAST"})
  void windsOnFacesAreKnownByTheirCoordinates(double first, int faces, Plane.Winds where) {
    file.dimension("xf", faces)
        .dimension("yf", faces - 1)
        .put("xf", "xf", "km", at -> first + 2 * at[0])
        .put("yf", "yf", "km", at -> first + 2 * at[0])
        .put("u", "time boundary lev y xf", "m s-1", at -> at[4])
        .put("v", "time boundary lev yf x", "m s-1", at -> at[3]);
    Reading reading = Reading.of(write());
    assertThat(plane(reading).winds()).isEqualTo(where);
    assertThat(reading.fields.get("0/1/u")).hasSize(36).startsWith(0, 1, 2, 3, 0);
    assertThat(reading.fields.get("0/1/v")).startsWith(0, 0, 0, 0, 1).endsWith(2);
    refusal(write(), "winds=A").contains("Only u may lie on the faces");
  }

  @Test
  void aSlabNeedsNoY() {
    Reading reading = Reading.of(file.slice("y", 1).remove("y").write(folder.resolve("slab.nc")));
    assertThat(reading.spec.grid().rows()).isEqualTo(1);
    assertThat(reading.fields.get("0/1/u")).hasSize(12).startsWith(0, 1, 2, 3, 0);
  }

  @Test
  void heightsFollowTheGround() {
    overAHill();
    Reading reading = Reading.of(write());
    assertThat(reading.spec.levels()).isEqualTo(new HeightLevels(3));
    assertThat(reading.fields.get("zs")).startsWith(0, 30, 60, 90, 0);
    assertThat(reading.fields.get("0/2/dz")).startsWith(1000, 990, 980, 970);
    assertThat(reading.fields.get("0/2/z")).startsWith(2400).endsWith(400);
  }

  @Test
  void heightsThatCannotBeRightAreNamedWithTheirPlace() {
    overAHill();
    file.put("zs", "y x", "m", at -> 0);
    refusal(write()).contains("zs is 0 m at x = 3 km, y = 1 km, but the lowest zi is 30 m");
    file.remove("zs").set("zi", 300, 1, 2, 1);
    refusal(write()).contains("do not rise at x = 3 km, y = 5 km in layer 2");
    overAHill();
    file.set("rho", 1.4, 0, 0, 2, 1, 3);
    refusal(write()).contains("rho is 1.4 kg m-3 at x = 7 km, y = 3 km in layer 0", "contradicts");
    file.remove("zi");
    refusal(write(), "vertical=height").contains("--var zi=NAME");
  }

  /** The same columns as WRF writes them, with layers of 300 hPa. */
  private void asWrf() {
    file.remove("x", "y", "z", "zi", "rho", "w")
        .global("DX", 2000.0)
        .global("DY", 2000.0)
        .global("MAP_PROJ", 0)
        .dimension("west_east_stag", 5)
        .dimension("south_north_stag", 4)
        .put("u", "time boundary lev y west_east_stag", "m s-1", at -> at[4])
        .put("v", "time boundary lev south_north_stag x", "m s-1", at -> at[3])
        .put("T", STATE, "K", at -> 10.1 * at[2])
        .attribute("T", "description", "perturbation potential temperature theta-t0")
        .put("P", STATE, "Pa", at -> -100)
        .put("PB", STATE, "Pa", at -> 85_100 - 30_000 * at[2])
        .put("dp", STATE, "Pa", at -> 30_000)
        .put("ps", "time boundary y x", "Pa", at -> 1e5)
        .put("HGT", "y x", "m", at -> 0)
        .global("ptop", 1e4)
        .global("rd", 250.0)
        .global("cp", 1000.0)
        .attribute("qv", "description", "Water vapor mixing ratio")
        .rename("lev=bottom_top y=south_north x=west_east qv=QVAPOR");
  }

  private Reading readWrf(String... more) {
    return Reading.of(
        write(),
        Stream.concat(
                Stream.of("theta=1000 hPa", "theta_offset=300", "var.p=P+PB"), Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void wrfsPotentialTemperatureIsRefusedWithAdviceThatWorks() {
    asWrf();
    refusal(write())
        .contains("potential temperature", "--theta '1000 hPa'", "--theta-offset 300 --var p=P+PB");
    Reading reading = readWrf();
    assertThat(reading.fields.get("0/0/T"))
        .startsWith(new double[] {320.2 * Math.pow(0.25, 0.25)}, within(1e-10))
        .endsWith(new double[] {300 * Math.pow(0.85, 0.25)}, within(1e-10));
    assertThat(plane(reading).winds()).isEqualTo(Plane.Winds.SOUTHWEST);
    assertThat(reading.notes).contains("QVAPOR is read as specific humidity");
    refusal(write(), "theta=1000 hPa", "theta_offset=300").contains("add its base");
  }

  @Test
  void wrfsWindsOnAProjectionAreAveragedAndTurned() {
    asWrf();
    file.global("MAP_PROJ", 1)
        .put("XLAT", "south_north west_east", "degree_north", at -> 40 + at[0] + 0.1 * at[1])
        .put("XLONG", "south_north west_east", "degree_east", at -> 10 + at[1] - 0.1 * at[0]);
    assertThatThrownBy(this::readWrf).hasMessageContaining("--var sinalpha=NAME");
    file.put("SINALPHA", "south_north west_east", null, at -> 0.6)
        .put("COSALPHA", "south_north west_east", null, at -> 0.8);
    Reading reading = readWrf();
    assertThat(reading.fields.get("0/1/u")[6]).isEqualTo(2.5 * 0.8 - 1.5 * 0.6);
    assertThat(reading.fields.get("0/1/v")[6]).isEqualTo(1.5 * 0.8 + 2.5 * 0.6);
  }
}
