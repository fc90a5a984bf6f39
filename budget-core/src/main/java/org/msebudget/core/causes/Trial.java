package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One or two hypotheses, fitted to one leak and then held against every check that they touch. */
final class Trial {
  /** What a check beside the fitted one may keep, and still count as explained. */
  private static final double SLACK_BESIDE = 0.1;

  /**
   * With a leak left unexplained that it should have touched, only such a fit is believed alone.
   */
  private static final double EXACT = 1e-4;

  /** A check whose squared leak would grow so many times speaks against the trial. */
  private static final double WORSE = 4;

  final List<Hypothesis> hypotheses;
  final Suspect fitted;

  /** The share of the fitted leak that is left. */
  final double left;

  final List<Suspect> explained = new ArrayList<>();

  /** The leaking checks that it touches and does not explain. */
  int unexplained;

  private final double[] factors;

  private Trial(List<Hypothesis> hypotheses, Suspect fitted, double[] factors) {
    this.hypotheses = hypotheses;
    this.fitted = fitted;
    this.factors = factors;
    left = fitted.share(leftOf(fitted));
  }

  /** Empty unless each hypothesis touches the check and has factors of its own there. */
  static Optional<Trial> fit(List<Hypothesis> hypotheses, Suspect suspect) {
    int[] variables = variables(hypotheses, suspect);
    return Arrays.stream(variables).anyMatch(v -> v < 0)
        ? Optional.empty()
        : suspect
            .moments
            .fit(suspect.left, variables)
            .map(factors -> new Trial(hypotheses, suspect, factors));
  }

  private static int[] variables(List<Hypothesis> hypotheses, Suspect suspect) {
    return hypotheses.stream()
        .flatMapToInt(
            h ->
                h.candidates().stream()
                    .mapToInt(name -> h.touches(suspect.check) ? suspect.variable(name) : -1))
        .toArray();
  }

  int factorCount() {
    return factors.length;
  }

  double[] factorsOf(Hypothesis hypothesis) {
    int from =
        hypotheses.stream()
            .takeWhile(h -> !h.equals(hypothesis))
            .mapToInt(h -> h.candidates().size())
            .sum();
    return Arrays.copyOfRange(factors, from, from + hypothesis.candidates().size());
  }

  /** What is left of a check's leak once the trial is taken for true. */
  double[] leftOf(Suspect suspect) {
    double[] rest = suspect.left.clone();
    for (Hypothesis hypothesis : hypotheses) {
      double[] part = partOf(hypothesis, suspect);
      Arrays.setAll(rest, v -> rest[v] - part[v]);
    }
    return rest;
  }

  /** The part of a check's leak that one of the hypotheses accounts for. */
  double[] partOf(Hypothesis hypothesis, Suspect suspect) {
    double[] part = new double[suspect.left.length];
    int[] variables = variables(List.of(hypothesis), suspect);
    double[] own = factorsOf(hypothesis);
    for (int n = 0; n < variables.length; n++) {
      if (variables[n] >= 0) {
        part[variables[n]] += own[n];
      }
    }
    return part;
  }

  boolean plausible() {
    return hypotheses.stream().allMatch(h -> h.plausible(factorsOf(h)));
  }

  /** Whether it explains nearly all of the fitted leak, and no other check speaks against it. */
  boolean stands(List<Suspect> all) {
    double slack = hypotheses.stream().mapToDouble(Hypothesis::slack).max().orElseThrow();
    double rounding = Math.min(fitted.roundingShare(), SLACK_BESIDE);
    if (!(left <= Math.max(slack, rounding)) || !plausible()) {
      return false;
    }
    for (Suspect other : all) {
      double[] rest = leftOf(other);
      double before = other.moments.squares(other.left);
      double after = other.moments.squares(rest);
      if (after > WORSE * before + other.negligible()) {
        return false;
      }
      if (other.open() && Math.abs(after - before) > EXACT * before) {
        if (other.share(rest) <= SLACK_BESIDE) {
          explained.add(other);
        } else {
          unexplained++;
        }
      }
    }
    return !explained.isEmpty()
        && (unexplained == 0 || explained.size() > 1 || left <= Math.max(EXACT, rounding));
  }
}
