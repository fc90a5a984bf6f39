package org.msebudget.archive.snapshots.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;

/** ESMF's unstructured meshes, as CESM's couplers use them. */
final class EsmfForm {
  private EsmfForm() {}

  static Optional<MeshFile> read(Dataset file) {
    return file.variable("elementConn")
        .filter(table -> table.rank() == 2)
        .map(table -> read(file, table));
  }

  private static MeshFile read(Dataset file, Variable table) {
    List<Dimension> cells = table.dimensions().subList(0, 1);
    int width = (int) table.dimensions().get(1).length();
    double[] nodes = Packing.readWithGaps(file, table, table.dimensions(), Points.MOST);
    file.variable("numElementConn")
        .map(counts -> Packing.readOn(file, counts, cells, Points.MOST))
        .ifPresent(
            counts ->
                Arrays.setAll(nodes, n -> n % width < counts[n / width] ? nodes[n] : Double.NaN));
    Points corners =
        pairs(file, Points.required(file, "nodeCoords"))
            .corners(file, table.name(), nodes, width, Points.startIndex(file, table, 1));
    Points centres =
        file.variable("centerCoords")
            .map(given -> pairs(file, given))
            .orElseGet(() -> corners.middles(width));
    return new MeshFile(
        file,
        cells,
        centres,
        Optional.of(corners),
        file.variable("elementArea").map(area -> CellAreas.read(file, area, cells)));
  }

  private static Points pairs(Dataset file, Variable variable) {
    if (variable.rank() != 2 || variable.dimensions().get(1).length() != 2) {
      throw file.bad(
          variable.name()
              + variable.shape()
              + " must have a longitude and a latitude for each point");
    }
    double[] both = Packing.readAll(file, variable, Points.MOST);
    double unit = variable.attributes().word("units").startsWith("rad") ? Math.toDegrees(1) : 1;
    return new Points(
        IntStream.range(0, both.length / 2).mapToDouble(n -> unit * both[2 * n + 1]).toArray(),
        IntStream.range(0, both.length / 2).mapToDouble(n -> unit * both[2 * n]).toArray());
  }
}
