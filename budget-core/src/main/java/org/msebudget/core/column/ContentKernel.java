package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** What each column of a block holds: the mass integrals of heat, water and kinetic energy. */
final class ContentKernel {
  private final RunSpec spec;
  private final List<Field> contents;
  private final double[] ps;

  private final double[] layer;
  private final double[] sum;

  ContentKernel(RunSpec spec, int capacity) {
    this.spec = spec;
    contents = Integrals.contents(spec);
    ps = new double[capacity];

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
    spoilImpossible(spec.levels(), ps, n);
    layout.owned().paste(ps, block, get(out, Field.PS.label()));
    for (Field field : contents) {
      if (!withGradients || field == Field.QL) {
        add(layout, block, get(state, field), false);
        finish(layout, block, 1, get(out, field.label()));
      }
    }
    if (spec.kineticEnergy()) {
      add(layout, block, get(state, Field.U), true);
      add(layout, block, get(state, Field.V), true);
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

  private void add(ArrayLayout layout, Tile block, double[] field, boolean squared) {
    Levels levels = spec.levels();
    int n = block.size();
    // From the ground up, as the gradient kernel sums, so that equal states have equal bits.
    for (int k = levels.count() - 1; k >= 0; k--) {
      layout.copy(field, k, block, layer, 0, block.cols());

      if (squared) {
        Loops.square(layer, n);
      }
      Loops.addByMass(layer, levels.thicknessA(k), levels.thicknessB(k), ps, sum, n);
    }
  }

  private void finish(ArrayLayout layout, Tile block, double factor, double[] target) {
    Loops.linear(0, factor / spec.constants().gravity(), sum, sum, block.size());
    layout.owned().paste(sum, block, target);
    Arrays.fill(sum, 0);
  }
}
