package org.msebudget.archive.export;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.msebudget.archive.results.StepVariance;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Timeline;
import org.msebudget.core.time.Window;

/** Averages the steps' budgets of variance over the windows of one period. */
final class WindowVariances {
  /** The steps of one window so far. Values that any of them lacks have no mean. */
  private static final class Open {
    final int index;
    final long steps;
    final boolean complete;
    long taken;
    double[] sums = {};
    long[] counts = {};

    Open(int index, long steps, boolean complete) {
      this.index = index;
      this.steps = steps;
      this.complete = complete;
    }

    void add(double[] values) {
      if (taken++ == 0 || values.length < sums.length) {
        sums = Arrays.copyOf(sums, values.length);
        counts = Arrays.copyOf(counts, values.length);
      }
      for (int n = 0; n < sums.length; n++) {
        if (!Double.isNaN(values[n])) {
          sums[n] += values[n];
          counts[n]++;
        }
      }
    }

    double[] means() {
      // In a run that goes on, the summaries may be behind the maps.
      double[] means = new double[complete && taken < steps ? 0 : sums.length];
      Arrays.setAll(means, n -> sums[n] / (double) counts[n]);
      return means;
    }
  }

  private final Timeline timeline;
  private final Period period;
  private final ObjIntConsumer<double[]> writer;
  private final Map<String, Open> open = new HashMap<>();

  /** {@code writer} takes each window's means, as many as are known, with its index. */
  WindowVariances(Timeline timeline, Period period, ObjIntConsumer<double[]> writer) {
    this.timeline = timeline;
    this.period = period;
    this.writer = writer;
  }

  /** Asks for the mean of a window's first {@code steps}, which are those that its maps have. */
  void expect(Window window, int index, long steps, boolean complete) {
    open.put(window.label(timeline.calendar()), new Open(index, steps, complete));
  }

  /** Takes the steps in order. */
  void add(StepSummary step) {
    String label = timeline.windowOfStep(period, step.getStep()).label(timeline.calendar());
    Open window = open.get(label);
    if (window != null && window.taken < window.steps) {
      window.add(StepVariance.values(step));
      if (window.taken == window.steps) {
        writer.accept(window.means(), window.index);
        open.remove(label);
      }
    }
  }

  /** Writes the windows whose steps have not all come. */
  void finish() {
    open.values().forEach(window -> writer.accept(window.means(), window.index));
    open.clear();
  }
}
