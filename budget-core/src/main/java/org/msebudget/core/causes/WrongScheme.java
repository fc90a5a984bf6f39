package org.msebudget.core.causes;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/**
 * Two leaks are equal and opposite: a snapshot or a flux is misplaced. It is seen at the probes.
 */
final class WrongScheme {
  private WrongScheme() {}

  /** Settles the suspects that it explains. */
  static List<Cause> causes(Evidence evidence, List<Suspect> suspects) {
    Map<List<String>, Map<Suspect, Double>> pairs = new LinkedHashMap<>();
    for (Suspect second : suspects) {
      for (Suspect first : suspects) {
        if (first.index < second.index
            && first.open()
            && second.open()
            && first.check.law() == second.check.law()) {
          Moments moments =
              second.check.isGap() ? evidence.leaksWithGap() : evidence.leaksOfSchemes();
          double[] sum = new double[evidence.plan.checks.size()];
          sum[first.index] = 1;
          sum[second.index] = 1;
          double squares = moments.product(first.index, first.index);
          double left = moments.squares(sum) / squares;
          if (first.explainedAtProbes(squares, left) && second.explainedAtProbes(squares, left)) {
            Map<Suspect, Double> both =
                pairs.computeIfAbsent(
                    List.of(first.check.scheme(), second.check.scheme()),
                    names -> new LinkedHashMap<>());
            for (Suspect suspect : List.of(first, second)) {
              suspect.settled = true;
              both.put(suspect, left);
            }
          }
        }
      }
    }
    return pairs.entrySet().stream()
        .map(pair -> describe(evidence.plan.spec, pair.getKey(), pair.getValue()))
        .toList();
  }

  private static Cause describe(RunSpec spec, List<String> pair, Map<Suspect, Double> left) {
    Finding finding = Finding.atProbes(left);
    List<String> order = spec.schemes().all().stream().map(Scheme::name).toList();
    String mend;
    if (pair.get(1).equals(Scheme.GAP)) {
      mend =
          "A part of "
              + pair.get(0)
              + " acts before the step's first snapshot or after its last: move that snapshot.";
    } else if (order.indexOf(pair.get(1)) == order.indexOf(pair.get(0)) + 1) {
      mend = "The snapshot between them is misplaced, or a flux of one is listed under the other.";
    } else {
      mend =
          "A flux of one is listed under the other, or the schemes are listed in the wrong order.";
    }
    String text =
        finding.leak() + " the same with opposite signs " + finding.explainsSample() + ". " + mend;
    return Cause.plain("wrong_scheme", finding.checks(), text, finding.explained());
  }
}
