package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** Turns water per kg of dry air, and dry pressures, into those of the moist air. */
final class MixingRatios {
  private MixingRatios() {}

  /** The state that the kernels read. It is the given one unless the run has mixing ratios. */
  static Map<Field, double[]> moistened(RunSpec spec, Map<Field, double[]> state) {
    if (!spec.energy().mixingRatios()) {
      return state;
    }
    Levels levels = spec.levels();
    List<Field> waters =
        Stream.of(Field.QV, Field.QL, Field.QI).filter(state::containsKey).toList();
    double[] dp = new double[get(state, Field.T).length];
    Arrays.fill(dp, 1);
    waters.forEach(water -> Loops.add(get(state, water), dp, dp.length));
    Map<Field, double[]> moist = new EnumMap<>(state);
    for (Field water : waters) {
      double[] specific = get(state, water).clone();
      Arrays.setAll(specific, at -> specific[at] / dp[at]);
      moist.put(water, specific);
    }
    int size = dp.length / levels.count();
    double[] dryPs = get(state, Field.PS);
    double[] dryDp = state.get(Field.DP);
    double[] drySum = new double[size];
    double[] ps = new double[size];
    Arrays.fill(drySum, levels.top());
    Arrays.fill(ps, levels.top());
    for (int k = 0, at = 0; k < levels.count(); k++) {
      for (int i = 0; i < size; i++, at++) {
        double dry =
            dryDp == null ? levels.thicknessA(k) + levels.thicknessB(k) * dryPs[i] : dryDp[at];
        dp[at] = dry == 0 ? 0 : dry * dp[at];
        drySum[i] += dry;
        ps[i] += dp[at];
      }
    }
    Arrays.setAll(ps, i -> spec.addsUp(drySum[i], dryPs[i]) ? ps[i] : Double.NaN);
    moist.put(Field.DP, dp);
    moist.put(Field.PS, ps);
    return moist;
  }
}
