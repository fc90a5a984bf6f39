package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.mesh.CfForm;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.option.WindPoints;
import org.msebudget.core.run.PlaneOptions;
import org.msebudget.core.units.ParsedUnits;

/** Finds the plane that a run is on, and where a variable's values lie on it. */
final class PlaneFinder {
  /** The share of the least spacing within which two coordinates are the same. */
  private static final double SAME = 0.01;

  /** Where the values along one axis lie, seen from the run's cells. */
  private enum Side {
    CENTRES,
    LOW_FACES,
    HIGH_FACES,
    BOTH_FACES,
    ELSEWHERE
  }

  /** A variable's positions along x or y in metres, increasing, with their indices in its file. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Positions(Optional<Dimension> dimension, double[] metres, int[] order) {
    static Positions of(Axes axes, Variable variable, DimensionRole axis) {
      Optional<Dimension> along =
          Optional.ofNullable(axes.positions(variable).get(axis)).map(variable.dimensions()::get);
      if (along.isEmpty() && axis == DimensionRole.LON) {
        throw axes.bad(
            variable,
            "has no dimension along x; name its coordinate with --var lon=NAME, and that of y with --var lat=NAME");
      }
      double[] stored = along.map(d -> PlaneFinder.metres(axes, axis, d)).orElse(new double[1]);
      int[] order = HorizontalAxes.increasing(stored);
      return new Positions(along, HorizontalAxes.pick(stored, order), order);
    }

    Side side(double[] centres) {
      int count = centres.length;
      double slack =
          SAME
              * IntStream.range(1, count)
                  .mapToDouble(n -> centres[n] - centres[n - 1])
                  .min()
                  .orElse(0);
      if (metres.length == count
          && (count == 1
              || IntStream.range(0, count)
                  .allMatch(n -> Math.abs(metres[n] - centres[n]) <= slack))) {
        return Side.CENTRES;
      }
      if (metres.length == count + 1 && alternate(metres, centres)) {
        return Side.BOTH_FACES;
      }
      return metres.length != count
          ? Side.ELSEWHERE
          : alternate(metres, centres)
              ? Side.LOW_FACES
              : alternate(centres, metres) ? Side.HIGH_FACES : Side.ELSEWHERE;
    }
  }

  private PlaneFinder() {}

  /** Whether each of {@code second} lies after its own of {@code first}, and before the next. */
  private static boolean alternate(double[] first, double[] second) {
    return IntStream.range(0, second.length)
        .allMatch(n -> first[n] < second[n] && (n + 1 == first.length || second[n] < first[n + 1]));
  }

  private static double[] metres(Axes axes, DimensionRole axis, Dimension dimension) {
    Optional<Variable> coordinate = axes.coordinate(axis, dimension);
    Optional<ParsedUnits> units = coordinate.flatMap(PlaneFinder::lengthUnits);
    if (units.isPresent()) {
      return Arrays.stream(Packing.readAll(axes.file(), coordinate.orElseThrow(), Limits.AXIS))
          .map(units.get()::toSi)
          .toArray();
    }
    Limits.check(
        "the length of " + Text.quote(dimension.name()), dimension.length(), 1, Limits.AXIS);
    // WRF has no coordinates, and gives the spacing as a global attribute.
    String spacing = axis == DimensionRole.LAT ? "DY" : "DX";
    List<Double> step = axes.file().attributes().numbers(spacing);
    if (dimension.length() > 1 && (step.size() != 1 || coordinate.isPresent())) {
      throw axes.file()
          .bad(
              "has no coordinate in m or km for the dimension "
                  + Text.quote(dimension.name())
                  + ", nor a global attribute "
                  + spacing
                  + " in its place");
    }
    double first = dimension.name().endsWith("_stag") ? 0 : 0.5;
    return IntStream.range(0, (int) dimension.length())
        .mapToDouble(n -> step.isEmpty() ? 0 : (first + n) * step.get(0))
        .toArray();
  }

  private static Optional<ParsedUnits> lengthUnits(Variable coordinate) {
    return ParsedUnits.parse(coordinate.attributes().word("units"))
        .filter(ParsedUnits.of("m")::isLike);
  }

