package org.msebudget.core.terms;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Which columns of a step count. One that has lost a term of its own loses all, so that means still
 * add up. One that has lost only a term with a gradient, as to a neighbour's NaN, loses all those,
 * and keeps its checks and other terms.
 */
public final class ValidColumns {
  private ValidColumns() {}

  /**
   * Sets the terms that each column loses to NaN.
   *
   * @return 1 for each column that keeps the terms without a gradient, and 0 for the others
   */
  public static double[] mark(Map<String, double[]> terms, int columns) {
    double[] poison = new double[columns];
    double[] gradientPoison = new double[columns];
    List<double[]> gradients = new ArrayList<>();
    terms.forEach(
        (name, term) -> {
          boolean gradient = Term.hasGradient(name);
          addPoison(term, gradient ? gradientPoison : poison);
          if (gradient) {
            gradients.add(term);
          }
        });
    double[] valid = new double[columns];
    for (int i = 0; i < columns; i++) {
      valid[i] = poison[i] == 0 ? 1 : 0;
      if (poison[i] != 0 || gradientPoison[i] != 0) {
        for (double[] term : poison[i] != 0 ? terms.values() : gradients) {
          term[i] = Double.NaN;
        }
      }
    }
    return valid;
  }

  private static void addPoison(double[] term, double[] poison) {
    for (int i = 0; i < poison.length; i++) {
      poison[i] += term[i] * 0;
    }
  }

  /**
   * After {@link #mark}: 1 for each valid column that has lost its gradients; empty if none has.
   */
  public static Optional<double[]> withoutGradients(Map<String, double[]> terms, double[] valid) {
    double[] term =
        terms.keySet().stream().filter(Term::hasGradient).findFirst().map(terms::get).orElse(valid);
    double[] lost = new double[valid.length];
    boolean any = false;
    for (int i = 0; i < lost.length; i++) {
      lost[i] = Double.isNaN(term[i]) ? valid[i] : 0;
      any |= lost[i] != 0;
    }
    return any ? Optional.of(lost) : Optional.empty();
  }
}
