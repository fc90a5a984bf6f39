package org.msebudget.archive.snapshots.mesh;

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
                    Points.read(
                        file,
                        corner,
                        Points.required(file, "grid_corner_lon"),
                        CfForm.withCorners(file, corner, lat.dimensions()),
                        corner.attributes().text("units").isPresent()
                            ? corner.attributes().word("units")
                            : lat.attributes().word("units")));
    return new MeshFile(
        file,
        lat.dimensions(),
        centres,
        corners,
        file.variable("grid_area").map(area -> CellAreas.read(file, area, lat.dimensions())));
  }
}
