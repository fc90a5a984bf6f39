package org.msebudget.archive.snapshots.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.msebudget.archive.netcdf.Attributes;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.Text;

/** The UGRID conventions, with the columns on the faces of a two-dimensional mesh. */
public final class UgridForm {
  private static final String TABLE = "face_node_connectivity";

  private UgridForm() {}

  public static Optional<MeshFile> read(Dataset file) {
    return file.variables().stream()
        .filter(
            v ->
                v.attributes().word("cf_role").equals("mesh_topology")
                    && v.attributes().text(TABLE).isPresent())
        .findFirst()
        .map(topology -> read(file, topology.attributes()));
  }

  private static MeshFile read(Dataset file, Attributes topology) {
    Variable nodes = Points.required(file, topology.text(TABLE).orElseThrow());
    if (nodes.rank() != 2) {
      throw file.bad(nodes.name() + nodes.shape() + " must list the nodes of each face");
    }
    boolean facesLast =
        nodes.dimensions().get(1).name().equalsIgnoreCase(topology.word("face_dimension"));
    List<Dimension> faces = List.of(nodes.dimensions().get(facesLast ? 1 : 0));
    List<Dimension> on = CfForm.withCorners(file, nodes, faces);
    int width = (int) on.get(1).length();
    int first = Points.startIndex(file, nodes, 0);
    Points corners =
        points(file, topology.text("node_coordinates").orElse(""))
            .corners(
                file,
                nodes.name(),
                Packing.readWithGaps(file, nodes, on, Points.MOST),
                width,
                first);
    Points centres =
        topology
            .text("face_coordinates")
            .map(names -> points(file, names))
            .orElseGet(() -> corners.middles(width));
    return new MeshFile(file, faces, centres, Optional.of(corners), CellAreas.on(file, faces));
  }

  /** The conventions leave the order of the two names open; the longitude usually comes first. */
  private static Points points(Dataset file, String names) {
    List<Variable> both =
        Arrays.stream(names.split(" +", -1)).map(name -> Points.required(file, name)).toList();
    if (both.size() < 2
        || both.get(0).attributes().word("standard_name").startsWith("projection")) {
      throw file.bad(
          "the coordinates "
              + Text.quote(names)
              + " of its mesh must be a longitude and a latitude");
    }
    int lat = CfForm.isLatitude(both.get(0)) ? 0 : 1;
    return Points.read(
        file,
        both.get(lat),
        both.get(1 - lat),
        both.get(lat).dimensions(),
        both.get(lat).attributes().word("units"));
  }
}
