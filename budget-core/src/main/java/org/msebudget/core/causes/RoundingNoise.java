package org.msebudget.core.causes;

import java.util.Optional;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Tolerance;

/** The state has passed through 32 bits, and the run does not say so. */
final class RoundingNoise {
  /** Rounding leaves at least this share of the standard deviation that it may. */
  private static final double LEAST = 0.002;

  private RoundingNoise() {}

  /**
   * Saying so must close the leak, in its mean too. And every scheme that heats must have such
   * noise, or more if the temperatures are seen to have only 32 bits.
   */
  static Optional<Candidates.Shape> of(SampledLeak leak, Totals totals) {
    RunSpec spec = leak.spec();
    Tolerance single = Tolerance.of(spec, leak.check().law(), Rounding.SINGLE);
    double spread =
        Math.sqrt(Math.max(0, totals.rms() * totals.rms() - totals.mean() * totals.mean()));
    boolean closes =
        totals.worst() <= single.limit()
            && totals.rms() <= single.deviation()
            && Math.abs(totals.mean()) < spread / 2
            && Math.abs(totals.mean())
                <= single.ofMean(spec.grid().whole().size(), totals.steps(), spread);
    double most = Tolerance.of(spec, Law.ENERGY, Rounding.SINGLE).deviation();
    boolean sparesNone =
        leak.sample().sampling.checks.stream()
            .map(check -> new SampledLeak(leak.sample(), check))
            .filter(
                other ->
                    other.ofEnergy() && SampledLeak.worst(other.change(Component.TEMPERATURE)) > 0)
            .mapToDouble(other -> Math.sqrt(SampledLeak.meanSquare(other.values())))
            .allMatch(rms -> rms > LEAST * most && (rms <= most || holdsFloats(leak)));
    if (leak.check().isGap() || leak.check().tolerance().widened() || !closes || !sparesNone) {
      return Optional.empty();
    }
    String advice =
        spec.thresholds().given(leak.check().law(), leak.check().scheme()).isPresent()
            ? "leave out the tolerance, which is below that."
            : "say that it has 32 (precision = 32, or singlePrecision in Java).";
    return Optional.of(
        new Candidates.Shape(
            "rounding",
            "noise of the size that rounding to 32 bits gives",
            "Give the state in 64 bits, or " + advice,
            1));
  }

  private static boolean holdsFloats(SampledLeak leak) {
    Profile.Integrand error =
        (p, k) -> Math.abs(p.before(Field.T, k) - (float) p.before(Field.T, k));
    return SampledLeak.known(leak.overLayers(error)).max().orElse(1) == 0;
  }
}
