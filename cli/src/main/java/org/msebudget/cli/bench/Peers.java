package org.msebudget.cli.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.run.RunSpec;

/** Two timings to hold the pipeline's against, on the arrays of the workload's current step. */
final class Peers {
  private static final int WARM_UP = 3;
  private static final int TIMED = 15;

  private Peers() {}

  static List<double[]> arrays(Workload workload) {
    List<double[]> arrays = new ArrayList<>();
    IntStream.rangeClosed(0, Workload.SCHEMES)
        .forEach(b -> arrays.addAll(workload.state(b).values()));
    return arrays;
  }

  /** Seconds for one plain copy of them, into memory that is already in use. */
  static double copy(Workload workload) {
    List<double[]> sources = arrays(workload);
    List<double[]> targets = sources.stream().map(double[]::clone).toList();
    return median(
        () -> {
          for (int n = 0; n < sources.size(); n++) {
            System.arraycopy(sources.get(n), 0, targets.get(n), 0, sources.get(n).length);
          }
        });
  }

  /** Seconds to reduce them to column integrals on one thread. */
  static double reduction(Workload workload, RunSpec spec, Reduction reduction) {
    ArrayLayout layout = new ArrayLayout(spec.grid(), spec.grid().whole(), 0);
    List<Map<String, double[]>> out =
        IntStream.rangeClosed(0, Workload.SCHEMES).mapToObj(reduction::allocate).toList();
    return median(
        () -> {
          for (int b = 0; b < out.size(); b++) {
            reduction.reduce(b, layout, workload.surfaceAltitude(), workload.state(b), out.get(b));
          }
        });
  }

  static double median(Runnable work) {
    double[] seconds = new double[TIMED];
    for (int n = -WARM_UP; n < TIMED; n++) {
      long start = System.nanoTime();
      work.run();
      seconds[Math.max(0, n)] = (double) (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds);
    return seconds[TIMED / 2];
  }
}
