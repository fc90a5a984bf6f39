package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.archive.snapshots.testing.MeshCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.core.testing.TestMesh;

/** Forms in which real tools write a run or its mesh. */
class FormsTest extends WithPlainCase {
  private int meshes;

  private String mesh(TestFile mesh) {
    return "mesh=" + mesh.write(folder.resolve("mesh" + meshes++ + ".nc"));
  }

  private Path rank(int number, int... rows) {
    TestFile part =
        fresh()
            .select("lat", rows)
            .attribute(
                "lat",
                "domain_decomposition",
                List.of(1.0, 6.0, rows[0] + 1.0, rows[rows.length - 1] + 1.0));
    return part.write(folder.resolve("atmos.nc.000" + number));
  }

  @Test
  void theFilesOfAllRanksAreOneRun() {
    List<Path> ranks = List.of(rank(0, 0, 1), rank(1, 2, 3), rank(2, 4, 5));
    Reading.of(ranks).is(plain);
    assertThat(Reading.of(ranks.get(1)).notes).contains("one rank's part");
    refusal(ranks.subList(0, 2)).contains("give the files of all ranks");
  }

  @Test
  void theFilesOfAllTilesAreOneMesh() {
    TestFile whole =
        fresh()
            .remove("lat", "lon")
            .rename("lat=grid_yt lon=grid_xt")
            .put("grid_latt", "grid_yt grid_xt", "degrees_N", at -> -75 + 30 * at[0])
            .put("grid_lont", "grid_yt grid_xt", "degrees_E", at -> 45 * at[1] + at[0]);
    Path south = whole.copy().select("grid_yt", 0, 1, 2).write(folder.resolve("atmos.tile1.nc"));
    TestFile north = whole.copy().select("grid_yt", 3, 4, 5);
    Reading.of(List.of(north.write(folder.resolve("atmos.tile2.nc")), south)).is(read(whole));
    refusal(
            List.of(
                south, north.map("time", t -> t + 1800).write(folder.resolve("atmos.tile2.nc"))))
        .contains("time has other values in", "tile2");
  }

  @Test
  void axesThatOnlyCountAreNoDegreesUnlessTheUserSaysSo() {
    file.put("lat", "lat", "degrees_N", at -> at[0] + 1)
        .put("lon", "lon", "degrees_E", at -> at[0] + 1);
    assertThat(read(file).spec.grid().lat(0)).isEqualTo(1);
    refusal(write(file.rename("lat=grid_yt lon=grid_xt"))).contains("--mesh", "--var lat=grid_yt");
    assertThat(read(file, "var.lat=grid_yt").spec.grid().lat(0)).isEqualTo(1);
  }

  @Test
  void aMeshInAnotherOrderIsNoted() {
    TestMesh cube = TestMesh.triangles(5);
    int count = cube.lat().length;
    TestFile state = MeshCase.unplaced(1).select("ncol", new int[count]);
    TestFile places =
        new TestFile()
            .dimension("ncol", count)
            .put("lat", "ncol", "degrees_north", at -> cube.lat()[at[0]])
            .put("lon", "ncol", "degrees_east", at -> cube.lon()[at[0]]);
    state.put("T", "time boundary lev ncol", "K", at -> 280 - 0.4 * Math.abs(cube.lat()[at[3]]));
    assertThat(read(state, mesh(places)).notes).doesNotContain("unrelated");
    places.select("ncol", IntStream.range(0, count).map(n -> n * 77 % count).toArray());
    assertThat(read(state, mesh(places)).notes).contains("neighbouring columns are unrelated");
  }

