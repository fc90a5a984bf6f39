package org.msebudget.core.grid;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;

/** Layers whose interface n, above layer n, has the pressure {@code ak + bk ps}. */
public final class HybridLevels implements Levels {

  static final double TYPICAL_PS = 1e5;

  private final int count;
  private final double[] ak;
  private final double[] bk;
  private final double lowestPs;
  private final double highestPs;

  /** Takes {@code ak} in Pa and {@code bk}, on the interfaces from the top to the surface. */
  public HybridLevels(double[] ak, double[] bk) {
    if (ak.length != bk.length) {
      throw new BadInputException("ak has " + ak.length + " values but bk has " + bk.length);
    }
    Limits.check("the number of layers", ak.length - 1L, 2, Limits.LEVELS);
    count = ak.length - 1;
    this.ak = ak.clone();
    this.bk = bk.clone();
    if (!(pressure(0, TYPICAL_PS) >= 0)) {
      throw new BadInputException("ak and bk give no valid pressure at the top interface");
    }
    requireIncreasing(TYPICAL_PS);
    double ground = pressure(count(), TYPICAL_PS);
    if (!(Math.abs(ground - TYPICAL_PS) < 1)) {
      throw new BadInputException(
          "the last interface of ak and bk must be the surface, but lies at "
              + Text.number(ground)
              + " Pa where ps is 100000 Pa; are they layer midpoints, or is ak not in Pa?");
    }
    double lowest = 0;
    double highest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < count(); k++) {
      double vanishes = -thicknessA(k) / thicknessB(k);
      if (thicknessB(k) > 0) {
        lowest = Math.max(lowest, vanishes);
      } else if (thicknessB(k) < 0) {
        highest = Math.min(highest, vanishes);
      }
    }
    lowestPs = lowest;
    highestPs = highest;
  }

  @Override
  public double top() {
    return ak[0];
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public Set<Field> fields() {
    return EnumSet.of(Field.PS);
  }

  @Override
  public Vertical vertical() {
    return Vertical.PRESSURE;
  }

  @Override
  public HybridLevels asHybrid() {
    return this;
  }

  @Override
  public double[] ak() {
    return ak.clone();
  }

  @Override
  public double[] bk() {
    return bk.clone();
  }

  /** Whether the ratio of a layer's two interfaces is the same at any surface pressure. */
  public boolean isUniform(int layer) {
    return ak[layer] * bk[layer + 1] == ak[layer + 1] * bk[layer];
  }

  public double pressure(int interfaceIndex, double ps) {
    return ak[interfaceIndex] + bk[interfaceIndex] * ps;
  }

  /** A layer's pressure thickness is {@code thicknessA + thicknessB ps}. */
  public double thicknessA(int layer) {
    return ak[layer + 1] - ak[layer];
  }

  public double thicknessB(int layer) {
    return bk[layer + 1] - bk[layer];
  }

  /** A layer's own pressure, the mean of its interfaces, is {@code middleA + middleB ps}. */
  public double middleA(int layer) {
    return (ak[layer] + ak[layer + 1]) / 2;
  }

  public double middleB(int layer) {
    return (bk[layer] + bk[layer + 1]) / 2;
  }

  @Override
  public boolean admits(double ps) {
    return ps > lowestPs && ps < highestPs;
  }

  @Override
  public void requireIncreasing(double ps) {

    for (int k = 0; k < ak.length - 1; k++) {
      if (!(pressure(k + 1, ps) > pressure(k, ps))) {
        throw new BadInputException(
            "pressure does not increase downward: with ps = "
                + Text.number(ps)
                + " Pa, ak and bk give "
                + Text.number(pressure(k, ps))
                + " Pa above layer "
                + k
                + " and "
                + Text.number(pressure(k + 1, ps))
                + " Pa below it");
      }
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HybridLevels levels
        && Arrays.equals(ak, levels.ak)
        && Arrays.equals(bk, levels.bk);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(ak) + Arrays.hashCode(bk);
  }
}
