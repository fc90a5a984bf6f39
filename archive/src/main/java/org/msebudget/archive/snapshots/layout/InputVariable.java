package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity.Shape;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.ThicknessLevels;
import org.msebudget.core.option.Option;

/**
 * A variable that holds a quantity.
 *
 * @param boundaries the boundary at each index of its dimension for them, or its one boundary. A
 *     flux or fixed field has 0 throughout: joining files may have repeated it along them.
 */
record InputVariable(
    InputQuantity quantity, Source source, Conversion conversion, List<Integer> boundaries) {

  /** Works out what each dimension is, and refuses a shape that the quantity cannot have. */
  static InputVariable of(InputQuantity quantity, Finder.Match match, RunCoordinates frame) {
    Axes axes = match.axes();
    Variable variable = match.variable();
    Map<DimensionRole, Integer> positions = axes.positions(variable);
    ColumnPlacement placement = ColumnPlacement.of(axes, variable, frame.columns(), quantity);
    boolean layered = quantity.shape() == Shape.LAYERS;
    assignTheRest(axes, variable, placement, positions, layered, frame);
    Optional<Dimension> lev =
        Optional.ofNullable(positions.get(DimensionRole.LEV)).map(variable.dimensions()::get);
    if (layered && frame.levels() instanceof HybridLevels) {
      lev.ifPresent(along -> VerticalCoordinate.requireModelLayers(axes, variable, along, frame));
    }
    int layers = layered ? frame.levels().count() : 1;
    long levels = lev.map(Dimension::length).orElse(1L);
    boolean atInterfaces =
        (quantity == InputQuantity.W || quantity == InputQuantity.WI) && levels == layers + 1;
    if (levels != layers && !atInterfaces) {
      throw axes.bad(
          variable,
          layered
              ? "must have "
                  + layers
                  + " layers, since "
                  + frame.interfaces().origin()
                  + (!(frame.levels() instanceof ThicknessLevels)
                      ? " give " + (layers + 1) + " interfaces"
                      : " has so many")
              : "has layers, and " + quantity.label() + " must have none");
    }
    if (!layered) {
      positions.remove(DimensionRole.LEV);
    }
    Source source =
        new Source(
            axes,
            variable,
            positions,
            frame.columns(),
            placement,
            layers,
            layered && frame.isBottomFirst(axes, lev.orElseThrow()));

    Conversion conversion =
        Conversion.of(
            axes.file(), variable, quantity, frame.declaration(), frame.settings(), frame.notes());
    return new InputVariable(
        quantity, source, conversion, boundaries(quantity, match, source, frame));
  }

  /**
   * Dimensions that say nothing of themselves are known by their length, if that leaves no doubt.
   */
  private static void assignTheRest(
      Axes axes,
      Variable variable,
      ColumnPlacement placement,
      Map<DimensionRole, Integer> positions,
      boolean layered,
      RunCoordinates frame) {
    List<Integer> unknown = new ArrayList<>();
    for (int d = 0; d < variable.rank(); d++) {
      Dimension dimension = variable.dimensions().get(d);
      if (axes.of(dimension).isEmpty()
          && dimension.length() != 1
          && !placement.dimensions().contains(dimension)) {
        unknown.add(d);
      }
    }
    for (int d : unknown) {
      Dimension dimension = variable.dimensions().get(d);
      boolean lev =
          layered
              && !positions.containsKey(DimensionRole.LEV)
              && (dimension.length() == frame.levels().count()
                  || (unknown.size() == 1 && positions.containsKey(DimensionRole.BOUNDARY)));
      boolean boundary =
          !positions.containsKey(DimensionRole.BOUNDARY)
              && dimension.length() == frame.boundaries().count();
      if (lev == boundary && !(lev && unknown.size() == 1)) {
        throw axes.bad(
            variable,
            "has the dimension "
                + Text.quote(dimension.name())
                + ", whose meaning is not clear; say it with --var time="
                + dimension.name()
                + ", --var boundary="
                + dimension.name()
                + " or --var lev="
                + dimension.name());
      }
      positions.put(lev ? DimensionRole.LEV : DimensionRole.BOUNDARY, d);
      if (!lev) {
        frame
            .notes()
            .add(
                "The dimension "
                    + Text.quote(dimension.name())
                    + " is taken for the boundaries, by its length.");
      }
    }
  }

  private static List<Integer> boundaries(
      InputQuantity quantity, Finder.Match match, Source source, RunCoordinates frame) {
    Axes axes = match.axes();
    Variable variable = match.variable();
    Optional<Dimension> several =
        source.dimension(DimensionRole.BOUNDARY).filter(d -> d.length() != 1);
    if (several.isPresent()) {
      if (several.get().length() > Limits.SCHEMES + 1) {
        throw axes.bad(variable, "has more boundaries than the limit of " + (Limits.SCHEMES + 1));
      }
      List<Integer> all = new ArrayList<>();
      for (int boundary : frame.boundaries().along(axes, variable, several.get())) {
        all.add(quantity.atBoundaries() ? boundary : 0);
      }
      return all;
    }
    if (!quantity.atBoundaries()) {
      return List.of(0);
    }
    Optional<Integer> byName =
        match.boundary().filter(b -> variable.attributes().text("boundary").isEmpty());
    return List.of(
        byName
            .or(() -> frame.boundaries().ofWhole(axes, variable))
            .orElseThrow(
                () ->
                    quantity == InputQuantity.T && frame.settings().get(Option.BOUNDARIES).isEmpty()
                        ? FileDeclaration.history(axes.file())
                        : axes.bad(
                            variable,
                            "is needed at each boundary, and neither a dimension, its name nor the file's name says"
                                + " which it is at; see --boundaries, or name a variable for each with --var "
                                + quantity.label()
                                + "=NAME,NAME,...")));
  }

  /** The largest error that storage has put into a value, in SI units. */
  double error() {
    return error(source.packing::error);
  }

  /** The same if the values have been through 32 bits. */
  double errorIn32Bits() {
    return error(size -> Math.ulp((float) size) / 2);
  }

  private double error(DoubleUnaryOperator atSize) {
    double large = quantity.measure().large();
    if (quantity == InputQuantity.DP) {
      // That of a whole column, whose layers are on the whole under twice their mean thickness.
      int layers = source.length(DimensionRole.LEV);
      double unit = conversion.units().scale();
      return layers * atSize.applyAsDouble(2 * large / layers / unit) * unit;
    }
    if (conversion.form() == Conversion.Form.LOGARITHM) {
      return large * atSize.applyAsDouble(Math.log(large));
    }
    double scale = conversion.units().scale();
    double offset = conversion.units().offset();
    // In Celsius the largest numbers are the coldest.
    return atSize.applyAsDouble((offset != 0 ? offset - 180 : large) / scale) * scale;
  }

  /** Such as {@code hus [g/kg], 32-bit}. */
  String describe() {
    return source.variable.name()
        + " ["
        + conversion.spelled()
        + "], "
        + source.packing.describe()
        + (conversion.sign() < 0 ? ", sign changed" : "")
        + (source.averaged() ? ", averaged to the centres" : "")
        + (source.bottomFirst() ? ", bottom first" : "");
  }
}
