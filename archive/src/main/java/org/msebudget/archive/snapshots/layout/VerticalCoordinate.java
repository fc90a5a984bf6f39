package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.units.ParsedUnits;

/** Refuses layers that are not a model's own layers of pressure. */
final class VerticalCoordinate {
  private static final Pattern TERRAIN_FOLLOWING_HEIGHT =
      Pattern.compile("atmosphere_(hybrid_height|sleve)_coordinate");

  /** The dimensions of layers in ICON, MPAS and the Unified Model. */
  private static final Pattern HEIGHT_DIMENSION =
      Pattern.compile("(?i)height(_\\d+)?|alt(itude)?|nVertLevels|model_level_number");

  private static final Pattern PRESSURE_DIMENSION =
      Pattern.compile("(?i)plev\\d*|pressure(_level)?|isobaric\\w*");

  /** The surface pressures for which models state their layers' nominal pressures, Pa. */
  private static final double[] REFERENCES = {98_400, 100_000, 101_325};

  /** The share of a layer's thickness by which the ways of defining its middle differ. */
  private static final double OFF_MIDDLE = 0.15;

  private VerticalCoordinate() {}

  /** Heights over terrain have a formula with an a and a b, which must not pass for ak and bk. */
  static void requireNoHeightFormula(Axes axes) {
    heightFormula(axes)
        .ifPresent(
            variable -> {
              throw onHeights(axes, variable.name());
            });
  }

  static boolean hasHeightFormula(Axes axes) {
    return heightFormula(axes).isPresent();
  }

  private static Optional<Variable> heightFormula(Axes axes) {
    return axes.file().variables().stream()
        .filter(
            v -> TERRAIN_FOLLOWING_HEIGHT.matcher(v.attributes().word("standard_name")).matches())
        .findFirst();
  }

  /** For files without ak and bk. Any coordinate will do where each cell's thickness is given. */
  static void requireNoOtherKind(Axes axes, boolean hasThickness) {
    for (Variable variable : axes.file().variables()) {
      for (Dimension dimension :
          variable.rank() < 3 ? List.<Dimension>of() : variable.dimensions()) {
        Optional<Variable> coordinate = axes.coordinate(DimensionRole.LEV, dimension);
        boolean vertical = axes.of(dimension).equals(Optional.of(DimensionRole.LEV));
        if (dimension.length() < 2 || hasThickness) {
          continue;
        }
        if (HEIGHT_DIMENSION.matcher(dimension.name()).matches()
            || (vertical && coordinate.flatMap(c -> units(c, "m")).isPresent())) {
          throw onHeights(axes, dimension.name());
        }
        if (coordinate.filter(VerticalCoordinate::saysPressureLevels).isPresent()) {
          throw onPressureLevels(axes, variable, dimension);
        }
      }
    }
  }

  /**
   * Refuses fields that were interpolated to fixed pressures, though their file still has ak and
   * bk. Models also label their own layers with pressures, and those lie at the layers' middles.
   */
  static void requireModelLayers(
      Axes axes, Variable field, Dimension layers, RunCoordinates frame) {
    Optional<Variable> coordinate =
        axes.coordinate(DimensionRole.LEV, layers)
            .filter(c -> c.storage().isNumber() && c.attributes().text("formula_terms").isEmpty())
            .filter(c -> !c.attributes().word("standard_name").startsWith("atmosphere_"));
    Optional<ParsedUnits> units = coordinate.flatMap(c -> units(c, "Pa"));
    if (units.isEmpty() || frame.settings().get("var.lev").isPresent()) {
      return;
    }
    double[] pascals =
        Arrays.stream(Packing.readAll(axes.file(), coordinate.orElseThrow(), Limits.AXIS))
            .map(units.get()::toSi)
            .sorted()
            .toArray();
    if (Arrays.stream(REFERENCES)
        .anyMatch(ps -> areMiddles(pascals, frame.levels().asHybrid(), ps))) {
      return;
    }
    boolean round = Arrays.stream(pascals).allMatch(p -> p < 1000 || p % 500 == 0);
    boolean mandatory = Arrays.stream(pascals).filter(p -> p == 85_000 || p == 50_000).count() == 2;
    if (saysPressureLevels(coordinate.orElseThrow())
        || (round && (mandatory || pascals.length != frame.levels().count()))) {
      throw onPressureLevels(axes, field, layers);
    }
    if (round) {
      frame
          .notes()
          .add(
              "The pressures in "
                  + layers.name()
                  + " are round numbers, and not those of ak and bk. They are taken as labels of the model's layers; fields on pressure levels show false leaks.");
    }
  }

  private static Optional<ParsedUnits> units(Variable coordinate, String like) {
    return ParsedUnits.parse(coordinate.attributes().word("units"))
        .filter(ParsedUnits.of(like)::isLike);
  }

  private static boolean saysPressureLevels(Variable coordinate) {
    return coordinate.attributes().word("standard_name").equals("air_pressure")
        || PRESSURE_DIMENSION.matcher(coordinate.name()).matches();
  }

  private static boolean areMiddles(double[] pascals, HybridLevels levels, double ps) {
    return pascals.length == levels.count()
        && IntStream.range(0, pascals.length)
            .allMatch(
                k ->
                    Math.abs(pascals[k] - levels.middleA(k) - levels.middleB(k) * ps)
                        <= OFF_MIDDLE * (levels.pressure(k + 1, ps) - levels.pressure(k, ps)));
  }

  private static BadInputException onPressureLevels(Axes axes, Variable field, Dimension layers) {
    return axes.bad(
        field,
        "is on pressure levels. Interpolating to them loses the mass of the model's layers, and no"
            + " budget closes; write the snapshots on the model's own layers. If these are its"
            + " layers, and the pressures only label them, give --var lev="
            + layers.name()
            + " and their ak and bk, or dp");
  }

  private static BadInputException onHeights(Axes axes, String name) {
    return axes.file()
        .bad(
            "its vertical coordinate "
                + Text.quote(name)
                + " is a height, but it lacks zi, the heights of the layers' interfaces, or rho, the density."
                + " Name them with --var zi=NAME --var rho=NAME; rho is one profile in an anelastic model, and else a field at every boundary");
  }
}
