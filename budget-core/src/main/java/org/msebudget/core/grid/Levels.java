package org.msebudget.core.grid;

import java.util.Set;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;

/**
 * The layers, top first, and what gives each its mass. On every kind the kernels weigh a layer by a
 * pressure thickness, which is g times its mass.
 */
public sealed interface Levels
    permits HybridLevels, ThicknessLevels, AnelasticLevels, HeightLevels {
  /** Layers whose thickness is the field dp, under a lid at the pressure {@code top}, in Pa. */
  static Levels ofThickness(int count, double top) {
    return new ThicknessLevels(count, top);
  }

  /** The number of layers. */
  int count();

  Vertical vertical();

  /** The fields of a state that give the layers' mass and place. */
  Set<Field> fields();

  /** These levels, for a caller that has made sure that they are hybrid. */
  default HybridLevels asHybrid() {
    throw new IllegalStateException("the layers have no ak and bk");
  }

  /**
   * The interfaces lie at the pressures {@code ak + bk ps}. Levels that are not hybrid have only
   * the top one.
   */
  default double[] ak() {
    return new double[] {top()};
  }

  default double[] bk() {
    return new double[] {0};
  }

  /** The pressure at the lid, but for any part of it that follows the surface pressure. */
  default double top() {
    return 0;
  }

  /** The pressure at the lid. */
  default double topPressure(double ps) {
    return top() + bk()[0] * ps;
  }

  /** Whether every layer can have mass at this surface pressure. */
  default boolean admits(double ps) {
    return ps > top() && ps < Double.POSITIVE_INFINITY;
  }

  /** Refuses a surface pressure at which pressure does not increase downward, and says where. */
  default void requireIncreasing(double ps) {
    if (!admits(ps)) {
      throw new BadInputException(
          "ps is " + Text.number(ps) + " Pa, but ptop is " + Text.number(top()) + " Pa");
    }
  }
}
