package org.msebudget.core.run;

import java.util.Map;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Lookup;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.option.NamedOptions;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;

/**
 * The temperature of a model whose variable is the liquid and ice static energy over cp, {@code T +
 * (g z - Lv ql - (Lv + Lf) qi) / cp}. MSE is cp times that and Lv times all water, so it comes out
 * right even where the model passes its condensate as vapour.
 */
public final class LiquidIceEnergy {
  private LiquidIceEnergy() {}

  /** Whether the run's field T holds that energy. */
  public static boolean isGiven(NamedOptions options) {
    return options.is(Option.TEMPERATURE, "static_energy");
  }

  /** Refuses a run in which that formula does not hold. */
  static void require(Levels levels, Energy energy) {
    if (isGiven(energy.options())
        && (levels.vertical() != Vertical.ANELASTIC
            || Component.WATER.stream()
                .anyMatch(phase -> energy.heatCapacity(phase).isPresent()))) {
      throw new BadInputException(
          "temperature = static_energy needs vertical = anelastic, and constant latent heats: no cp_vapor, cp_liquid or cp_ice");
    }
  }

  /** The temperature of a state on anelastic layers, in a new array. */
  public static double[] temperature(Levels layers, Constants c, Map<Field, double[]> state) {
    AnelasticLevels levels = (AnelasticLevels) layers;
    double[] given = Lookup.get(state, Field.T);
    double[] liquid = state.get(Field.QL);
    double[] ice = state.get(Field.QI);
    double[] t = new double[given.length];
    int cells = given.length / levels.count();
    for (int k = 0; k < levels.count(); k++) {
      double geopotential = c.gravity() * levels.height(k);
      for (int n = k * cells; n < (k + 1) * cells; n++) {
        double latent =
            (liquid == null ? 0 : c.lv() * liquid[n])
                + (ice == null ? 0 : (c.lv() + c.lf()) * ice[n]);
        t[n] = given[n] + (latent - geopotential) / c.cp();
      }
    }
    return t;
  }
}
