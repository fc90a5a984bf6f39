package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.core.BadInputException;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.core.option.Setting;
import org.msebudget.core.run.PlaneOptions;
import org.msebudget.shim.RunSettings;

/** A run's columns and their areas, as its files or its mesh file give them. */
public final class RunGrid {
  private static final int FEWEST_TO_COMPARE = 200;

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

  /**
   * Whether neighbours on a mesh differ about as much as any two columns, in the first layer of a
   * field. A small mesh says nothing, since its cells are far apart.
   */
  boolean looksShuffled(double[] field) {
    if (mesh.isEmpty() || size() < FEWEST_TO_COMPARE) {
      return false;
    }
    Neighbourhood around = mesh.get().geometry().neighbourhood();
    double mean = Arrays.stream(field, 0, size()).average().orElseThrow();
    double variance =
        Arrays.stream(field, 0, size()).map(x -> (x - mean) * (x - mean)).average().orElseThrow();
    double ofNeighbours =
        IntStream.range(0, size())
            .boxed()
            .flatMapToDouble(
                n ->
                    Arrays.stream(around.around(n))
                        .mapToDouble(other -> Math.pow(field[n] - field[other], 2)))
            .average()
            .orElse(0);
    // Unrelated values differ by twice the variance.
    return ofNeighbours > variance;
  }

  boolean global() {
    return columns.grid().global();
  }

  /** A column's share of the whole area. */
  public double share(int column) {
    return cells.share(column);
  }

  public RunSettings declareIn(RunSettings settings) {
    if (columns.grid().domain() instanceof Plane plane) {
      return settings.plane(
          plane.xs(), plane.ys(), PlaneOptions.periodic(plane), PlaneOptions.winds(plane));
    }
    mesh.ifPresentOrElse(
        found -> found.declareCellsIn(settings),
        () -> settings.grid(columns.grid().latitudes(), columns.grid().longitudes()));
    areas.ifPresent(own -> settings.areas(own.values()));
    return settings;
  }

  /** A column in words. */
  public String place(int column) {
    return columns.place(column);
  }

  String describe() {
    if (columns.grid().domain() instanceof Plane plane) {
      return "a plane of "
          + HorizontalAxes.describe(columns.grid())
          + "; periodic = "
          + PlaneOptions.periodic(plane)
          + ", winds = "
          + PlaneOptions.winds(plane);
    }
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
