package org.msebudget.core.grid;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;

/** Flat layers whose heights and density are the same in every column and step. */
public final class AnelasticLevels implements Levels {
  private final double[] z;
  private final double[] zi;
  private final double[] rho;
  private final double @Nullable [] rhoi;

  /**
   * Takes the heights in m and the densities in kg m-3, from the top down: {@code z} and {@code
   * rho} of the layers, and {@code zi} and {@code rhoi} of their interfaces.
   */
  public AnelasticLevels(double[] z, double[] zi, double[] rho, double @Nullable [] rhoi) {
    Limits.check("the number of layers", z.length, 2, Limits.LEVELS);
    requireLength("zi", zi, z.length + 1);
    requireDensity("rho", rho, z.length);
    if (rhoi != null) {
      requireDensity("rhoi", rhoi, z.length + 1);
    }
    for (int k = 0; k < z.length; k++) {
      if (!(zi[k + 1] < z[k] && z[k] < zi[k] && Double.isFinite(zi[k] - zi[k + 1]))) {
        throw new BadInputException(
            "the heights do not rise in layer "
                + k
                + " from the top: z is "
                + Text.number(z[k])
                + " m, and zi is "
                + Text.number(zi[k + 1])
                + " m below it and "
                + Text.number(zi[k])
                + " m above");
      }
    }
    this.z = z.clone();
    this.zi = zi.clone();
    this.rho = rho.clone();
    this.rhoi = rhoi == null ? null : rhoi.clone();
  }

  private static void requireLength(String name, double[] values, int needed) {
    if (values.length != needed) {
      throw new BadInputException(
          name + " has " + values.length + " values, and with that many in z it needs " + needed);
    }
  }

  private static void requireDensity(String name, double[] values, int needed) {
    requireLength(name, values, needed);
    for (int k = 0; k < values.length; k++) {
      if (!(values[k] > 0) || Double.isInfinite(values[k])) {
        throw new BadInputException(
            name
                + " is "
                + Text.number(values[k])
                + " at index "
                + k
                + " from the top, which cannot be a density");
      }
    }
  }

  @Override
  public int count() {
    return z.length;
  }

  @Override
  public Vertical vertical() {
    return Vertical.ANELASTIC;
  }

  @Override
  public Set<Field> fields() {
    return EnumSet.noneOf(Field.class);
  }

  public double[] z() {
    return z.clone();
  }

  public double[] zi() {
    return zi.clone();
  }

  public double[] rho() {
    return rho.clone();
  }

  /** As the model gave it, if it did. */
  public Optional<double[]> rhoi() {
    return Optional.ofNullable(rhoi).map(double[]::clone);
  }

  public double height(int layer) {
    return z[layer];
  }

  /** A layer's mass, kg m-2. */
  public double mass(int layer) {
    return rho[layer] * (zi[layer] - zi[layer + 1]);
  }

  /** The density between a layer and the one below it. */
  public double densityUnder(int layer) {
    return rhoi == null ? (rho[layer] + rho[layer + 1]) / 2 : rhoi[layer + 1];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AnelasticLevels levels
        && Arrays.equals(z, levels.z)
        && Arrays.equals(zi, levels.zi)
        && Arrays.equals(rho, levels.rho)
        && Arrays.equals(rhoi, levels.rhoi);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(zi) + Arrays.hashCode(rho);
  }
}
