package org.msebudget.core.causes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.msebudget.core.Text;

/** A flux is that of a neighbouring step, or of the mirrored row. It is seen at the probes. */
final class MisplacedFlux {
  private record Match(Pairing pairing, List<String> fluxes) {}

  private MisplacedFlux() {}

  /** Settles the suspects that it explains. */
  static List<Cause> causes(Evidence evidence, List<Suspect> suspects) {
    Map<Match, Map<Suspect, Double>> matches = new LinkedHashMap<>();
    for (Suspect suspect : suspects) {
      for (Pairing pairing : Pairing.values()) {
        List<String> fluxes = evidence.plan.fluxes(suspect.index);
        Moments moments = evidence.paired(pairing, suspect.index);
        // Each flux alone, or all together.
        List<String> best =
            Stream.concat(fluxes.stream().map(List::of), Stream.of(fluxes))
                .min(
                    Comparator.comparingDouble(some -> Math.max(1e-9, left(moments, some, fluxes))))
                .orElseThrow();
        double left = left(moments, best, fluxes);
        if (suspect.open() && suspect.explainedAtProbes(moments.product(0, 0), left)) {
          suspect.settled = true;
          matches
              .computeIfAbsent(new Match(pairing, best), match -> new LinkedHashMap<>())
              .put(suspect, left);
        }
      }
    }
    return matches.entrySet().stream()
        .map(match -> describe(match.getKey(), match.getValue()))
        .toList();
  }

  /** The share of the squared leak that stays when some of the fluxes are put in their place. */
  private static double left(Moments moments, List<String> some, List<String> fluxes) {
    double[] rest = new double[1 + fluxes.size()];
    Arrays.setAll(rest, n -> n == 0 ? 1 : some.contains(fluxes.get(n - 1)) ? -1 : 0);
    return moments.squares(rest) / moments.product(0, 0);
  }

  private static Cause describe(Match match, Map<Suspect, Double> left) {
    Finding finding = Finding.atProbes(left);
    String fluxes = Text.list(match.fluxes) + (match.fluxes.size() > 1 ? " are" : " is");
    String fault =
        switch (match.pairing) {
          case NEXT_STEP -> " reported one step late: each step has the values of the one before";
          case STEP_BEFORE -> " reported one step early: each step has the values of the next";
          case MIRRORED_ROW -> " upside down: each row has the values of its mirror image";
        };
    boolean flipped = match.pairing == Pairing.MIRRORED_ROW;
    String mend =
        flipped
            ? "Give the fluxes with their rows in the same order as the state."
            : "Hand over a step's fluxes after its schemes have run; in files, check which end of the step their times name.";
    String text =
        finding.leak()
            + " because "
            + fluxes
            + fault
            + " "
            + finding.explainsSample()
            + ". "
            + mend;
    return Cause.plain(
        flipped ? "flux_flipped" : "flux_late", finding.checks(), text, finding.explained());
  }
}
