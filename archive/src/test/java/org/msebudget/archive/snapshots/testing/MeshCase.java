package org.msebudget.archive.snapshots.testing;

import java.util.stream.Stream;
import org.msebudget.core.testing.TestMesh;

/**
 * The plain case's 48 columns as the triangles of a cube, and that mesh in the forms of mesh files.
 */
public final class MeshCase {
  public static final TestMesh MESH = TestMesh.triangles(2);

  private MeshCase() {}

  /** The fields on the dimension ncol, with no word of where the columns are. */
  public static TestFile unplaced(int steps) {
    return PlainCase.of(steps).flatten("lat", "lon", "ncol");
  }

  /** Adds the columns' centres. */
  public static TestFile centres(TestFile file) {
    return file.dimension("ncol", MESH.lat().length)
        .put("lat", "ncol", "degrees_north", at -> MESH.lat()[at[0]])
        .put("lon", "ncol", "degrees_east", at -> MESH.lon()[at[0]]);
  }

  /** Adds the columns' centres and CF bounds. */
  public static TestFile bounds(TestFile file) {
    return centres(file)
        .dimension("nv", 3)
        .put("lat_bnds", "ncol nv", null, at -> MESH.cornerLat()[3 * at[0] + at[1]])
        .put("lon_bnds", "ncol nv", null, at -> MESH.cornerLon()[3 * at[0] + at[1]])
        .attribute("lat", "bounds", "lat_bnds")
        .attribute("lon", "bounds", "lon_bnds");
  }

  public static TestFile scrip() {
    return bounds(new TestFile())
        .attribute("lat", "bounds", null)
        .attribute("lon", "bounds", null)
        .attribute("lat", "units", "degrees")
        .attribute("lon", "units", "degrees")
        .rename(
            "ncol=grid_size nv=grid_corners lat=grid_center_lat lon=grid_center_lon lat_bnds=grid_corner_lat lon_bnds=grid_corner_lon");
  }

  /** Each cell has nodes of its own, counted from 1, and a fourth that is not used. */
  private static TestFile nodes(double unused) {
    return centres(new TestFile())
        .dimension("node", MESH.cornerLat().length)
        .dimension("most", 4)
        .put("y", "node", "degrees_north", at -> MESH.cornerLat()[at[0]])
        .put("x", "node", "degrees_east", at -> MESH.cornerLon()[at[0]])
        .put("table", "ncol most", null, at -> at[1] < 3 ? 3 * at[0] + at[1] + 1 : unused);
  }

  public static TestFile ugrid() {
    return nodes(-1)
        .attribute("table", "_FillValue", -1.0)
        .attribute("table", "start_index", 1)
        .put("topology", "", null, at -> 0)
        .attribute("topology", "cf_role", "mesh_topology")
        .attribute("topology", "node_coordinates", "x y")
        .attribute("topology", "face_coordinates", "lat lon")
        .attribute("topology", "face_dimension", "ncol")
        .attribute("topology", "face_node_connectivity", "table");
  }

  public static TestFile mpas() {
    TestFile file = nodes(0).put("nEdgesOnCell", "ncol", null, at -> 3);
    Stream.of("lat", "lon", "x", "y").forEach(name -> file.convert(name, Math.PI / 180, null));
    return file.rename(
        "ncol=nCells lat=latCell lon=lonCell y=latVertex x=lonVertex table=verticesOnCell");
  }
}
