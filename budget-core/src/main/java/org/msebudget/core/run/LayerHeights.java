package org.msebudget.core.run;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;

/**
 * Checks heights and densities, and names the place of a fault. Every array has one layer of all
 * its columns after another, from the top.
 */
public final class LayerHeights {
  /** By this share, and by {@link #SLACK} more, the logarithm of pressure may be off balance. */
  private static final double IMBALANCE = 0.2;

  private static final double SLACK = 0.05;

  /** Metres by which two heights that are meant to be the same may differ. */
  private static final double SAME = 0.5;

  private LayerHeights() {}

  /** The fields {@link Field#Z} and {@link Field#DZ}, from the heights of layers and interfaces. */
  public static Map<Field, double[]> fields(double[] z, double[] zi, IntFunction<String> place) {
    int columns = zi.length - z.length;
    double[] depths = new double[z.length];
    for (int n = z.length - 1; n >= 0; n--) {
      depths[n] = zi[n] - zi[n + columns];
      if (!(zi[n + columns] < z[n] && z[n] < zi[n] && Double.isFinite(depths[n]))) {
        throw new BadInputException(
            "the heights do not rise"
                + at(n, columns, place)
                + ": z is "
                + Text.number(z[n])
                + " m, and zi is "
                + Text.number(zi[n + columns])
                + " m below it and "
                + Text.number(zi[n])
                + " m above");
      }
    }
    return Map.of(Field.Z, z, Field.DZ, depths);
  }

  /** The lowest interface. A surface altitude that is given too must agree with it. */
  public static double[] ground(
      double[] zi, int columns, Optional<double[]> zs, IntFunction<String> place) {
    double[] ground = Arrays.copyOfRange(zi, zi.length - columns, zi.length);
    for (int n = 0; zs.isPresent() && n < columns; n++) {
      if (Math.abs(zs.get()[n] - ground[n]) > SAME) {
        throw new BadInputException(
            "zs is "
                + Text.number(zs.get()[n])
                + " m at "
                + place.apply(n)
                + ", but the lowest zi is "
                + Text.number(ground[n])
                + " m; z and zi must be the heights above sea level of each column's own layers");
      }
    }
    return ground;
  }

  /** A value for each layer, repeated in every column. */
  public static double[] spread(double[] profile, int columns) {
    double[] field = new double[profile.length * columns];
    Arrays.setAll(field, n -> profile[n / columns]);
    return field;
  }

  /** Refuses a state whose density cannot belong to its heights. It takes any kind of layers. */
  public static void requireBalanced(
      Levels levels,
      Constants constants,
      Function<Field, double[]> state,
      IntFunction<String> place) {
    if (levels.vertical() == Vertical.PRESSURE) {
      return;
    }
    double[] t = state.apply(Field.T);
    int columns = t.length / levels.count();
    if (!(levels instanceof AnelasticLevels fixed)) {
      double[] z = state.apply(Field.Z);
      requireStacked(z, state.apply(Field.DZ), columns, place);
      requireBalanced(constants, z, state.apply(Field.RHO), t, columns, place);
    } else if (Arrays.stream(fixed.rho()).distinct().count() > 1) {
      // One density for all layers is the Boussinesq approximation, which is in no such balance.
      requireBalanced(
          constants, spread(fixed.z(), columns), spread(fixed.rho(), columns), t, columns, place);
    }
  }

  private static void requireStacked(
      double[] z, double[] dz, int columns, IntFunction<String> place) {
    for (int n = z.length - columns - 1; n >= 0; n--) {
      double rise = z[n] - z[n + columns];
      if (!(rise > 0 && dz[n] > 0 && dz[n + columns] > 0 && rise < dz[n] + dz[n + columns])) {
        throw new BadInputException(
            "the heights do not rise"
                + at(n, columns, place)
                + ": z is "
                + Text.number(z[n])
                + " m over "
                + Text.number(z[n + columns])
                + " m, and dz is "
                + Text.number(dz[n])
                + " m over "
                + Text.number(dz[n + columns])
                + " m");
      }
    }
  }

  /** Goes up from the lowest layer, with the pressure {@code rho Rd T}. */
  private static void requireBalanced(
      Constants c, double[] z, double[] rho, double[] t, int columns, IntFunction<String> place) {
    double[] falls = new double[columns];
    for (int n = z.length - columns - 1; n >= 0; n--) {
      int column = n % columns;
      int lowest = z.length - columns + column;
      falls[column] +=
          2 * c.gravity() * (z[n] - z[n + columns]) / (c.rd() * (t[n] + t[n + columns]));
      double balanced = rho[lowest] * t[lowest] / t[n] * Math.exp(-falls[column]);
      if (rho[n] <= 0
          || Math.abs(Math.log(rho[n] / balanced)) > SLACK + IMBALANCE * falls[column]) {
        throw new BadInputException(
            "rho is "
                + Text.number(rho[n])
                + " kg m-3"
                + at(n, columns, place)
                + ", which contradicts the height of "
                + Text.number(z[n])
                + " m: hydrostatic air has "
                + Text.number(balanced)
                + " there. Are the heights in m, is T the temperature, and do rho and the heights run the same way?");
      }
    }
  }

  private static String at(int n, int columns, IntFunction<String> place) {
    return " at " + place.apply(n % columns) + " in layer " + n / columns + " from the top";
  }
}
