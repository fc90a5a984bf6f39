package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.mesh.CellAreas;
import org.msebudget.archive.snapshots.mesh.CfForm;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;

/** The dimensions of one file, and what each runs along. */
final class Axes {
  private final Dataset file;
  private final Settings settings;
  private final Map<Dimension, Optional<DimensionRole>> known = new HashMap<>();
  private final Map<List<Dimension>, HorizontalAxes> planes = new HashMap<>();

  private final List<Dimension> meshDimensions;
  private final boolean planar;

  /** For a file on a sphere. Takes the run's columns if they are those of a mesh. */
  Axes(Dataset file, Settings settings, Optional<RunColumns> mesh) {
    this(file, settings, mesh, false);
  }

  /** For a file on a plane, whose y and x take the places of latitude and longitude. */
  static Axes onPlane(Dataset file, Settings settings) {
    return new Axes(file, settings, Optional.empty(), true);
  }

  private Axes(Dataset file, Settings settings, Optional<RunColumns> mesh, boolean planar) {
    this.planar = planar;
    this.file = file;
    this.settings = settings;
    meshDimensions =
        mesh.map(
                columns ->
                    MeshFinder.dimensionsIn(
                        file,
                        columns,
                        d ->
                            named(d)
                                .map(role -> role == DimensionRole.LAT || role == DimensionRole.LON)
                                .orElse(true)))
            .orElse(List.of());
  }

  /** Those along which the file has the columns of the run's mesh, the last fastest. */
  List<Dimension> meshDimensions() {
    return meshDimensions;
  }

  Dataset file() {
    return file;
  }

  Optional<DimensionRole> of(Dimension dimension) {
    return meshDimensions.contains(dimension)
        ? Optional.of(DimensionRole.COLUMN)
        : named(dimension);
  }

  /** By the user's word, else by its coordinate's attributes, else by its name. */
  private Optional<DimensionRole> named(Dimension dimension) {
    return known.computeIfAbsent(
        dimension,
        d -> {
          List<DimensionRole> all = List.of(DimensionRole.values());
          Optional<Variable> own =
              along(d).stream().filter(v -> v.name().equals(d.name())).findAny();
          return all.stream()
              .filter(
                  axis ->
                      isChosen(axis, d.name())
                          || along(d).stream().anyMatch(v -> isChosen(axis, v.name())))
              .findFirst()
              .or(() -> Optional.of(DimensionRole.BOUNDARY).filter(axis -> axis.isCalled(d.name())))
              .or(
                  () ->
                      all.stream()
                          .filter(axis -> own.filter(axis::isMarkedOn).isPresent())
                          .findFirst())
              .or(() -> all.stream().filter(axis -> axis.isCalled(d.name())).findFirst())
              .or(
                  () ->
                      all.stream()
                          .filter(axis -> along(d).stream().anyMatch(v -> isAuxiliary(axis, v)))
                          .findFirst())
              .or(
                  () ->
                      all.stream()
                          .filter(axis -> planar && axis.isOfPlane(d.name(), own))
                          .findFirst());
        });
  }

  /** A pressure on some dimension does not make that the vertical, as a latitude makes it rows. */
  private static boolean isAuxiliary(DimensionRole axis, Variable variable) {
    return axis != DimensionRole.LEV
        && (axis.isMarkedOn(variable)
            || (axis.isCalled(variable.name()) && variable.name().length() > 1));
  }

  private boolean isChosen(DimensionRole axis, String name) {
    return settings
        .get("var." + axis.label())
        .map(Setting::text)
        .filter(name::equalsIgnoreCase)
        .isPresent();
  }

  private List<Variable> along(Dimension dimension) {
    return file.variables().stream()
        .filter(v -> v.dimensions().equals(List.of(dimension)))
        .toList();
  }

  /** The variable that gives the values along a dimension. */
  Optional<Variable> coordinate(DimensionRole axis, Dimension dimension) {
    return along(dimension).stream()
        .filter(
            v ->
                isChosen(axis, v.name())
                    || v.name().equals(dimension.name())
                    || isAuxiliary(axis, v))
        .min(
            Comparator.comparing((Variable v) -> !isChosen(axis, v.name()))
                .thenComparing(v -> !isAuxiliary(axis, v))
                .thenComparing(v -> !v.name().equals(dimension.name())));
  }

  /** The coordinate of an axis that no dimension of a variable runs along: it has one value. */
  Optional<Variable> scalar(DimensionRole axis) {
    return file.variables().stream()
        .filter(v -> v.size() == 1 && v.storage().isNumber())
        .filter(v -> isChosen(axis, v.name()) || isAuxiliary(axis, v))
        .min(
            Comparator.comparing((Variable v) -> !isChosen(axis, v.name()))
                .thenComparing(v -> !axis.isCalled(v.name())));
  }

