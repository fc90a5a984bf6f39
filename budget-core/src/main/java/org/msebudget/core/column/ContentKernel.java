package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.RunSpec;

/** What each column of a block holds: the mass integrals of heat, water and kinetic energy. */
final class ContentKernel {
  /** {@code sum += x dp}, and if there is a {@code y}, {@code productSum += x y dp}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Integrand(double[] x, double @Nullable [] y, double[] sum, double[] productSum) {}

  private final RunSpec spec;
  private final List<Component> waters;
  private final Map<Component, double[]> sums = new EnumMap<>(Component.class);
  private final List<Integrals.Product> products;

  /** Null where a field gives the mass. */
  private final @Nullable LinearThickness linear;

  private final double[] ps;
  private final double[] layer;
  private final double[] sum;

  ContentKernel(RunSpec spec, int capacity) {
    this.spec = spec;
    Integrals.contents(spec).forEach(component -> sums.put(component, new double[capacity]));
    waters = Component.WATER.stream().filter(sums::containsKey).toList();
    products = Integrals.products(spec);
    linear = spec.weighsByThickness() ? null : LinearThickness.of(spec);
    ps = new double[capacity];
    layer = new double[capacity];
    sum = new double[capacity];
  }

  /**
   * Fills the block's part of {@code out}, whose fields cover the layout's own columns.
   *
   * @param whileCached hears of each layer, from the ground up, just after it has been read, the
   *     winds included
   */
  void reduce(
      ArrayLayout layout,
      Tile block,
      Map<Field, double[]> state,
      Map<String, double[]> out,
      @Nullable IntConsumer whileCached) {
    if (spec.levels() instanceof AnelasticLevels fixed) {
      weighFixed(fixed, layout, block, out);
    } else {
      layout.copy(get(state, Field.PS), 0, block, ps, 0, block.cols());
      if (spec.weighsByThickness() && spec.levels().vertical() == Vertical.PRESSURE) {
        spoilUnlessAddingUp(layout, block, get(state, Field.DP));
      } else {
        spoilImpossible(spec.levels(), ps, block.size());
      }
    }

    layout.owned().paste(ps, block, get(out, Field.PS.label()));
    Stretches stretches = Stretches.of(layout, block);
    MassSums mass =
        linear == null
            ? new ThicknessSums(stretches, get(state, Field.DP))
            : new HybridSums(linear, stretches, ps);
    boolean kinetic = out.containsKey(Integrals.KINETIC_ENERGY);
    integrate(mass, stretches, integrands(state, kinetic, whileCached != null), whileCached);
    sums.forEach((part, values) -> finish(layout, block, values, 1, get(out, part.label())));
    double[] lowest = out.get(Operator.LOWEST_LAYER.of(Component.TEMPERATURE));
    if (lowest != null) {
      findLowest(layout, block, state);
      layout.owned().paste(layer, block, lowest);
    }
    if (out.containsKey(Integrals.BURIED)) {
      layout.copy(get(state, Field.DP), spec.levels().count() - 1, block, layer, 0, block.cols());
      Arrays.setAll(layer, i -> layer[i] == 0 ? 1 : 0);
      layout.owned().paste(layer, block, get(out, Integrals.BURIED));
    }
    if (kinetic) {
      // The order of a sum must stay, and so v cannot be added along with u.
      integrate(mass, stretches, List.of(squares(get(state, Field.V))), null);
      if (spec.levels().vertical() == Vertical.HEIGHT) {
        addUpwardWind(mass, stretches, state);
      }
      finish(layout, block, sum, 0.5, get(out, Integrals.KINETIC_ENERGY));
    }
    for (Integrals.Product product : products) {
      double[] x = get(state, product.fields().get(0));
      Integrand one =
          product.fields().size() == 1
              ? new Integrand(x, null, sum, layer)
              : new Integrand(x, get(state, product.fields().get(1)), layer, sum);
      integrate(mass, stretches, List.of(one), null);
      finish(layout, block, sum, product.factor(), get(out, product.name()));
    }
  }

