package org.msebudget.shim.publish;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.Map;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;

/**
 * Catches a wrong coupling: sizes, units and the order of levels. The ranges are wider than any
 * weather, and the state is held to them only at first, since a model that blows up later is
 * something to report and not to refuse.
 */
final class InputCheck {
  private InputCheck() {}

  static void requireSize(String name, double[] values, ArrayLayout layout, int layers) {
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
              + " longitudes x "
              + layout.layerSize() / layout.rowStride()
              + " latitudes"
              + (layers > 1 ? " x " + layers + " layers" : "")
              + (layout.halo() > 0 ? ", halo included" : ""));
    }
  }

  static void requireAltitude(ArrayLayout layout, double[] zs) {
    requireRange("zs", zs, layout, 1, -1e4, 1e4, "m; is it geopotential?");
    for (double value : layout.extract(zs, layout.owned(), true)) {
      if (!Double.isFinite(value)) {
        throw new BadInputException("zs is " + value + " in the patch or its halo");
      }
    }
  }

  static void requireFraction(String name, double[] values, ArrayLayout layout) {
    requireSize(name, values, layout, 1);
    requireRange(name, values, layout, 1, -1e-6, 1 + 1e-6, "a fraction; is it percent?");
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new BadInputException(name + " is " + value + " in the patch");
      }
    }
  }

  static void requireState(ArrayLayout layout, Levels levels, Map<Field, double[]> state) {
    int layers = levels.count();
    double[] ps = get(state, Field.PS);
    requireRange("ps", ps, layout, 1, 1e4, 2e5, "Pa; is it hPa?");
    for (double value : layout.extract(ps, layout.owned(), false)) {
      if (Double.isFinite(value) && !levels.admits(value)) {
        levels.requireIncreasing(value);
      }
    }
    requireRange("T", get(state, Field.T), layout, layers, 60, 3000, "K; is it degC or theta?");
    for (Field water : new Field[] {Field.QV, Field.QI, Field.QL}) {
      double[] values = state.get(water);
      if (values != null) {
        requireRange(water.label(), values, layout, layers, -0.1, 0.2, "kg kg-1; is it g/kg?");
      }
    }
    double[] qv = get(state, Field.QV);
    double top = mean(layout, qv, 0);
    double bottom = mean(layout, qv, layers - 1);
    if (top > 1e-3 && top > 20 * Math.abs(bottom)) {
      throw new BadInputException(
          "qv averages "
              + Text.number(top)
              + " in the top layer and "
              + Text.number(bottom)
              + " in the lowest; are the layers in the opposite order to ak and bk?");
    }
  }

  private static double mean(ArrayLayout layout, double[] field, int layer) {
    Tile owned = layout.owned();
    double[] values = new double[owned.size()];
    layout.copy(field, layer, owned, values, 0, owned.cols());
    return Arrays.stream(values).sum() / values.length;
  }

  private static void requireRange(
      String name,
      double[] values,
      ArrayLayout layout,
      int layers,
      double least,
      double most,
      String hint) {
    Tile owned = layout.owned();
    for (int k = 0; k < layers; k++) {
      for (int row = owned.row(); row < owned.endRow(); row++) {
        int from = layout.index(k, row, owned.col());
        for (int i = 0; i < owned.cols(); i++) {
          double value = values[from + i];
          if (Double.isFinite(value) && (value < least || value > most)) {
            throw new BadInputException(
                name
                    + " is "
                    + Text.number(value)
                    + " at "
                    + layout.grid().place(row, owned.col() + i)
                    + (layers > 1 ? " in layer " + k + " from the top" : "")
                    + ", which cannot be "
                    + hint);
          }
        }
      }
    }
  }
}
