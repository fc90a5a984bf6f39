package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.RunSpec;

/** What each column of a block holds: the mass integrals of heat, water and kinetic energy. */
final class ContentKernel {
  private final RunSpec spec;
  private final List<Component> contents;
  private final List<Component> advected;
  private final double[] ps;

  private final double[] layer;
  private final double[] factor;
  private final double[] thickness;
  private final double[] sum;

  ContentKernel(RunSpec spec, int capacity) {
    this.spec = spec;
    contents = Integrals.contents(spec);
    ps = new double[capacity];

    advected = Integrals.advected(spec);
    factor = new double[capacity];
    thickness = new double[capacity];
    layer = new double[capacity];
    sum = new double[capacity];
  }

  /**
   * Fills the block's part of {@code out}, whose fields cover the layout's own columns. With
   * gradients, it leaves the components of MSE to the kernel that reads them anyway.
   */
  void reduce(
      ArrayLayout layout,
      Tile block,
      boolean withGradients,
      Map<Field, double[]> state,
      Map<String, double[]> out) {
    int n = block.size();
    layout.copy(get(state, Field.PS), 0, block, ps, 0, block.cols());
    if (spec.weighsByThickness()) {
      spoilUnlessAddingUp(layout, block, get(state, Field.DP));
    } else {
      spoilImpossible(spec.levels(), ps, n);
    }
    layout.owned().paste(ps, block, get(out, Field.PS.label()));
    for (Component component : contents) {
      if (!withGradients || !advected.contains(component)) {
        add(layout, block, state, component.factors());
        finish(layout, block, 1, get(out, component.label()));
      }
    }
    double[] lowest = out.get(Operator.LOWEST_LAYER.of(Component.TEMPERATURE));
    if (lowest != null && !withGradients) {
      findLowest(layout, block, state);
      layout.owned().paste(layer, block, lowest);
    }
    if (out.containsKey(Integrals.BURIED)) {
      layout.copy(get(state, Field.DP), spec.levels().count() - 1, block, layer, 0, block.cols());
      Arrays.setAll(layer, i -> layer[i] == 0 ? 1 : 0);
      layout.owned().paste(layer, block, get(out, Integrals.BURIED));
    }
    if (out.containsKey(Integrals.KINETIC_ENERGY)) {
      add(layout, block, state, List.of(Field.U, Field.U));
      add(layout, block, state, List.of(Field.V, Field.V));
      finish(layout, block, 0.5, get(out, Integrals.KINETIC_ENERGY));
    }
  }

  /** A column with a layer of no mass has blown up, and must not give a number. */
  static void spoilImpossible(Levels levels, double[] ps, int n) {
    for (int i = 0; i < n; i++) {
      if (!levels.admits(ps[i])) {
        ps[i] = Double.NaN;
      }
    }
  }

  private void spoilUnlessAddingUp(ArrayLayout layout, Tile block, double[] dp) {
    Arrays.fill(factor, spec.levels().top());
    for (int k = 0; k < spec.levels().count(); k++) {
      layout.copy(dp, k, block, thickness, 0, block.cols());
      Loops.addThickness(thickness, factor, block.size());
    }
    Arrays.setAll(ps, i -> spec.addsUp(factor[i], ps[i]) ? ps[i] : Double.NaN);
  }

  /** Leaves in {@code layer} the temperature of each column's lowest layer above the ground. */
  private void findLowest(ArrayLayout layout, Tile block, Map<Field, double[]> state) {
    int last = spec.levels().count() - 1;
    layout.copy(get(state, Field.T), last, block, layer, 0, block.cols());
    double[] dp = state.get(Field.DP);
    for (int i = 0; dp != null && i < block.size(); i++) {
      int at = layout.index(last, block.row() + i / block.cols(), block.col() + i % block.cols());
      while (dp[at] == 0 && at >= layout.layerSize()) {
        at -= layout.layerSize();
      }
      layer[i] = get(state, Field.T)[at];
    }
  }

  /** Adds the mass integral of a product of fields. */
  private void add(
      ArrayLayout layout, Tile block, Map<Field, double[]> state, List<Field> factors) {
    Levels levels = spec.levels();
    int n = block.size();
    // From the ground up, as the gradient kernel sums, so that equal states have equal bits.
    for (int k = levels.count() - 1; k >= 0; k--) {
      layout.copy(get(state, factors.get(0)), k, block, layer, 0, block.cols());
      for (Field other : factors.subList(1, factors.size())) {
        layout.copy(get(state, other), k, block, factor, 0, block.cols());
        Loops.multiply(layer, factor, n);
      }
      if (spec.weighsByThickness()) {
        layout.copy(get(state, Field.DP), k, block, thickness, 0, block.cols());
        Loops.clearAbsent(layer, thickness, n);
        Loops.addProduct(layer, thickness, sum, n);
      } else {
        Loops.addByMass(layer, levels.thicknessA(k), levels.thicknessB(k), ps, sum, n);
      }
    }
  }

  private void finish(ArrayLayout layout, Tile block, double scale, double[] target) {
    Loops.linear(0, scale / spec.constants().gravity(), sum, sum, block.size());
    layout.owned().paste(sum, block, target);
    Arrays.fill(sum, 0);
  }
}
