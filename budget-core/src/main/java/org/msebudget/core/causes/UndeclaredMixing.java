package org.msebudget.core.causes;

import java.util.Optional;
import org.msebudget.core.run.Scheme;

/**
 * What a scheme takes from some columns it gives to others, so its area mean is 0 at every step.
 */
final class UndeclaredMixing {
  /** The share of a leak's RMS that its area means may have. */
  private static final double CANCELS = 1e-5;

  private UndeclaredMixing() {}

  static Optional<Candidates.Shape> of(SampledLeak leak, Totals totals) {
    double deviation = leak.check().tolerance().deviation();
    double noise = 3 * deviation / Math.sqrt(leak.spec().grid().whole().size());
    if (leak.check().isGap()
        || leak.check().coversAllPhysics()
        || totals.ofAreaMeans() > CANCELS * totals.rms() + noise
        || totals.rms() <= 30 * deviation) {
      return Optional.empty();
    }
    Scheme mixing =
        new Scheme(leak.check().scheme(), Scheme.Kind.MIXING, leak.schemes().get(0).fluxes());
    String advice =
        (mixing.fluxes().isEmpty()
                ? "The"
                : "Unless a flux is reported in other columns than it acts in, the")
            + " scheme moves this between columns, as horizontal diffusion does: write %s in the list of schemes."
                .formatted(mixing);
    return Optional.of(
        new Candidates.Shape("transport", "with an area mean of 0 at every step", advice, 1));
  }
}