  /** Which of a variable's dimensions runs along each axis, as far as they say so themselves. */
  Map<DimensionRole, Integer> positions(Variable variable) {
    Map<DimensionRole, Integer> positions = new EnumMap<>(DimensionRole.class);
    for (int d = 0; d < variable.rank(); d++) {
      Optional<DimensionRole> axis = of(variable.dimensions().get(d));
      if (axis.isPresent()
          && positions.put(axis.get(), d) != null
          && axis.get() != DimensionRole.COLUMN) {
        throw bad(variable, "has two dimensions for " + axis.get().label());
      }
    }
    return positions;
  }

  boolean hasSeveralTimes() {
    return file.variables().stream()
        .flatMap(v -> v.dimensions().stream())
        .anyMatch(d -> d.length() > 1 && of(d).equals(Optional.of(DimensionRole.TIME)));
  }

  /** Whether a variable has rows and columns, or lies on the mesh. */
  boolean isField(Variable variable) {
    List<DimensionRole> along =
        variable.dimensions().stream().flatMap(d -> of(d).stream()).toList();
    return (!meshDimensions.isEmpty() && variable.dimensions().containsAll(meshDimensions))
        || (along.contains(DimensionRole.LAT) && along.contains(DimensionRole.LON));
  }

  /** The variables on the columns, but for those that describe the columns themselves. */
  List<Variable> fields() {
    Set<Variable> ofGrid = new HashSet<>(CellAreas.candidates(file).toList());
    CfForm.all(file).forEach(form -> ofGrid.addAll(form.variables()));
    return file.variables().stream()
        .filter(v -> isField(v) && !ofGrid.contains(v) && v.attributes().text("cf_role").isEmpty())
        .toList();
  }

  /** The rows and columns of a variable. */
  HorizontalAxes plane(Variable variable) {
    Map<DimensionRole, Integer> positions = positions(variable);
    Integer lat = positions.get(DimensionRole.LAT);
    Integer lon = positions.get(DimensionRole.LON);
    Optional<String> mapping =
        variable
            .attributes()
            .text("grid_mapping")
            .flatMap(file::variable)
            .map(crs -> crs.attributes().word("grid_mapping_name"));
    if (mapping.filter("healpix"::equals).isPresent()) {
      throw bad(
          variable,
          "is on a HEALPix grid, which is read as a mesh from the centres of its cells. Add them as lat and lon on its dimension of cells, in the file's order; healpy's pix2ang gives them");
    }
    if (lat == null || lon == null) {
      throw bad(
          variable,
          "does not have a dimension of latitude and one of longitude, nor a latitude and a longitude for each column. If it is on a mesh, give the mesh's file with --mesh; on a plane, give --grid plane; or else name the coordinates with --var lat=NAME --var lon=NAME");
    }
    if (mapping.filter(name -> name.startsWith("rotated")).isPresent()) {
      throw rotated(variable);
    }
    Dimension rows = variable.dimensions().get(lat);
    Dimension cols = variable.dimensions().get(lon);
    return planes.computeIfAbsent(
        List.of(rows, cols),
        key -> {
          double[] latitudes = degrees(DimensionRole.LAT, rows);
          double[] longitudes = degrees(DimensionRole.LON, cols);
          if (areIndices(DimensionRole.LAT, rows, latitudes)
              && areIndices(DimensionRole.LON, cols, longitudes)) {
            throw bad(
                variable,
                "has axes that only count 1, 2, 3 and so on, as those of a cube's tile do. Give the columns' places with --mesh; if the axes are in degrees after all, confirm them with --var lat="
                    + rows.name());
          }
          return HorizontalAxes.of(file, latitudes, longitudes);
        });
  }

  private boolean areIndices(DimensionRole axis, Dimension dimension, double[] values) {
    return !axis.isCalled(dimension.name())
        && settings.get("var." + axis.label()).isEmpty()
        && IntStream.range(0, values.length).allMatch(n -> values[n] == n + 1);
  }

  private double[] degrees(DimensionRole axis, Dimension dimension) {
    Variable coordinate =
        coordinate(axis, dimension)
            .orElseThrow(
                () ->
                    file.bad(
                        "has no coordinate variable for the dimension "
                            + Text.quote(dimension.name())
                            + "; name it with --var "
                            + axis.label()
                            + "=NAME"));
    if (coordinate.attributes().word("standard_name").matches("grid_l.*|projection_.*")) {
      throw rotated(coordinate);
    }
    return degrees(coordinate);
  }

  /** The values of a dimension's coordinate, whatever they stand for. */
  Optional<double[]> degreesIfAny(DimensionRole axis, Dimension dimension) {
    return coordinate(axis, dimension).map(this::degrees);
  }

  private double[] degrees(Variable coordinate) {
    double[] values = Packing.readAll(file, coordinate, Limits.AXIS);
    boolean radians = coordinate.attributes().word("units").startsWith("rad");
    return radians ? Arrays.stream(values).map(Math::toDegrees).toArray() : values;
  }

  private BadInputException rotated(Variable variable) {
    return bad(
        variable,
        "is on a grid with a rotated pole or a map projection, whose coordinates are not true latitudes and longitudes. Add those of each column to the file, as cdo setgridtype,curvilinear does, or give them with --mesh");
  }

  BadInputException bad(Variable variable, String problem) {
    return file.bad(variable.name() + variable.shape() + " " + problem);
  }
}
