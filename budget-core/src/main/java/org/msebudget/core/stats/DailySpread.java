package org.msebudget.core.stats;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.msebudget.core.terms.Term;

/** The population standard deviation of daily means, column by column, by Welford's update. */
public final class DailySpread {
  /** After a term's name: its daily standard deviation. */
  public static final String SUFFIX = "_daily_std";

  private static final String DAYS = "days";

  /** The days of the terms with a gradient. A window has it once they differ from the others'. */
  private static final String GRADIENT_DAYS = "days_with_gradients";

  private static final String MEAN = "mean:";
  private static final String SQUARES = "m2:";

  private final Map<String, double[]> fields;

  /** Goes on from earlier {@link #fields}, or starts from an empty map. */
  public DailySpread(Map<String, double[]> fields) {
    this.fields = new LinkedHashMap<>(fields);
  }

  public Map<String, double[]> fields() {
    return fields;
  }

  /** Adds a day's means in the columns where {@code valid} equals the steps of a complete day. */
  public void addDay(Map<String, double[]> means, double[] valid, long stepsInDay) {
    addDay(means, valid, valid, stepsInDay);
  }

  /** The same, where the terms with a gradient may have fewer valid steps. */
  public void addDay(
      Map<String, double[]> means, double[] validAlone, double[] withGradients, long stepsInDay) {
    boolean begun = !fields.isEmpty();
    // A term that is absent from a day has no deviation in the window.
    fields.forEach(
        (name, squares) -> {
          if (name.startsWith(SQUARES) && !means.containsKey(name.substring(SQUARES.length()))) {
            Arrays.fill(squares, Double.NaN);
          }
        });
    double[] allDays = field(DAYS, validAlone.length, begun);
    if (!Arrays.equals(validAlone, withGradients)) {
      fields.putIfAbsent(GRADIENT_DAYS, allDays.clone());
    }
    count(allDays, validAlone, stepsInDay);
    count(fields.getOrDefault(GRADIENT_DAYS, new double[0]), withGradients, stepsInDay);
    means.forEach(
        (name, day) -> {
          double[] valid = Term.hasGradient(name) ? withGradients : validAlone;
          double[] days = days(name);
          double[] mean = field(MEAN + name, day.length, begun);
          double[] squares = field(SQUARES + name, day.length, begun);
          for (int i = 0; i < day.length; i++) {
            if (valid[i] == (double) stepsInDay) {
              double surprise = day[i] - mean[i];
              mean[i] += surprise / days[i];
              squares[i] += surprise * (day[i] - mean[i]);
            }
          }
        });
  }

  private static void count(double[] days, double[] valid, long stepsInDay) {
    for (int i = 0; i < days.length; i++) {
      days[i] += valid[i] == (double) stepsInDay ? 1 : 0;
    }
  }

  private double[] days(String term) {
    return get(
        fields, Term.hasGradient(term) && fields.containsKey(GRADIENT_DAYS) ? GRADIENT_DAYS : DAYS);
  }

  private double[] field(String name, int columns, boolean begun) {
    return fields.computeIfAbsent(name, key -> Sums.start(columns, begun));
  }

  /** Each term's deviation under its name with {@link #SUFFIX}; NaN where no day is complete. */
  public Map<String, double[]> deviations() {
    Map<String, double[]> deviations = new LinkedHashMap<>();
    fields.forEach(
        (name, squares) -> {
          if (name.startsWith(SQUARES)) {
            double[] days = days(name.substring(SQUARES.length()));
            double[] deviation = new double[squares.length];
            for (int i = 0; i < deviation.length; i++) {
              deviation[i] = Math.sqrt(squares[i] / days[i]);
            }
            deviations.put(name.substring(SQUARES.length()) + SUFFIX, deviation);
          }
        });
    return deviations;
  }
}
