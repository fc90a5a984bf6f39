package org.msebudget.archive.snapshots.layout;

import java.util.Optional;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.core.BadInputException;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.option.Setting;
import org.msebudget.shim.RunSettings;

/** A run's columns and their areas, as its files or its mesh file give them. */
public final class RunGrid {
  final RunColumns columns;
  private final Optional<MeshFile> mesh;
  private final Optional<OwnAreas> areas;
  private final Cells cells;

  RunGrid(RunColumns columns, Optional<MeshFile> mesh, Optional<OwnAreas> areas, double radius) {
    this.columns = columns;
    this.mesh = mesh;
    this.areas = areas;
    Geometry plain = mesh.map(MeshFile::geometry).orElseGet(() -> Geometry.of(columns.grid()));
    cells =
        areas
            .map(
                own ->
                    new Setting(own.origin(), "").as(text -> withAreas(plain, own, radius)).cells())
            .orElse(columns.cells());
  }

  private static Geometry withAreas(Geometry plain, OwnAreas own, double radius) {
    try {
      return plain.withAreas(own.values(), radius);
    } catch (BadInputException e) {
      throw new BadInputException(e.getMessage() + " --var area=none does without them.", e);
    }
  }

  public int size() {
    return columns.count();
  }

  boolean global() {
    return columns.grid().global();
  }

  /** A column's share of the whole area. */
  public double share(int column) {
    return cells.share(column);
  }

  public RunSettings declareIn(RunSettings settings) {
    mesh.ifPresentOrElse(
        found -> found.declareCellsIn(settings),
        () -> settings.grid(columns.grid().latitudes(), columns.grid().longitudes()));
    areas.ifPresent(own -> settings.areas(own.values()));
    return settings;
  }

  String describe() {
    return mesh.map(
                found ->
                    "a mesh of "
                        + size()
                        + " columns from "
                        + found.name()
                        + (found.hasCorners() ? "" : ", with cells made from their centres"))
            .orElseGet(() -> HorizontalAxes.describe(columns.grid()))
        + (global() ? ", global" : ", regional")
        + areas.map(own -> ", with the areas of " + own.origin()).orElse("");
  }
}