  /**
   * By the user's word; else if the state has an x in metres and no latitudes, is WRF's with no
   * projection, or is a single column.
   */
  static boolean isPlane(List<Dataset> files, FileDeclaration run, Settings settings) {
    Optional<String> said = run.word(Option.GRID);
    if (said.isPresent() || settings.get(Option.MESH).isPresent()) {
      return said.equals(Optional.of("plane"));
    }
    Dataset file =
        files.stream()
            .max(Comparator.comparingLong(each -> largest(each).map(Variable::size).orElse(0L)))
            .orElseThrow();
    if (file.attributes().numbers("MAP_PROJ").equals(List.of(0.0))) {
      return true;
    }
    Axes axes = Axes.onPlane(file, settings);
    List<Dimension> state = largest(file).map(Variable::dimensions).orElse(List.of());
    List<Dimension> horizontal =
        state.stream()
            .filter(
                d ->
                    axes.of(d)
                        .filter(role -> role == DimensionRole.LAT || role == DimensionRole.LON)
                        .isPresent())
            .toList();
    if (horizontal.size() == 2 && horizontal.stream().allMatch(d -> d.length() == 1)) {
      return true;
    }
    boolean placed =
        files.stream()
                .flatMap(each -> CfForm.all(each).stream())
                .anyMatch(form -> state.containsAll(form.dimensions()))
            || largest(file).flatMap(v -> v.attributes().text("grid_mapping")).isPresent();
    return !placed
        && horizontal.stream()
            .anyMatch(
                d ->
                    axes.coordinate(DimensionRole.LON, d)
                        .flatMap(PlaneFinder::lengthUnits)
                        .isPresent());
  }

  private static Optional<Variable> largest(Dataset file) {
    return file.variables().stream().max(Comparator.comparingLong(Variable::size));
  }

  /** The plane of the temperature, with the winds where the options or their coordinates say. */
  static Grid find(Finder finder, FileDeclaration run, Notes notes) {
    Finder.Match t = finder.find(InputQuantity.T).get(0);
    double[] x = Positions.of(t.axes(), t.variable(), DimensionRole.LON).metres;
    double[] y = Positions.of(t.axes(), t.variable(), DimensionRole.LAT).metres;
    Side u = side(finder, InputQuantity.U, DimensionRole.LON, x);
    Side v = side(finder, InputQuantity.V, DimensionRole.LAT, y);
    WindPoints found =
        u == Side.CENTRES && v == Side.CENTRES
            ? WindPoints.CENTRES
            : new WindPoints('C', v == Side.HIGH_FACES, u == Side.HIGH_FACES);
    if (run.get(Option.WINDS).isEmpty()
        && (u == Side.CENTRES) != (v == Side.CENTRES)
        && (u == Side.CENTRES ? x : y).length > 1) {
      throw t.axes()
          .file()
          .bad(
              "has one of u and v on the cells' faces, and the other at their centres; say where both lie, as in --winds 'C southwest'");
    }
    if (run.get(Option.PERIODIC).isEmpty() && x.length * y.length > 1) {
      notes.add(
          "The plane is taken as open on all sides, so its core is not judged; if it is periodic, give --periodic xy, x or y.");
    }
    String winds = run.get(Option.WINDS).map(Setting::text).orElse(found.text());
    return new Setting(t.axes().file().name(), "")
        .as(
            text ->
                new Grid(PlaneOptions.plane(x, y, run.word(Option.PERIODIC).orElse("no"), winds)));
  }

  private static Side side(
      Finder finder, InputQuantity wind, DimensionRole axis, double[] centres) {
    return finder.find(wind).stream()
        .findFirst()
        .map(match -> Positions.of(match.axes(), match.variable(), axis).side(centres))
        .orElse(Side.CENTRES);
  }

  /** Refuses a variable that is not at the centres, or if it is a wind, on the run's faces. */
  static ColumnPlacement place(
      Axes axes, Variable variable, Plane plane, Optional<DimensionRole> blowsAlong) {
    List<Dimension> dimensions = new ArrayList<>();
    List<int[]> orders = new ArrayList<>();
    for (DimensionRole axis : List.of(DimensionRole.LAT, DimensionRole.LON)) {
      boolean alongY = axis == DimensionRole.LAT;
      Positions own = Positions.of(axes, variable, axis);
      double[] centres = alongY ? plane.ys() : plane.xs();
      Side side = own.side(centres);
      boolean high = alongY ? plane.winds().north() : plane.winds().east();
      boolean onFaces =
          blowsAlong.equals(Optional.of(axis)) && plane.winds() != Plane.Winds.CENTRES;
      if (side != Side.CENTRES
          && !(onFaces
              && (side == Side.BOTH_FACES || side == (high ? Side.HIGH_FACES : Side.LOW_FACES)))) {
        throw axes.bad(
            variable,
            "has "
                + own.metres.length
                + " values along "
                + (alongY ? "y" : "x")
                + " from "
                + Text.number(own.metres[0])
                + " m, but the run has "
                + centres.length
                + " cells from "
                + Text.number(centres[0])
                + " m, with winds = "
                + PlaneOptions.winds(plane)
                + ". Only u may lie on the faces along x, and v on those along y");
      }
      int first = side == Side.BOTH_FACES && high ? 1 : 0;
      own.dimension.ifPresent(
          dimension -> {
            dimensions.add(dimension);
            orders.add(Arrays.copyOfRange(own.order, first, first + centres.length));
          });
    }
    return new ColumnPlacement(dimensions, orders, OptionalInt.empty(), Optional.empty());
  }
}
