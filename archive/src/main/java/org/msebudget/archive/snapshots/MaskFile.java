package org.msebudget.archive.snapshots;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.netcdf.OpenFiles;
import org.msebudget.archive.snapshots.layout.Mask;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;

/** A region given as a NetCDF field. */
public final class MaskFile {
  private MaskFile() {}

  /**
   * Each cell's share in the region, 0 to 1, in the order of the grid's columns. The file may have
   * it in percent, and missing outside the region. It may have latitudes and longitudes in another
   * order, but not the columns of a mesh.
   *
   * @param variable its name, or null if the file has one field
   */
  public static double[] read(Path path, @Nullable String variable, Grid grid, Cells cells) {
    try (OpenFiles files = new OpenFiles()) {
      return Mask.read(files.open(path), Optional.ofNullable(variable), grid, cells);
    }
  }
}
