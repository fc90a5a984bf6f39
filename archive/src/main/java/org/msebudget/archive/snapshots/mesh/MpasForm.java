package org.msebudget.archive.snapshots.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;

/** MPAS's meshes: radians, indices from 1, and areas on a sphere whose radius the file states. */
final class MpasForm {
  private static final String UNITS = "radians";

  private MpasForm() {}

  static Optional<MeshFile> read(Dataset file) {
    return file.variable("latCell").map(lat -> read(file, lat));
  }

  private static MeshFile read(Dataset file, Variable lat) {
    if (file.attributes().word("on_a_sphere").equals("no")) {
      throw file.bad("is a mesh on a plane, and must be on a sphere");
    }
    List<Dimension> cells = CfForm.ownDimensions(lat);
    Optional<Double> radius = file.attributes().numbers("sphere_radius").stream().findFirst();
    return new MeshFile(
        file,
        cells,
        Points.read(file, lat, Points.required(file, "lonCell"), cells, UNITS),
        file.variable("verticesOnCell").map(table -> corners(file, table, cells)),
        file.variable("areaCell")
            .map(area -> CellAreas.read(file, area, cells))
            .map(
                areas ->
                    Arrays.stream(areas)
                        .map(a -> a / radius.map(r -> r * r).orElse(1.0))
                        .toArray()));
  }

  private static Points corners(Dataset file, Variable vertices, List<Dimension> cells) {
    List<Dimension> on = CfForm.withCorners(file, vertices, cells);
    int width = (int) on.get(cells.size()).length();
    double[] table = Packing.readWithGaps(file, vertices, on, Points.MOST);
    double[] used = Packing.readOn(file, Points.required(file, "nEdgesOnCell"), cells, Points.MOST);
    Arrays.setAll(table, n -> n % width < used[n / width] ? table[n] : Double.NaN);
    Variable lat = Points.required(file, "latVertex");
    return Points.read(
            file, lat, Points.required(file, "lonVertex"), CfForm.ownDimensions(lat), UNITS)
        .corners(file, vertices.name(), table, width, 1);
  }
}
