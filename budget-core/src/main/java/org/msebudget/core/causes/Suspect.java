package org.msebudget.core.causes;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.run.Tolerance;
import org.msebudget.core.terms.Check;

/** One check while causes are tried on it: what is left of its leak after those that were found. */
final class Suspect {
  /** With fewer leaking columns than this, chance can make a fit. */
  private static final int FEWEST_COLUMNS = 5;

  final int index;
  final Check check;
  final Moments moments;
  final boolean leaks;
  private final Evidence evidence;

  /** What is left, as a combination of the check's variables. */
  double[] left;

  /** Whether it has its cause, or is not to be given one. */
  boolean settled;

  Suspect(Evidence evidence, int index, boolean leaks) {
    this.evidence = evidence;
    this.index = index;
    this.leaks = leaks;
    check = evidence.plan.checks.get(index);
    moments = evidence.moments(index);
    left = new double[evidence.plan.variables(index)];
    left[0] = 1;
  }

  boolean open() {
    return leaks && !settled;
  }

  /** Whether enough of its columns leak for a fit to mean something. */
  boolean fittable() {
    return check.tolerance().widened() || evidence.sum(index, Place.COLUMNS) >= FEWEST_COLUMNS;
  }

  /** The sum of its squared leak. */
  double squares() {
    return moments.product(0, 0);
  }

  /** The share of that sum which this combination has. */
  double share(double[] combination) {
    return moments.squares(combination) / squares();
  }

  /**
   * The sum of squares that is too small to tell anything: rounding, or a tenth of the tolerance.
   */
  double negligible() {
    Tolerance tolerance = check.tolerance();
    double size =
        tolerance.widened()
            ? tolerance.deviation()
            : Math.min(tolerance.limit(), Thresholds.DEFAULT_TOLERANCE) / 10;
    return evidence.columns() * size * size;
  }

  /** The share of its squared leak that the input's rounding may account for. */
  double roundingShare() {
    return check.tolerance().widened() ? negligible() / squares() : 0;
  }

  /**
   * Whether a cause that only the probes can show explains it: they hold some of its leak, and the
   * cause leaves next to nothing of that.
   */
  boolean explainedAtProbes(double squaresAtProbes, double left) {
    return squaresAtProbes > Math.max(1e-4 * squares(), negligible())
        && left <= Math.max(0.01, Math.min(roundingShare(), 0.1));
  }

  /** A candidate's place among its variables; negative if it has none such. */
  int variable(String name) {
    return evidence.plan.variable(index, name);
  }

  /** The candidate that follows the leak most closely. */
  Optional<Candidate> closest() {
    return IntStream.range(1, left.length)
        .filter(v -> moments.product(v, v) > negligible())
        .boxed()
        .max(Comparator.comparingDouble(this::correlation))
        .map(v -> evidence.plan.candidates(index).get(v - 1));
  }

  private double correlation(int variable) {
    return Math.pow(moments.product(0, variable), 2)
        / (squares() * moments.product(variable, variable));
  }
}
