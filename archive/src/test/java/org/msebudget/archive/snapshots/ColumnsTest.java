package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.archive.netcdf.OpenFiles;
import org.msebudget.archive.snapshots.layout.FileLayout;
import org.msebudget.archive.snapshots.layout.Notes;
import org.msebudget.archive.snapshots.layout.RunGrid;
import org.msebudget.archive.snapshots.testing.MeshCase;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.option.Settings;

/** Snapshots on meshes, with the model's own areas, and with layers given by their thickness. */
class ColumnsTest extends WithPlainCase {
  private static final String STATE = "time boundary lev lat lon";
  private static final Geometry GEOMETRY = MeshCase.MESH.geometry();
  private static final double RADIUS = PlainCase.CONSTANTS.radius();

  private static TestFile unplaced() {
    return fresh().flatten("lat", "lon", "ncol");
  }

  private static Reading assertPlainValues(Reading reading) {
    assertThat(reading.fields).containsOnlyKeys(plain.fields.keySet());
    plain.fields.forEach(
        (key, values) -> assertThat(reading.fields.get(key)).as(key).isEqualTo(values));
    return reading;
  }

  @Test
  void readsAMeshFromItsBoundsInAnyOrderOfDimensions() {
    Reading reading = assertPlainValues(read(MeshCase.bounds(unplaced())));
    assertThat(reading.spec.grid()).isEqualTo(GEOMETRY.grid());
    assertThat(reading.notes).isEmpty();
    read(MeshCase.bounds(unplaced()).order(List.of("time", "ncol", "boundary", "lev"))).is(reading);
    Reading.of(
            List.of(
                write(MeshCase.centres(unplaced()).remove("T")),
                write(
                    MeshCase.bounds(unplaced())
                        .keep("T", "time", "lat", "lon", "lat_bnds", "lon_bnds"))))
        .is(reading);
  }

  @Test
  void takesTheMeshFromAnotherFileOrFromItsCentres() {
    String mesh = "mesh=" + write(MeshCase.scrip());
    for (TestFile snapshots :
        List.of(unplaced(), MeshCase.centres(unplaced()), fresh().remove("lat", "lon"))) {
      assertThat(assertPlainValues(read(snapshots, mesh)).spec.grid()).isEqualTo(GEOMETRY.grid());
    }
    assertThat(assertPlainValues(read(MeshCase.centres(unplaced()))).spec.grid())
        .isEqualTo(MeshCase.MESH.fromCentres().grid());
    refusal(write(unplaced())).contains("--mesh");
  }

  @Test
  void refusesAMeshThatIsNotTheSnapshots() {
    String mesh = "mesh=" + write(MeshCase.scrip());
    refusal(write(MeshCase.centres(unplaced()).reverse("ncol")), mesh)
        .contains("column 0", "in the same order");
    refusal(write(unplaced().select("ncol", 0, 1, 2)), mesh)
        .contains("T(", "not on the 48 columns");
    refusal(write(unplaced().set("T", Double.NaN, 1, 2, 3, 17)), mesh)
        .contains("level 3, column 17, " + GEOMETRY.cells().place(17));
  }

  private static TestFile curvilinear(double tilt) {
    return fresh()
        .put(
            "geolat",
            "lat lon",
            "degrees_north",
            at -> -75 + 30 * at[0] + tilt * Math.sin(at[1] * Math.PI / 4))
        .put("geolon", "lat lon", "degrees_east", at -> 45 * at[1]);
  }

  @Test
  void believesEachColumnsOwnPlaceOverAxesThatDiffer() {
    read(curvilinear(0)).is(plain);
    Reading tilted =
        assertPlainValues(read(curvilinear(5).attribute("lat", "standard_name", "grid_latitude")));
    assertThat(tilted.spec.grid().domain()).isInstanceOf(Mesh.class);
    assertThat(tilted.notes).contains("taken as eastward and northward");
    Path alongGrid = write(curvilinear(5).attribute("u", "standard_name", "x_wind"));
    refusal(alongGrid).contains("rotate them first");
    assertThat(Reading.of(alongGrid, "gradients=off").spec.kineticEnergy()).isTrue();
  }

  @Test
  void aMeshTakesTheModelsAreas() {
    double[] areas =
        IntStream.range(0, 48)
            .mapToDouble(
                n -> GEOMETRY.cells().steradians(n) * RADIUS * RADIUS * (n % 2 == 0 ? 1.01 : 0.99))
            .toArray();
    TestFile own =
        MeshCase.bounds(unplaced())
            .put("cells", "ncol", "m2", at -> areas[at[0]])
            .attribute("T", "cell_measures", "area: cells");
    assertThat(read(own).spec.grid()).isEqualTo(GEOMETRY.withAreas(areas, RADIUS).grid());
    Path doubled = write(own.map("cells", a -> 2 * a));
    refusal(doubled).contains("variable cells", "add up to 2 times", "--var area=none");
    assertThat(Reading.of(doubled, "var.area=none").spec.grid()).isEqualTo(GEOMETRY.grid());
  }

