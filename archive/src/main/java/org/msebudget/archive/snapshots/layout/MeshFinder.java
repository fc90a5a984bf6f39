package org.msebudget.archive.snapshots.layout;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.mesh.CfForm;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.archive.snapshots.mesh.UgridForm;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;

/** Finds the mesh that a run is on, and the dimensions along which a file has its columns. */
final class MeshFinder {
  /** Degrees within which two coordinates are the same. */
  private static final double SAME = 1e-3;

  private MeshFinder() {}

  /**
   * That of the user's file, else that of the snapshots, unless they have true rows and columns.
   */
  static Optional<MeshFile> ofRun(List<Dataset> files, Settings settings) {
    Optional<Setting> given = settings.get(Option.MESH);
    if (given.isPresent()) {
      return Optional.of(MeshFile.read(given.get().path()));
    }
    List<Dimension> state =
        dimensionsOfLargest(files.stream().flatMap(file -> file.variables().stream()));
    for (Dataset file : files) {
      Optional<MeshFile> found = UgridForm.read(file);
      Optional<CfForm> centres =
          CfForm.all(file).stream()
              .filter(form -> state.containsAll(form.dimensions()))
              .findFirst();
      if (found.isEmpty() && centres.isPresent()) {
        if (repeatsAxes(new Axes(file, settings, Optional.empty()), centres.get())) {
          return Optional.empty();
        }
        // Another file may have the corners that this one lacks.
        found = centres.filter(form -> form.hasCorners()).map(CfForm::mesh);
      }
      if (found.isPresent()) {
        return found;
      }
    }
    return files.stream()
        .flatMap(file -> CfForm.all(file).stream())
        .filter(form -> state.containsAll(form.dimensions()))
        .findFirst()
        .map(CfForm::mesh);
  }

  private static List<Dimension> dimensionsOfLargest(Stream<Variable> variables) {
    // WRF's winds are on the faces, and so are larger than the rest of its state.
    return variables
        .filter(v -> v.dimensions().stream().noneMatch(d -> d.name().endsWith("_stag")))
        .max(Comparator.comparingLong(Variable::size))
        .map(Variable::dimensions)
        .orElse(List.of());
  }

  /** The UFS gives a latitude and a longitude for each cell of a grid that has true axes too. */
  private static boolean repeatsAxes(Axes axes, CfForm centres) {
    List<Dimension> along = centres.dimensions();
    List<Optional<DimensionRole>> roles = along.stream().map(axes::of).toList();
    int lat = roles.indexOf(Optional.of(DimensionRole.LAT));
    int lon = roles.indexOf(Optional.of(DimensionRole.LON));
    if (along.size() != 2 || lat < 0 || lon < 0) {
      return false;
    }
    Optional<double[]> rows = axes.degreesIfAny(DimensionRole.LAT, along.get(lat));
    Optional<double[]> cols = axes.degreesIfAny(DimensionRole.LON, along.get(lon));
    if (rows.isEmpty() || cols.isEmpty()) {
      return false;
    }
    List<double[]> each = centres.centres();
    int width = (int) along.get(1).length();
    // Some of its versions give them in radians, and call them degrees.
    return DoubleStream.of(1, Math.toDegrees(1))
        .anyMatch(
            unit ->
                IntStream.range(0, each.get(0).length)
                    .allMatch(
                        n ->
                            Math.abs(
                                        unit * each.get(0)[n]
                                            - rows.get()[lat == 0 ? n / width : n % width])
                                    < SAME
                                && Math.abs(
                                        Math.IEEEremainder(
                                            unit * each.get(1)[n]
                                                - cols.get()[lon == 0 ? n / width : n % width],
                                            360))
                                    < SAME));
  }

  /** None if the file has no such columns. If it says where they are, the mesh must agree. */
  static List<Dimension> dimensionsIn(
      Dataset file, RunColumns columns, Predicate<Dimension> mayBeHorizontal) {
    Set<Dimension> all =
        file.variables().stream().flatMap(v -> v.dimensions().stream()).collect(Collectors.toSet());
    for (CfForm own : CfForm.all(file)) {
      if (size(own.dimensions()) == columns.count()) {
        requireSamePlaces(file, own.centres(), columns);
        return own.dimensions();
      }
    }
    List<Dimension> known = columns.meshDimensions();
    if (!known.isEmpty() && all.containsAll(known)) {
      return known;
    }
    List<Dimension> left =
        dimensionsOfLargest(file.variables().stream()).stream()
            .filter(d -> d.length() > 1 && mayBeHorizontal.test(d))
            .toList();
    for (int end = left.size(); end > 0; end--) {
      for (int start = end - 1; start >= 0; start--) {
        List<Dimension> some = left.subList(start, end);
        if (size(some) == columns.count()
            && (some.size() == 1 || known.size() < 2 || lengths(some).equals(lengths(known)))) {
          return some;
        }
      }
    }
    return List.of();
  }

  private static List<Long> lengths(List<Dimension> dimensions) {
    return dimensions.stream().map(Dimension::length).toList();
  }

  private static long size(List<Dimension> dimensions) {
    return lengths(dimensions).stream().reduce(1L, (a, b) -> a * b);
  }

  /** Models and mesh files define a cell's centre in different ways, but both lie within it. */
  private static void requireSamePlaces(Dataset file, List<double[]> centres, RunColumns columns) {
    Cells cells = columns.cells();
    for (int n = 0; n < cells.size(); n++) {
      double lat = centres.get(0)[n];
      double lon = centres.get(1)[n];
      double north = Math.sin(Math.toRadians(lat - cells.lat(n)) / 2);
      double east = Math.sin(Math.toRadians(lon - cells.lon(n)) / 2);
      double chordSquared =
          4
              * (north * north
                  + Math.cos(Math.toRadians(lat))
                      * Math.cos(Math.toRadians(cells.lat(n)))
                      * east
                      * east);
      if (chordSquared > cells.steradians(n) / 4) {
        throw file.bad(
            "has "
                + Cells.describe(n, lat, lon)
                + ", but the run's mesh has it at "
                + cells.place(n)
                + "; is the mesh this model's, with its columns in the same order?");
      }
    }
  }
}
