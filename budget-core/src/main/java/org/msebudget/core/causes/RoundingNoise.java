package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.msebudget.core.Text;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.Check;

/** The state has passed through 32 bits, and the run does not say so. */
final class RoundingNoise {
  /** The mean square, (W m-2)^2, of a leak that is still far above 64-bit noise. */
  private static final double LEAST_SQUARE = 1e-9;

  private RoundingNoise() {}

  /**
   * Settles the suspects that it explains. Rounding spares no scheme that changes the state, so
   * none of those may close exactly. Its leaks have both signs alike, and are no larger than
   * rounding can make them.
   */
  static List<Cause> causes(Evidence evidence, List<Suspect> suspects, Map<Check, Double> worst) {
    RunSpec spec = evidence.plan.spec;
    List<Suspect> noisy =
        suspects.stream()
            .filter(s -> s.open() && isNoise(evidence, s, get(worst, s.check)))
            .toList();
    List<Scheme> schemes = spec.schemes().all();
    boolean sparesNone =
        IntStream.range(0, schemes.size())
            .filter(n -> schemes.get(n).isPhysics() && evidence.changed(n))
            .allMatch(
                n ->
                    suspects.stream()
                        .filter(s -> s.check.law() == Law.ENERGY && s.check.covers(schemes.get(n)))
                        .allMatch(s -> hasItsSize(evidence, s)));
    if (noisy.stream().noneMatch(s -> s.check.law() == Law.ENERGY) || !sparesNone) {
      return List.of();
    }
    noisy.forEach(suspect -> suspect.settled = true);
    Finding finding =
        new Finding(noisy.stream().map(suspect -> suspect.check).toList(), List.of(), 1);
    String text =
        finding.leak()
            + " noise of both signs that follows nothing, and is within the "
            + Text.number(Rounding.SINGLE.noise(spec, Law.ENERGY))
            + " W m-2 that rounding to 32 bits can give. Give the state in 64 bits, or say that it has 32"
            + " (the option precision, or singlePrecision in Java).";
    return List.of(Cause.plain("rounding", finding.checks(), text, 1));
  }

  /** Whether what is left of a leak is neither smaller nor larger than rounding makes it. */
  private static boolean hasItsSize(Evidence evidence, Suspect suspect) {
    double square = suspect.moments.squares(suspect.left) / evidence.columns();
    return square > LEAST_SQUARE
        && Math.sqrt(square) <= Rounding.SINGLE.deviation(evidence.plan.spec, suspect.check.law());
  }

  private static boolean isNoise(Evidence evidence, Suspect suspect, double worst) {
    RunSpec spec = evidence.plan.spec;
    Law law = suspect.check.law();
    double columns = evidence.sum(suspect.index, Place.COLUMNS);
    double imbalance = Math.abs(evidence.sum(suspect.index, Place.GAINS) - columns / 2);
    return !suspect.check.isGap()
        && Math.abs(worst) <= Rounding.SINGLE.noise(spec, law)
        && hasItsSize(evidence, suspect)
        && imbalance <= Math.max(columns / 10, 2 * Math.sqrt(columns));
  }
}
