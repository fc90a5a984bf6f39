package org.msebudget.shim.publish;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.LayerHeights;
import org.msebudget.core.run.RunSpec;

/**
 * Catches a wrong coupling: sizes, units and the order of levels. The ranges are wider than any
 * weather, and the state is held to them only at first, since a model that blows up later is
 * something to report and not to refuse.
 */
final class InputCheck {
  private final RunSpec spec;
  private final boolean inOneRow;
  private final IntFunction<String> place;

  /** {@code place} names a column by its position among the patch's own. */
  InputCheck(RunSpec spec, boolean inOneRow, IntFunction<String> place) {
    this.spec = spec;
    this.inOneRow = inOneRow;
    this.place = place;
  }

  void requireSize(String name, double[] values, ArrayLayout layout, int layers) {
    long needed = (long) layout.layerSize() * layers;
    if (values.length != needed) {
      throw new BadInputException(
          name
              + " has "
              + values.length
              + " values and needs "
              + needed
              + ": "
              + layout.rowStride()
              + (inOneRow
                  ? " columns"
                  : String.format(
                      spec.grid().spherical()
                          ? " longitudes x %s latitudes"
                          : " along x by %s along y",
                      layout.layerSize() / layout.rowStride()))
              + (layers > 1 ? " x " + layers + " layers" : "")
              + (layout.halo() > 0 ? ", halo included" : ""));
    }
  }

  void requireAltitude(ArrayLayout layout, double[] zs) {
    requireSize("zs", zs, layout, 1);
    requireRange("zs", zs, layout, null, -1e4, 1e4, "m; is it geopotential?");
    for (double value : inOneRow ? zs : layout.extract(zs, layout.owned(), true)) {
      if (!Double.isFinite(value)) {
        throw new BadInputException("zs is " + value + " in the patch or its halo");
      }
    }
    if (spec.levels().vertical() == Vertical.ANELASTIC
        && Arrays.stream(layout.extract(zs, layout.owned(), false)).distinct().count() > 1) {
      throw new BadInputException("there is terrain in zs, but anelastic layers are flat");
    }
  }

  void requireFraction(String name, double[] values, ArrayLayout layout) {
    requireSize(name, values, layout, 1);
    requireRange(name, values, layout, null, -1e-6, 1 + 1e-6, "a fraction; is it percent?");
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new BadInputException(name + " is " + value + " in the patch");
      }
    }
  }

  void requireState(ArrayLayout layout, Map<Field, double[]> state) {
    Levels levels = spec.levels();
    double[] dp = state.get(Field.DP);
    int layers = levels.count();
    double[] ps = state.get(Field.PS);
    if (ps != null) {
      requireRange("ps", ps, layout, null, 1e4, 2e5, "Pa; is it hPa?");
      for (double value : layout.extract(ps, layout.owned(), false)) {
        if (Double.isFinite(value) && !levels.admits(value)) {
          levels.requireIncreasing(value);
        }
      }
    }
    if (state.containsKey(Field.RHO)) {
      requireRange(
          "rho",
          get(state, Field.RHO),
          layout,
          null,
          Double.MIN_VALUE,
          100,
          "kg m-3; is it g m-3?");
    }
    requireRange("T", get(state, Field.T), layout, dp, 60, 3000, "K; is it degC or theta?");
    for (Field water : new Field[] {Field.QV, Field.QI, Field.QL}) {
      double[] values = state.get(water);
      if (values != null) {
        requireRange(water.label(), values, layout, dp, -0.1, 0.2, "kg kg-1; is it g/kg?");
      }
    }
    double[] qv = get(state, Field.QV);
    double top = mean(layout, qv, dp, 0);
    double bottom = mean(layout, qv, dp, layers - 1);
    if (top > 1e-3 && top > 20 * Math.abs(bottom)) {
      throw new BadInputException(
          "qv averages "
              + Text.number(top)
              + " in the top layer and "
              + Text.number(bottom)
              + " in the lowest; are the layers "
              + (levels instanceof HybridLevels
                  ? "in the opposite order to ak and bk?"
                  : "listed from the ground up?"));
    }
    LayerHeights.requireBalanced(
        levels,
        spec.constants(),
        field -> layout.extract(get(state, field), layout.owned(), false),
        place);
  }

  /** Refuses layers that do not add up to ps - ptop, if the run gives their thickness. */
  void requireAddingUp(ArrayLayout layout, Map<Field, double[]> state) {
    if (!state.containsKey(Field.DP)) {
      return;
    }
    double[] dp = get(state, Field.DP);
    requireRange("dp", dp, layout, dp, 0, 2e5, "a layer's thickness in Pa");
    double[] own = layout.extract(dp, layout.owned(), false);
    double[] ps = layout.extract(get(state, Field.PS), layout.owned(), false);
    for (int i = 0; i < ps.length; i++) {
      double sum = spec.levels().top();
      for (int at = i; at < own.length; at += ps.length) {
        sum += own[at];
      }
      if (Double.isFinite(sum + ps[i]) && !spec.addsUp(sum, ps[i])) {
        throw new BadInputException(
            "dp does not add up to ps - ptop at "
                + place.apply(i)
                + ": it adds up to "
                + Text.number(sum - spec.levels().top())
                + " Pa, which is off by "
                + Text.number(sum - ps[i])
                + " Pa; are both in Pa, of the same air, and of the same moment?");
      }
    }
  }

  /** Over the cells above the ground; NaN if there is none. */
  private static double mean(
      ArrayLayout layout, double[] field, double @Nullable [] dp, int layer) {
    Tile owned = layout.owned();
    return IntStream.range(0, owned.size())
        .map(
            i ->
                layout.index(layer, owned.row() + i / owned.cols(), owned.col() + i % owned.cols()))
        .filter(at -> dp == null || dp[at] != 0)
        .mapToDouble(at -> field[at])
        .average()
        .orElse(Double.NaN);
  }

  private void requireRange(
      String name,
      double[] values,
      ArrayLayout layout,
      double @Nullable [] dp,
      double least,
      double most,
      String hint) {
    Tile owned = layout.owned();
    int layers = values.length / layout.layerSize();
    for (int k = 0; k < layers; k++) {
      for (int row = owned.row(); row < owned.endRow(); row++) {
        int from = layout.index(k, row, owned.col());
        for (int i = 0; i < owned.cols(); i++) {
          double value = values[from + i];
          if (Double.isFinite(value)
              && (value < least || value > most)
              && (dp == null || dp[from + i] != 0)) {
            throw new BadInputException(
                name
                    + " is "
                    + Text.number(value)
                    + " at "
                    + place.apply((row - owned.row()) * owned.cols() + i)
                    + (layers > 1 ? " in layer " + k + " from the top" : "")
                    + ", which cannot be "
                    + hint);
          }
        }
      }
    }
  }
}
