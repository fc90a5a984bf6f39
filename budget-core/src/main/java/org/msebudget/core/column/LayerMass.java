package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/**
 * Brings a model's state into the one form that the kernels read: water per kg of moist air, and
 * where a field gives the layers' mass, the moist air's dp and ps.
 */
public final class LayerMass {
  private LayerMass() {}

  /** The state that the kernels read. It is the given one wherever that has their form. */
  public static Map<Field, double[]> moistened(RunSpec spec, Map<Field, double[]> state) {
    boolean heights = spec.levels().vertical() == Vertical.HEIGHT;
    if (!heights && !spec.energy().mixingRatios()) {
      return state;
    }
    Map<Field, double[]> moist = new EnumMap<>(state);
    if (!spec.energy().mixingRatios()) {
      weighHeights(spec, moist);
    } else if (heights) {
      double[] rho = toSpecific(moist);
      Loops.multiply(rho, get(state, Field.RHO), rho.length);
      moist.put(Field.RHO, rho);
      weighHeights(spec, moist);
    } else {
      weighDryPressures(spec, toSpecific(moist), moist);
    }
    return moist;
  }

  /** Each cell's pressure thickness, which is g times its mass of moist air, on any levels. */
  public static double[] thickness(RunSpec spec, Map<Field, double[]> state) {
    if (spec.weighsByThickness()) {
      return get(moistened(spec, state), Field.DP);
    }
    LinearThickness layers = LinearThickness.of(spec);
    double[] dp = new double[get(state, Field.T).length];
    int size = dp.length / spec.levels().count();
    double[] ps = state.getOrDefault(Field.PS, new double[size]);
    Arrays.setAll(dp, at -> layers.a()[at / size] + layers.b()[at / size] * ps[at % size]);
    return dp;
  }

  /** Replaces the mixing ratios, and returns each cell's moist mass over its dry mass. */
  private static double[] toSpecific(Map<Field, double[]> state) {
    List<Field> waters =
        Stream.of(Field.QV, Field.QL, Field.QI).filter(state::containsKey).toList();
    double[] ratio = new double[get(state, Field.T).length];
    Arrays.fill(ratio, 1);
    waters.forEach(water -> Loops.add(get(state, water), ratio, ratio.length));
    for (Field water : waters) {
      double[] specific = get(state, water).clone();
      Loops.divide(specific, ratio, ratio.length);
      state.put(water, specific);
    }
    return ratio;
  }

  /** A cell without mass has blown up, and must not pass for one under the ground. */
  private static void weighHeights(RunSpec spec, Map<Field, double[]> state) {
    double gravity = spec.constants().gravity();
    double[] rho = get(state, Field.RHO);
    double[] dz = get(state, Field.DZ);
    double[] dp = new double[rho.length];
    double[] ps = new double[dp.length / spec.levels().count()];
    for (int first = 0; first < dp.length; first += ps.length) {
      for (int i = 0, at = first; i < ps.length; i++, at++) {
        dp[at] = rho[at] > 0 && dz[at] > 0 ? gravity * rho[at] * dz[at] : Double.NaN;
        ps[i] += dp[at];
      }
    }
    state.put(Field.DP, dp);
    state.put(Field.PS, ps);
  }

  /**
   * Turns {@code dp}, which comes with each cell's moist mass over its dry mass, into its
   * thickness.
   */
  private static void weighDryPressures(RunSpec spec, double[] dp, Map<Field, double[]> state) {
    Levels levels = spec.levels();

    int size = dp.length / levels.count();
    double[] dryPs = get(state, Field.PS);
    double[] dryDp = state.get(Field.DP);
    double[] drySum = new double[size];
    double[] ps = new double[size];
    Arrays.fill(drySum, levels.top());
    Arrays.fill(ps, levels.top());
    for (int k = 0, at = 0; k < levels.count(); k++) {
      double a = dryDp == null ? levels.asHybrid().thicknessA(k) : 0;
      double b = dryDp == null ? levels.asHybrid().thicknessB(k) : 0;
      for (int i = 0; i < size; i++, at++) {
        double dry = dryDp == null ? a + b * dryPs[i] : dryDp[at];
        dp[at] = dry == 0 ? 0 : dry * dp[at];
        drySum[i] += dry;
        ps[i] += dp[at];
      }
    }
    Arrays.setAll(ps, i -> spec.addsUp(drySum[i], dryPs[i]) ? ps[i] : Double.NaN);
    state.put(Field.DP, dp);
    state.put(Field.PS, ps);
  }
}
