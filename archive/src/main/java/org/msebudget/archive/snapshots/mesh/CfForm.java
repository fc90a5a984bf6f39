package org.msebudget.archive.snapshots.mesh;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;

/**
 * A latitude and a longitude for each column, on one dimension or several. Their corners are CF
 * bounds, or arrays with one more row and column, as GEOS and GFDL write them, or are not given.
 */
public final class CfForm {
  /** Those of cell centres, the likeliest first. */
  private static final List<String> LATITUDES =
      List.of(
          "lat",
          "latitude",
          "clat",
          "lats",
          "latcell",
          "xlat",
          "xlat_m",
          "grid_latt",
          "geolat",
          "nav_lat");

  private static final List<String> LONGITUDES =
      List.of(
          "lon",
          "longitude",
          "clon",
          "lons",
          "loncell",
          "xlong",
          "xlong_m",
          "grid_lont",
          "geolon",
          "nav_lon");
  private static final Pattern REPEATING =
      Pattern.compile("(?i)(valid_)?times?|time_counter|t|(scheme_)?boundar(y|ies)");

  private final Dataset file;
  private final Variable lat;
  private final Variable lon;

  private CfForm(Dataset file, Variable lat, Variable lon) {
    this.file = file;
    this.lat = lat;
    this.lon = lon;
  }

  /** Each latitude with the longitude on the same dimensions, the likeliest centres first. */
  public static List<CfForm> all(Dataset file) {
    List<Variable> longitudes = ranked(file, CfForm::isLongitude, LONGITUDES);
    return ranked(file, CfForm::isLatitude, LATITUDES).stream()
        .flatMap(
            lat ->
                longitudes.stream()
                    .filter(lon -> ownDimensions(lon).equals(ownDimensions(lat)))
                    .limit(1)
                    .map(lon -> new CfForm(file, lat, lon)))
        .toList();
  }

  private static List<Variable> ranked(
      Dataset file, Predicate<Variable> wanted, List<String> names) {
    Set<String> bounds = new HashSet<>();
    file.variables().forEach(v -> v.attributes().text("bounds").ifPresent(bounds::add));
    return file.variables().stream()
        .filter(
            v ->
                wanted.test(v)
                    && v.storage().isNumber()
                    && !ownDimensions(v).isEmpty()
                    && !bounds.contains(v.name()))
        .sorted(
            Comparator.comparing((Variable v) -> !names.contains(v.name().toLowerCase(Locale.ROOT)))
                .thenComparing(v -> v.attributes().text("bounds").isEmpty())
                .thenComparing(Variable::size))
        .toList();
  }

  static boolean isLatitude(Variable variable) {
    return is(variable, "latitude", "degrees?[_ ]?(n|north|latitude)", LATITUDES);
  }

  private static boolean isLongitude(Variable variable) {
    return is(variable, "longitude", "degrees?[_ ]?(e|east|longitude)", LONGITUDES);
  }

  private static boolean is(
      Variable variable, String standardName, String units, List<String> names) {
    String standard = variable.attributes().word("standard_name");
    // ICON's grid files give true latitudes the standard name of rotated ones.
    return (!standard.matches("grid_l.*|projection_.*") || variable.name().matches("cl(at|on)"))
        && (standard.equals(standardName)
            || variable.attributes().word("units").matches(units)
            || names.contains(variable.name().toLowerCase(Locale.ROOT)));
  }

  /** Leaves out those along which models and tools repeat a fixed field. */
  static List<Dimension> ownDimensions(Variable variable) {
    return variable.dimensions().stream()
        .filter(d -> d.length() > 1 && !REPEATING.matcher(d.name()).matches())
        .toList();
  }

  /** The columns' dimensions, and then the one that a variable has for their corners. */
  static List<Dimension> withCorners(Dataset file, Variable variable, List<Dimension> columns) {
    List<Dimension> others =
        ownDimensions(variable).stream().filter(d -> !columns.contains(d)).toList();
    if (others.size() != 1
        || !variable.dimensions().containsAll(columns)
        || others.get(0).length() < 3) {
      throw file.bad(
          variable.name() + variable.shape() + " must list three or more corners for each column");
    }
    return Stream.concat(columns.stream(), others.stream()).toList();
  }

  static Optional<MeshFile> read(Dataset file) {
    return all(file).stream().findFirst().map(CfForm::mesh);
  }

  /** Those along which the columns lie, the last fastest. */
  public List<Dimension> dimensions() {
    return ownDimensions(lat);
  }

  private String units() {
    boolean mpas = lat.name().equals("latCell") && lat.attributes().text("units").isEmpty();
    return mpas ? "radians" : lat.attributes().word("units");
  }

  /** The columns' latitudes and then their longitudes, in degrees. */
  public List<double[]> centres() {
    Points centres = Points.read(file, lat, lon, dimensions(), units());
    return List.of(centres.lat, centres.lon);
  }

  /** The latitude, the longitude and their bounds. */
  public List<Variable> variables() {
    return Stream.of(lat, lon)
        .flatMap(v -> Stream.concat(Stream.of(v), boundsOf(v).stream()))
        .toList();
  }

  public boolean hasCorners() {
    return (boundsOf(lat).isPresent() && boundsOf(lon).isPresent()) || lattice().isPresent();
  }

  /** The mesh, with its corners and areas where the file has them. */
  public MeshFile mesh() {
    return new MeshFile(
        file,
        dimensions(),
        Points.read(file, lat, lon, dimensions(), units()),
        bounds().or(this::lattice),
        CellAreas.on(file, dimensions()));
  }

  private Optional<Points> bounds() {
    // Tools that take some of a file's variables leave the attribute, and drop the bounds.
    return boundsOf(lat)
        .flatMap(
            y ->
                boundsOf(lon)
                    .map(
                        x ->
                            Points.readCorners(
                                file,
                                y,
                                x,
                                withCorners(file, y, dimensions()),
                                y.attributes().text("units").isPresent()
                                    ? y.attributes().word("units")
                                    : units())));
  }

  private Optional<Variable> boundsOf(Variable coordinate) {
    return coordinate.attributes().text("bounds").flatMap(file::variable);
  }

  private Optional<Points> lattice() {
    List<Dimension> own = dimensions();
    int rank = own.size();
    if (rank < 2) {
      return Optional.empty();
    }
    List<Long> lengths =
        IntStream.range(0, rank)
            .mapToObj(d -> own.get(d).length() + (d < rank - 2 ? 0 : 1))
            .toList();
    return all(file).stream()
        .filter(
            other -> other.dimensions().stream().map(Dimension::length).toList().equals(lengths))
        .findFirst()
        .map(
            other -> {
              int rows = (int) own.get(rank - 2).length();
              int cols = (int) own.get(rank - 1).length();
              int[] around = {0, 1, cols + 2, cols + 1};
              double[] table =
                  new double
                      [4
                          * own.stream()
                              .mapToInt(d -> (int) d.length())
                              .reduce(1, Math::multiplyExact)];
              for (int n = 0; n < table.length; n++) {
                int row = n / 4 / cols;
                int point = (row + row / rows) * (cols + 1) + n / 4 % cols + around[n % 4];
                table[n] = point;
              }
              return Points.read(file, other.lat, other.lon, other.dimensions(), other.units())
                  .corners(file, other.lat.name(), table, 4, 0);
            });
  }
}
