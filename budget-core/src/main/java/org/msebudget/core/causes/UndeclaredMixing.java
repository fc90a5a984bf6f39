package org.msebudget.core.causes;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.ColumnValues;

/**
 * What a scheme takes from some columns it gives to others, so its area mean is 0 at every step.
 */
final class UndeclaredMixing {
  /** The share of a leak's RMS that its area means may have. */
  private static final double CANCELS = 1e-5;

  private static final String WORDS = "with an area mean of 0 at every step";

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
    if (mayBeMisplacedFlux(leak)) {
      String doubt =
          "A flux may be reported in other columns than it acts in, or the scheme may mix between columns. The sample cannot tell which.";
      return Optional.of(new Candidates.Shape(Cause.UNKNOWN, WORDS, doubt, 0));
    }
    Scheme mixing =
        new Scheme(leak.check().scheme(), Scheme.Kind.MIXING, leak.schemes().get(0).fluxes());
    String advice =
        "The scheme moves this between columns, as horizontal diffusion does: write %s in the list of schemes."
            .formatted(mixing);
    return Optional.of(new Candidates.Shape("transport", WORDS, advice, 1));
  }

  /** A flux that is given in the wrong columns leaks with no area mean too. */
  private static boolean mayBeMisplacedFlux(SampledLeak leak) {
    List<ColumnValues> brought =
        leak.fluxes().stream()
            .map(flux -> leak.removedBy(s -> s.with(flux, s.in.flux(flux).times(2))))
            .toList();
    return Stream.concat(brought.stream(), brought.stream().reduce(ColumnValues::plus).stream())
        .anyMatch(flux -> mayBeMisplaced(flux, leak));
  }

  /**
   * Moving a flux about keeps its variance, so its covariance with the leak is minus half the
   * leak's mean square. That is ruled out if the sample shows it to be above minus a quarter, by
   * four standard errors. Four rows count as one, since a column is much the same from step to
   * step.
   */
  private static boolean mayBeMisplaced(ColumnValues flux, SampledLeak leak) {
    double mean = SampledLeak.known(flux).average().orElse(0);
    ColumnValues products = flux.plus(-mean, leak.sample().each(row -> 1)).times(leak.values());
    double covariance = SampledLeak.known(products).average().orElse(0);
    double error = Math.sqrt(4 * SampledLeak.meanSquare(products) / leak.sample().rows.size());
    return covariance - 4 * error < -SampledLeak.meanSquare(leak.values()) / 4;
  }
}