  @Test
  void latitudesAndLongitudesTakeThemOnlyOnRequest() {
    // The nodes and weights of six-point Gauss-Legendre quadrature.
    double[] nodes = {0.932469514203152, 0.661209386466265, 0.238619186083197};
    double[] weights = {0.171324492379170, 0.360761573048139, 0.467913934572691};
    file.put(
            "lat",
            "lat",
            "degrees_north",
            at -> Math.toDegrees(Math.asin(at[0] < 3 ? -nodes[at[0]] : nodes[5 - at[0]])))
        .put("gw", "lat", null, at -> weights[Math.min(at[0], 5 - at[0])])
        .put(
            "cell",
            "lat lon",
            "km2",
            at -> file.get("gw", at[0]) * Math.PI / 4 * RADIUS * RADIUS / 1e6);
    Path path = write(file.reverse("lat"));
    Reading unasked = Reading.of(path);
    assertThat(unasked.spec.grid().digest()).isEmpty();
    assertThat(unasked.notes).contains("--var area=gw");
    for (String name : List.of("gw", "cell", "gaussian")) {
      assertThat(Reading.of(path, "var.area=" + name).spec.grid().digest()).isPresent();
      try (OpenFiles files = new OpenFiles()) {
        RunGrid cells =
            new FileLayout(
                    List.of(files.open(path)),
                    Settings.ofFiles().withFlags(Map.of("var.area", name)),
                    new Notes())
                .grid();
        IntStream.range(0, 48)
            .forEach(
                n ->
                    assertThat(cells.share(n))
                        .as(name)
                        .isCloseTo(weights[Math.min(n / 8, 5 - n / 8)] / 16, within(1e-13)));
      }
    }
    refusal(List.of(write(fresh())), "var.area=gaussian")
        .contains("not one of those of a Gaussian grid");
  }

  /** The same layers by their thickness, where a mountain hides the lowest in one column. */
  private TestFile withThickness() {
    TestFile hybrid = fresh();
    file.put(
            "dp",
            STATE,
            "Pa",
            at ->
                hybrid.get("ak", at[2] + 1)
                    - hybrid.get("ak", at[2])
                    + (hybrid.get("bk", at[2] + 1) - hybrid.get("bk", at[2]))
                        * hybrid.get("ps", at[0], at[1], at[3], at[4]))
        .put("ptop", "", "hPa", at -> 1);
    for (int n = 0; n < 15; n++) {
      int time = n / 5;
      int boundary = n % 5;
      file.set(
          "ps",
          file.get("ps", time, boundary, 3, 2) - file.get("dp", time, boundary, 3, 3, 2),
          time,
          boundary,
          3,
          2);
      Map.of("dp", 0.0, "T", 0.0, "qv", Double.NaN, "u", 1e20)
          .forEach((name, value) -> file.set(name, value, time, boundary, 3, 3, 2));
    }
    return file;
  }

  @Test
  void takesLayersByTheirThicknessAndIgnoresWhatIsUnderTheGround() {
    Reading reading = read(withThickness());
    assertThat(reading.spec.levels()).isEqualTo(Levels.ofThickness(4, 100));
    int buried = 3 * 48 + 3 * 8 + 2;
    assertThat(reading.fields.get("1/2/dp")[buried - 1]).isEqualTo(file.get("dp", 1, 2, 3, 3, 1));
    assertThat(reading.fields.get("1/2/qv")[buried]).isZero();
    file.remove("ak", "bk", "ptop").rename("dp=PDEL");
    refusal(write(file)).contains("PDEL", "no ptop");
    read(file, "ptop=100").is(reading);
    read(file.global("ptop", 100.0)
            .put("lev", "lev", "hPa", at -> 100 + 250 * at[0])
            .reverse("lev"))
        .is(reading);
    refusal(write(file.set("qv", Double.NaN, 0, 0, 1, 3, 2))).contains("qv is NaN");
  }

  @Test
  void keepsToAkAndBkBesideADiagnosticThickness() {
    TestFile both = fresh().put("DELP", STATE, "Pa", at -> 25_000);
    read(both).is(plain);
    refusal(write(both), "var.dp=DELP").contains("DELP adds up to 100000 Pa");
  }

  @Test
  void namesTheColumnWhoseLayersDoNotAddUp() {
    withThickness().set("dp", file.get("dp", 2, 1, 0, 4, 7) + 30, 2, 1, 0, 4, 7);
    refusal(write(file))
        .contains("dp adds up to", "time index 2, boundary 1, 45N 315E", "30 Pa from ps - ptop");
  }

  @Test
  void needsNoWindsWithoutGradients() {
    Path still = write(file.remove("u", "v"));
    refusal(still).contains("--no-gradients");
    Reading reading = Reading.of(still, "gradients=off");
    assertThat(reading.fields).containsKey("0/3/T").doesNotContainKeys("0/3/u", "0/3/omega");
    assertThat(reading.spec.kineticEnergy()).isFalse();
    refusal(still, "gradients=off", "leak_energy=total").contains("no variable for u, v");
  }

  @Test
  void readsAMaskOnAMesh() {
    TestFile mask =
        MeshCase.bounds(new TestFile())
            .put("basin", "ncol", "%", at -> at[0] == 7 ? 50 : Double.NaN);
    double[] expected = new double[48];
    expected[7] = 0.5;
    assertThat(MaskFile.read(write(mask), null, GEOMETRY.grid(), GEOMETRY.cells()))
        .isEqualTo(expected);
    assertThat(
            MaskFile.read(
                write(mask.copy().keep("basin")), null, GEOMETRY.grid(), GEOMETRY.cells()))
        .isEqualTo(expected);
    assertThatThrownBy(
            () ->
                MaskFile.read(write(mask.reverse("ncol")), null, GEOMETRY.grid(), GEOMETRY.cells()))
        .hasMessageContaining("same order");
  }
}
