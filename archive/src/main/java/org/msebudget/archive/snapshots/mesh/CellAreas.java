package org.msebudget.archive.snapshots.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.units.ParsedUnits;

/** The model's own areas of its cells. */
public final class CellAreas {
  private static final Pattern MEASURE = Pattern.compile("\\barea: *(\\S+)");
  private static final Pattern NAME =
      Pattern.compile("(?i)area|areacella|cell_area|areaCell|grid_area");

  private CellAreas() {}

  /** A file's variables that say that they are areas, first those that cell_measures name. */
  public static Stream<Variable> candidates(Dataset file) {
    Stream<Variable> measures =
        file.variables().stream()
            .flatMap(
                v -> MEASURE.matcher(v.attributes().text("cell_measures").orElse("")).results())
            .map(found -> found.group(1))
            .distinct()
            .flatMap(name -> file.variable(name).stream());
    return Stream.concat(
        measures,
        file.variables().stream()
            .filter(
                v ->
                    v.attributes().word("standard_name").equals("cell_area")
                        || NAME.matcher(v.name()).matches()));
  }

  static Optional<double[]> on(Dataset file, List<Dimension> columns) {
    return candidates(file)
        .filter(v -> v.dimensions().containsAll(columns))
        .findFirst()
        .map(v -> read(file, v, columns));
  }

  static double[] read(Dataset file, Variable area, List<Dimension> columns) {
    double scale = scale(area);
    return Arrays.stream(Packing.readOn(file, area, columns, Points.MOST))
        .map(a -> a * scale)
        .toArray();
  }

  /** The factor that takes a variable's values to m2 or to steradians. */
  public static double scale(Variable area) {
    if (area.attributes()
        .word("units")
        .matches("square[ _]deg(rees?)?|deg(rees?)?[ _]?(\\^?2|\\*\\*2|squared)")) {
      return Math.toRadians(Math.toRadians(1));
    }
    return ParsedUnits.parse(area.attributes().word("units"))
        .filter(ParsedUnits.of("m2")::isLike)
        .orElse(ParsedUnits.ONE)
        .scale();
  }
}
