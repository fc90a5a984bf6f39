package org.msebudget.core.terms;

import java.util.Map;

/**
 * Which columns of a step count. One that has lost any term loses all, so that means still add up.
 */
public final class ValidColumns {
  private ValidColumns() {}

  /**
   * Sets every term to NaN in each column where one is not finite.
   *
   * @return 1 for each valid column and 0 for the others
   */
  public static double[] mark(Map<String, double[]> terms, int columns) {
    double[] poison = new double[columns];
    for (double[] term : terms.values()) {
      for (int i = 0; i < columns; i++) {
        poison[i] += term[i] * 0;
      }
    }
    double[] valid = new double[columns];
    for (int i = 0; i < columns; i++) {
      if (poison[i] == 0) {
        valid[i] = 1;
      } else {
        for (double[] term : terms.values()) {
          term[i] = Double.NaN;
        }
      }
    }
    return valid;
  }
}
