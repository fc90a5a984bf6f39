package org.msebudget.core.stats;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.ValidColumns;

/** Each term's sum over the valid steps of a window, column by column. */
public final class Sums {
  /** The field that counts each column's valid steps. */
  public static final String VALID = "n_valid";

  /** Counts those of them without gradient terms. A window has it once there is such a step. */
  public static final String LOST = "n_without_gradients";

  private final Map<String, double[]> fields;

  /** Goes on from earlier {@link #fields}, or starts from an empty map. */
  public Sums(Map<String, double[]> fields) {
    this.fields = new LinkedHashMap<>(fields);
  }

  public Map<String, double[]> fields() {
    return fields;
  }

  /** Adds one step, whose invalid columns are NaN and have 0 in {@code valid}. */
  public void addStep(Map<String, double[]> terms, double[] valid) {
    boolean begun = !fields.isEmpty();
    Optional<double[]> lost = ValidColumns.withoutGradients(terms, valid);
    boolean allValid = lost.isEmpty();
    for (double flag : valid) {
      allValid &= flag != 0;
    }
    for (Map.Entry<String, double[]> term : terms.entrySet()) {
      double[] values = term.getValue();
      if (!allValid) {
        values = values.clone();
        for (int i = 0; i < values.length; i++) {
          values[i] = Double.isNaN(values[i]) ? 0 : values[i];
        }
      }
      add(term.getKey(), values, begun);
    }
    spoilAllBut(terms.keySet());
    add(VALID, valid, begun);
    lost.ifPresent(columns -> add(LOST, columns, begun));
  }

  /** Adds a shorter window. Summing by day first keeps a year's rounding error near a day's. */
  public void add(Sums other) {
    boolean begun = !fields.isEmpty();
    other.fields.forEach((name, sum) -> add(name, sum, begun));
    if (!other.fields.isEmpty()) {
      spoilAllBut(other.fields.keySet());
    }
  }

  /** A term that is absent from some steps has no mean in the window. */
  private void spoilAllBut(Set<String> present) {
    fields.forEach(
        (name, sum) -> {
          if (isTerm(name) && !present.contains(name)) {
            Arrays.fill(sum, Double.NaN);
          }
        });
  }

  private static boolean isTerm(String field) {
    return !field.equals(VALID) && !field.equals(LOST);
  }

  private void add(String name, double[] values, boolean begun) {
    double[] sum = fields.computeIfAbsent(name, key -> start(values.length, begun && isTerm(name)));
    for (int i = 0; i < sum.length; i++) {
      sum[i] += values[i];
    }
  }

  /** A term that is new to a window with steps in it, as after an upgrade, has no mean there. */
  static double[] start(int columns, boolean begun) {
    double[] sum = new double[columns];
    Arrays.fill(sum, begun ? Double.NaN : 0);
    return sum;
  }

  /** Each column's number of valid steps. */
  public double[] valid() {
    return get(fields, VALID);
  }

  /** Each column's number of steps whose terms with a gradient are valid too. */
  public double[] validWithGradients() {
    double[] lost = fields.get(LOST);
    return lost == null
        ? valid()
        : new ColumnValues(valid()).minus(new ColumnValues(lost)).values();
  }

  /** Each term's mean; NaN in a column with no valid step. */
  public Map<String, double[]> means() {

    Map<String, double[]> means = new LinkedHashMap<>();
    fields.forEach(
        (name, sum) -> {
          if (isTerm(name)) {
            double[] count = Term.hasGradient(name) ? validWithGradients() : valid();
            double[] mean = new double[sum.length];
            for (int i = 0; i < mean.length; i++) {
              mean[i] = sum[i] / count[i];
            }
            means.put(name, mean);
          }
        });
    return means;
  }
}
