package org.msebudget.archive.snapshots.layout;

import java.util.List;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.mesh.Geometry;

/**
 * The columns that every field is put on.
 *
 * @param meshDimensions those of the mesh's own file, where that is known
 */
record RunColumns(Grid grid, Cells cells, List<Dimension> meshDimensions) {
  static RunColumns of(Grid ofRows) {
    Grid plain = new Grid(ofRows.rectilinear());
    return new RunColumns(plain, Geometry.of(plain).cells(), List.of());
  }

  static RunColumns of(MeshFile mesh) {
    return new RunColumns(mesh.geometry().grid(), mesh.geometry().cells(), mesh.dimensions());
  }

  int count() {
    return cells.size();
  }

  String place(int column) {
    return (grid.domain() instanceof Mesh ? "column " + column + ", " : "") + cells.place(column);
  }
}
