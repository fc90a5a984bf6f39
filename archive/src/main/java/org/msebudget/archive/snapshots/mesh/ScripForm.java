package org.msebudget.archive.snapshots.mesh;

import java.util.Arrays;
import java.util.Optional;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;

/** SCRIP's grid files, as E3SM, CESM and ESMF use them. */
final class ScripForm {
  private ScripForm() {}

  static Optional<MeshFile> read(Dataset file) {
    return file.variable("grid_center_lat").map(lat -> read(file, lat));
  }

  private static MeshFile read(Dataset file, Variable lat) {
    long masked =
        file.variable("grid_imask").stream()
            .flatMapToDouble(mask -> Arrays.stream(file.readAll(mask, Points.MOST)))
            .filter(flag -> flag == 0)
            .count();
    Points centres =
        Points.read(
            file,
            lat,
            Points.required(file, "grid_center_lon"),
            lat.dimensions(),
            lat.attributes().word("units"));
    Optional<Points> corners =
        file.variable("grid_corner_lat")
            .map(
                corner ->
                    Points.readCorners(
                        file,
                        corner,
                        Points.required(file, "grid_corner_lon"),
                        CfForm.withCorners(file, corner, lat.dimensions()),
                        corner.attributes().text("units").isPresent()
                            ? corner.attributes().word("units")
                            : lat.attributes().word("units")));
    MeshFile mesh =
        new MeshFile(
            file,
            lat.dimensions(),
            centres,
            corners,
            file.variable("grid_area").map(area -> CellAreas.read(file, area, lat.dimensions())));
    return masked == 0
        ? mesh
        : mesh.withNote(
            "grid_imask leaves out "
                + masked
                + " cells of "
                + file.name()
                + ", but the budget takes every cell; a mask of replay gives means over the others.");
  }
}
