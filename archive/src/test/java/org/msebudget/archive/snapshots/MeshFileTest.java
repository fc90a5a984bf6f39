package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.archive.snapshots.testing.MeshCase;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.testing.Outside;

class MeshFileTest {
  private static final double SPHERE = 4 * Math.PI;

  @TempDir Path folder;

  private MeshFile read(TestFile file) {
    return MeshFile.read(file.write(folder.resolve("mesh.nc")));
  }

  private static void assertSameCells(Cells actual, Cells expected) {
    assertThat(actual.size()).isEqualTo(expected.size());
    for (int n = 0; n < expected.size(); n++) {
      assertThat(actual.lat(n)).isCloseTo(expected.lat(n), within(1e-9));
      assertThat(Math.IEEEremainder(actual.lon(n) - expected.lon(n), 360))
          .isCloseTo(0, within(1e-9));
      assertThat(actual.steradians(n)).isCloseTo(expected.steradians(n), within(1e-12));
    }
  }

  @Test
  void readsTheSameCellsFromEachForm() {
    TestFile radians = MeshCase.bounds(new TestFile());
    Stream.of("lat", "lon", "lat_bnds", "lon_bnds")
        .forEach(
            name -> radians.convert(name, Math.PI / 180, name.length() == 3 ? "radian" : null));
    for (TestFile form :
        List.of(
            MeshCase.scrip(),
            MeshCase.ugrid(),
            MeshCase.ugrid().order(List.of("most", "ncol")),
            MeshCase.mpas(),
            radians,
            MeshCase.bounds(new TestFile()).order(List.of("nv", "ncol")))) {
      assertSameCells(read(form).geometry().cells(), MeshCase.MESH.geometry().cells());
    }
  }

  @Test
  void takesCornersThatHaveOneMoreRowAndColumn() {
    TestFile faces =
        new TestFile()
            .dimension("nf", 2)
            .dimension("y", 2)
            .dimension("x", 3)
            .dimension("yc", 3)
            .dimension("xc", 4)
            .put("corner_lats", "nf yc xc", "degrees_north", at -> 10 * at[1])
            .put("corner_lons", "nf yc xc", "degrees_east", at -> 30 * at[0] + 10 * at[2])
            .put("lats", "nf y x", "degrees_north", at -> 5 + 10 * at[1])
            .put("lons", "nf y x", "degrees_east", at -> 5 + 30 * at[0] + 10 * at[2]);
    Cells cells = read(faces).geometry().cells();
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(
                    corner -> Text.place(cells.cornerLat(10, corner), cells.cornerLon(10, corner))))
        .containsExactlyInAnyOrder("10N 40E", "10N 50E", "20N 50E", "20N 40E");
  }

  @Test
  void putsAreasOnTheUnitSphere() {
    assertThat(
            read(MeshCase.mpas()
                    .global("sphere_radius", 10.0)
                    .put("areaCell", "nCells", null, at -> 26))
                .areas()
                .orElseThrow())
        .containsOnly(0.26);
    assertThat(
            read(MeshCase.scrip().put("grid_area", "grid_size", "km^2", at -> 3))
                .areas()
                .orElseThrow())
        .containsOnly(3e6);
  }

  @Test
  void namesWhatIsWrongWithAMesh() {
    Map.of(
            "holds no mesh", PlainCase.of(1),
            "lacks the variable 'grid_corner_lon'", MeshCase.scrip().remove("grid_corner_lon"),
            "table gives cell 7 (counted from 0) the corner 999",
                MeshCase.ugrid().set("table", 999, 7, 1),
            "on a plane", MeshCase.mpas().global("on_a_sphere", "NO"),
            "grid_center_lat is NaN at index 3",
                MeshCase.scrip().set("grid_center_lat", Double.NaN, 3),
            "column 5", MeshCase.scrip().set("grid_center_lat", 91, 5))
        .forEach(
            (cause, file) ->
                assertThatThrownBy(() -> read(file))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("mesh.nc", cause));
  }

  @ParameterizedTest
  @CsvSource({
    "scrip_ne30pg2.nc, 21600, true, true", "scrip_ne8.nc, 384, true, true",
        "ugrid_ne30.nc, 5400, true, false",
    "mpas_qu1920.nc, 162, true, true", "geos_c12.nc, 864, true, false",
        "icon_r2b3_cf.nc, 5120, true, false",
    "wrf_geo_em_polar.nc, 39601, false, false"
  })
  void readsRealMeshes(String name, int columns, boolean global, boolean hasAreas) {
    MeshFile mesh = MeshFile.read(Outside.shared("meshes/" + name));
    Cells cells = mesh.geometry().cells();
    assertThat(cells.size()).isEqualTo(columns);
    assertThat(mesh.geometry().grid().global()).isEqualTo(global);
    assertThat(mesh.hasCorners()).isEqualTo(global);
    assertThat(mesh.areas().isPresent()).isEqualTo(hasAreas);
    if (global) {
      assertThat(mesh.geometry().grid().steradians()).isCloseTo(SPHERE, within(1e-5));
    }
    mesh.areas()
        .ifPresent(
            areas ->
                IntStream.range(0, columns)
                    .forEach(
                        n ->
                            assertThat(areas[n] / cells.steradians(n)).isCloseTo(1, within(1e-5))));
  }
}
