package org.msebudget.archive.snapshots.layout;

import java.util.Map;
import java.util.Optional;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Settings;

/**
 * What is settled for the whole run before any variable is placed in it.
 *
 * @param ownInterfaces those of the files that have their own, which may run either way
 */
record RunCoordinates(
    FileDeclaration declaration,
    Boundaries boundaries,
    RunGrid grid,
    Interfaces interfaces,
    Map<Axes, Interfaces> ownInterfaces,
    Settings settings,
    Notes notes) {

  RunColumns columns() {
    return grid.columns;
  }

  Levels levels() {
    return interfaces.levels();
  }

  /** By the user's word, else by the layers' coordinate, else in the order of ak and bk. */
  boolean isBottomFirst(Axes axes, Dimension layers) {
    return settings
        .get(Option.LEVELS)
        .map(order -> order.as(Option.LEVELS.form()::readWord).equals("bottom_first"))
        .or(
            () ->
                axes.coordinate(DimensionRole.LEV, layers).flatMap(lev -> isBottomFirst(axes, lev)))
        .orElse(
            layers.name().startsWith("bottom_top")
                || ownInterfaces.getOrDefault(axes, interfaces).bottomFirst());
  }

  private static Optional<Boolean> isBottomFirst(Axes axes, Variable lev) {
    String positive = DimensionRole.growsDownward(lev) ? "down" : lev.attributes().word("positive");
    if (!lev.storage().isNumber() || !(positive.equals("up") || positive.equals("down"))) {
      return Optional.empty();
    }
    double[] values = Packing.readAll(axes.file(), lev, Limits.LEVELS);
    return Optional.of(values[values.length - 1] > values[0] == positive.equals("up"));
  }
}