  @Test
  void readsMeshesAsOtherToolsWriteThem() {
    TestFile state = MeshCase.unplaced(1);
    Reading expected = read(state, mesh(MeshCase.bounds(new TestFile())));
    TestMesh cube = MeshCase.MESH;
    TestFile icon =
        MeshCase.bounds(new TestFile())
            .attribute("lat", "standard_name", "grid_latitude")
            .attribute("lon", "standard_name", "grid_longitude")
            .rename("lat=clat lon=clon");
    read(state, mesh(icon)).is(expected);
    TestFile esmf =
        new TestFile()
            .dimension("cells", cube.lat().length)
            .dimension("nodes", cube.cornerLat().length)
            .dimension("two", 2)
            .dimension("three", 3)
            .put(
                "nodeCoords",
                "nodes two",
                "degrees",
                at -> (at[1] == 0 ? cube.cornerLon() : cube.cornerLat())[at[0]])
            .put(
                "centerCoords",
                "cells two",
                "degrees",
                at -> (at[1] == 0 ? cube.lon() : cube.lat())[at[0]])
            .put("elementConn", "cells three", null, at -> 3 * at[0] + at[1] + 1);
    read(state, mesh(esmf)).is(expected);

    Reading ofFour = read(state, mesh(MeshCase.ugrid()));
    read(state, mesh(MeshCase.ugrid().attribute("table", "start_index", "1"))).is(ofFour);
    TestFile padded =
        MeshCase.bounds(new TestFile())
            .dimension("four", 4)
            .put(
                "lat_bnds",
                "ncol four",
                null,
                at -> at[1] < 3 ? cube.cornerLat()[3 * at[0] + at[1]] : -999)
            .put(
                "lon_bnds",
                "ncol four",
                null,
                at -> at[1] < 3 ? cube.cornerLon()[3 * at[0] + at[1]] : -999)
            .attribute("lat_bnds", "_FillValue", -999.0)
            .attribute("lon_bnds", "_FillValue", -999.0);
    read(state, mesh(padded)).is(ofFour);

    TestFile scrip =
        MeshCase.scrip()
            .put("grid_imask", "grid_size", null, at -> at[0] < 5 ? 0 : 1)
            .put("grid_area", "grid_size", "square degrees", at -> 360 * 360 / Math.PI / 48);
    Reading masked = read(state, mesh(scrip));
    assertThat(masked.notes).contains("grid_imask leaves out 5 cells");
    assertThat(masked.spec.grid().steradians()).isCloseTo(4 * Math.PI, within(1e-9));
  }

  @Test
  void aBorderMayHaveAStepBesideALargerCell() {
    double[][] lat = {{0, 0.03, 0.15, 0.12}, {0.108, 0.12, 0.44, 0.428}, {0.12, 0.15, 0.47, 0.44}};
    double[][] lon = {{0.12, 0.44, 0.44, 0.12}, {0, 0.12, 0.12, 0}, {0.12, 0.44, 0.44, 0.12}};

    TestFile state =
        MeshCase.unplaced(1)
            .select("ncol", 0, 1, 2)
            .dimension("nv", 4)
            .put("lat", "ncol", "degrees_north", at -> Arrays.stream(lat[at[0]]).sum() / 4)
            .attribute("lat", "bounds", "lat_bnds")
            .put("lon", "ncol", "degrees_east", at -> Arrays.stream(lon[at[0]]).sum() / 4)
            .attribute("lon", "bounds", "lon_bnds")
            .put("lat_bnds", "ncol nv", null, at -> lat[at[0]][at[1]])
            .put("lon_bnds", "ncol nv", null, at -> lon[at[0]][at[1]]);
    assertThat(read(state).spec.grid().cols()).isEqualTo(3);
  }

  @Test
  void aSingleColumnIsAPlane() {
    Reading column = read(file.select("lat", 2).select("lon", 3), "gradients=no");
    assertThat(column.spec.grid().whole().size()).isEqualTo(1);
    assertThat(column.fields.get("1/2/ps")).containsExactly(plain.fields.get("1/2/ps")[2 * 8 + 3]);
  }

  @Test
  void adviceForANameWithMarksOfBoundariesWorks() {
    List<String> marks = List.of("START", "PBL", "CLD", "RAD", "DYNEND");
    for (int b = 0; b < marks.size(); b++) {
      file.merge(fresh().keep("T").slice("boundary", b).rename("T=cnd01_T_" + marks.get(b)));
    }
    String boundaries = "boundaries=" + String.join(",", marks);
    refusal(write(file.remove("T")), boundaries).endsWith("likely cnd01_T");
    read(file, boundaries, "var.T=cnd01_T").is(plain);
  }

  @Test
  void bothWindsMayLieInOneVariable() {
    file.dimension("dim2", 2)
        .put(
            "horiz_winds",
            "time boundary lat lon dim2 lev",
            "m/s",
            at -> file.get(at[4] == 0 ? "u" : "v", at[0], at[1], at[5], at[2], at[3]));
    refusal(write(file.remove("u", "v"))).contains("eastward_wind, likely horiz_winds");
    read(file, "var.u=horiz_winds", "var.v=horiz_winds").is(plain);
  }

  @Test
  void meansThatOnlyNcrcatClaimsGetNoNote() {
    file.attribute("T", "cell_methods", "time: mean")
        .attribute("time", "cell_methods", "time: mean");
    assertThat(read(file.global("history", "ncrcat a.nc b.nc c.nc")).notes)
        .doesNotContain("time means");
    assertThat(read(file.global("history", "ncrcat a.nc b.nc c.nc\nncra x.nc a.nc")).notes)
        .contains("time means");
  }
}
