package org.msebudget.archive.results;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.compare.Derived;
import org.msebudget.core.stats.Sums;
import org.msebudget.core.terms.Term;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Timeline;
import org.msebudget.core.time.Window;

/** A season's means, from those of its months and each column's number of steps in them. */
final class SeasonMeans {
  private final List<Term> terms;
  private final Sums sums = new Sums(Map.of());
  private long steps;
  private boolean complete = true;

  SeasonMeans(List<Term> terms) {
    this.terms = terms;
  }

  /** The seasons that these months are in, or each season over all its years, in order. */
  static List<Window> windows(Timeline timeline, Period period, List<Window> months) {
    Map<String, Window> byLabel = new LinkedHashMap<>();
    for (Window month : months) {
      Window season = timeline.windowOfDay(period, month.firstDay());
      byLabel.merge(season.label(timeline.calendar()), season, Window::through);
    }
    return List.copyOf(byLabel.values());
  }

  void add(GridFields month) {
    double[] valid = month.field(Sums.VALID);
    double[] lost = month.field(Sums.LOST);
    Map<String, double[]> totals = new LinkedHashMap<>(Map.of(Sums.VALID, valid));
    totals.put(Sums.LOST, lost);
    for (Term term : terms) {
      boolean gradient = term.needsGradient();
      double[] means = month.field(term.name());
      double[] total = new double[means.length];
      Arrays.setAll(
          total,
          i -> {
            double count = gradient ? valid[i] - lost[i] : valid[i];
            return count == 0 ? 0 : count * means[i];
          });
      totals.put(term.name(), total);
    }
    sums.add(new Sums(totals));
    steps += month.steps();
    complete &= month.complete();
  }

  /** Once a month has been added. */
  GridFields fields(RunResults run) {
    Map<String, double[]> fields = sums.means();
    fields.put(Sums.VALID, sums.valid());
    return GridFields.of(
        run.spec().grid().whole(), Derived.of(run.spec()), fields, steps, complete);
  }
}