  /** Anelastic columns all have the same weight, which is left in {@code ps}, and geopotential. */
  private void weighFixed(
      AnelasticLevels levels, ArrayLayout layout, Tile block, Map<String, double[]> out) {
    double mass = 0;
    double moment = 0;
    for (int k = 0; k < levels.count(); k++) {
      mass += levels.mass(k);
      moment += levels.mass(k) * levels.height(k);
    }
    double gravity = spec.constants().gravity();
    Arrays.fill(ps, gravity * moment);
    layout.owned().paste(ps, block, get(out, Component.GEOPOTENTIAL.label()));
    Arrays.fill(ps, gravity * mass);
  }

  /**
   * Adds the square of w to {@code sum}. From interfaces, a layer has the mean of its two squares.
   */
  private void addUpwardWind(MassSums mass, Stretches stretches, Map<Field, double[]> state) {
    double[] w = state.get(Field.W);
    if (w != null) {
      integrate(mass, stretches, List.of(squares(w)), null);
    }
    double[] lower = state.get(Field.WI);
    double[] dp = get(state, Field.DP);
    for (int k = spec.levels().count() - 1; lower != null && k >= 0; k--) {
      for (int s = 0; s < stretches.count(); s++) {
        int shift = k * stretches.layerSize() + stretches.shift(s);
        for (int i = s * stretches.length(); i < (s + 1) * stretches.length(); i++) {
          double upper = k == 0 ? 0 : lower[shift + i - stretches.layerSize()];
          sum[i] += (lower[shift + i] * lower[shift + i] + upper * upper) / 2 * dp[shift + i];
        }
      }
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
    Arrays.fill(sum, spec.levels().top());
    for (int k = 0; k < spec.levels().count(); k++) {
      layout.copy(dp, k, block, layer, 0, block.cols());
      Loops.addThickness(layer, sum, block.size());
    }
    for (int i = 0; i < block.size(); i++) {
      ps[i] = spec.addsUp(sum[i], ps[i]) ? ps[i] : Double.NaN;
    }
    Arrays.fill(sum, 0);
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

  private List<Integrand> integrands(Map<Field, double[]> state, boolean kinetic, boolean winds) {
    double[] temperature = get(state, Field.T);
    List<Integrand> all = new ArrayList<>();
    for (Component water : waters) {
      double[] amount = get(state, water.factors().get(0));
      all.add(
          new Integrand(
              amount, temperature, get(sums, water), get(sums, water.timesTemperature())));
    }
    all.add(new Integrand(temperature, null, get(sums, Component.TEMPERATURE), layer));
    if (kinetic || winds) {
      all.add(kinetic ? squares(get(state, Field.U)) : readOnly(get(state, Field.U)));
    }
    if (winds) {
      all.add(readOnly(get(state, Field.V)));
    }
    return all;
  }

  /** Adds to {@code sum}; the wind's own integral goes to {@code layer}, and is not used. */
  private Integrand squares(double[] wind) {
    return new Integrand(wind, wind, layer, sum);
  }

  /** Only brings a field into the cache, which is quicker for four layers than for one. */
  private Integrand readOnly(double[] field) {
    return new Integrand(field, null, layer, layer);
  }

  private void integrate(
      MassSums mass, Stretches stretches, List<Integrand> all, @Nullable IntConsumer whileCached) {

    for (int k = spec.levels().count() - 1; k >= 0; k -= mass.depth()) {
      for (int s = 0; s < stretches.count(); s++) {
        mass.enter(k, s);
        for (Integrand one : all) {
          if (one.y == null) {
            mass.add(one.x, one.sum);
          } else {
            mass.add(one.x, one.y, one.sum, one.productSum);
          }
        }
      }
      for (int read = k; whileCached != null && read > k - mass.depth() && read >= 0; read--) {
        whileCached.accept(read);
      }
    }
  }

  private void finish(
      ArrayLayout layout, Tile block, double[] values, double scale, double[] target) {
    Loops.linear(0, scale / spec.constants().gravity(), values, values, block.size());
    layout.owned().paste(values, block, target);
    Arrays.fill(values, 0, block.size(), 0);
  }
}
