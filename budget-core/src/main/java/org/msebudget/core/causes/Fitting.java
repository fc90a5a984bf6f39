package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.msebudget.core.Text;
import org.msebudget.core.terms.Check;

/**
 * Finds the fitted causes, one or two at a time, and takes each out of the leaks before it looks
 * for the next. The best explains the most checks, with the fewest factors, and then most closely.
 */
final class Fitting {
  /** More factors are believed only if they leave this many times less. */
  private static final double MUCH_LESS = 25;

  /** Two trials fit alike unless one leaves this many times less. */
  private static final double ALIKE = 10;

  /** A share that is left under this is the arithmetic's. */
  private static final double NOTHING = 1e-11;

  private static final double EXACT = 1e-6;
  private static final double LOOSE = 1e-3;

  private record Found(
      Hypothesis hypothesis, List<Double> factors, List<Suspect> touched, List<String> rivals) {}

  private final List<Suspect> suspects;
  private final List<Hypothesis> hypotheses;
  private final List<Found> found = new ArrayList<>();

  private Fitting(List<Suspect> suspects, List<Hypothesis> hypotheses) {
    this.suspects = suspects;
    this.hypotheses = hypotheses;
  }

  /** Settles the suspects that it explains. */
  static List<Cause> causes(List<Suspect> suspects, List<Hypothesis> hypotheses) {
    Fitting fitting = new Fitting(suspects, hypotheses);
    for (List<Trial> best = fitting.best(); !best.isEmpty(); best = fitting.best()) {
      fitting.accept(best);
    }
    return fitting.describe();
  }

  /** The best trial, and after it those of other hypotheses that fit alike. */
  private List<Trial> best() {
    List<Trial> standing = new ArrayList<>();
    for (Suspect suspect : suspects) {
      if (suspect.open() && suspect.fittable()) {
        trials(suspect).stream().filter(trial -> trial.stands(suspects)).forEach(standing::add);
      }
    }
    standing.sort(
        Comparator.comparingInt((Trial trial) -> -trial.explained.size())
            .thenComparingInt(trial -> trial.unexplained)
            .thenComparingDouble(Fitting::penalty));
    if (standing.isEmpty()) {
      return standing;
    }
    Trial first = standing.get(0);
    Set<List<String>> seen = new HashSet<>();
    return standing.stream()
        .filter(trial -> trial.explained.equals(first.explained))
        .filter(
            trial ->
                trial.factorCount() == first.factorCount()
                    && penalty(trial) <= ALIKE * penalty(first))
        .filter(trial -> seen.add(trial.hypotheses.stream().map(Hypothesis::name).toList()))
        .toList();
  }

  private static double penalty(Trial trial) {
    return Math.max(trial.left, NOTHING) * Math.pow(MUCH_LESS, trial.factorCount());
  }

  /** Each hypothesis alone, and each two that do much better together than either does alone. */
  private List<Trial> trials(Suspect suspect) {
    List<Trial> singles =
        hypotheses.stream().flatMap(h -> Trial.fit(List.of(h), suspect).stream()).toList();
    List<Trial> trials = new ArrayList<>(singles);
    for (int a = 0; a < singles.size(); a++) {
      for (Trial other : singles.subList(0, a)) {
        Hypothesis one = other.hypotheses.get(0);
        Hypothesis another = singles.get(a).hypotheses.get(0);
        double alone = Math.min(other.left, singles.get(a).left);
        if (!one.overlaps(another) && !another.overlaps(one) && alone > MUCH_LESS * NOTHING) {
          Trial.fit(List.of(one, another), suspect)
              .filter(both -> both.left * MUCH_LESS < alone)
              .ifPresent(trials::add);
        }
      }
    }
    // A loose fit is no answer to a leak that follows one candidate exactly.
    if (singles.stream().anyMatch(single -> single.left < EXACT && single.plausible())) {
      trials.removeIf(trial -> trial.left > LOOSE);
    }
    return trials;
  }

  private void accept(List<Trial> alike) {
    Trial first = alike.get(0);
    Set<Hypothesis> named = new HashSet<>();
    for (Trial trial : alike) {
      for (Hypothesis hypothesis : trial.hypotheses) {
        List<String> rivals =
            alike.stream()
                .filter(other -> !other.hypotheses.contains(hypothesis))
                .map(
                    other ->
                        other.hypotheses.stream()
                            .map(Hypothesis::name)
                            .collect(Collectors.joining(" with ")))
                .toList();
        List<Suspect> touched =
            suspects.stream()
                .filter(
                    s ->
                        s.open()
                            && s.moments.squares(trial.partOf(hypothesis, s))
                                > Math.min(s.negligible(), 1e-4 * s.squares()))
                .toList();
        if (named.add(hypothesis)) {
          found.add(
              new Found(
                  hypothesis,
                  Arrays.stream(trial.factorsOf(hypothesis)).boxed().toList(),
                  touched,
                  rivals));
        }
      }
    }
    suspects.forEach(suspect -> suspect.left = first.leftOf(suspect));
    first.explained.forEach(suspect -> suspect.settled = true);
  }

  private List<Cause> describe() {
    List<Cause> causes = new ArrayList<>();
    Set<Found> told = new HashSet<>();
    for (Found one : found) {
      List<Found> together =
          found.stream()
              .filter(
                  other ->
                      other.equals(one)
                          || (one.rivals.equals(other.rivals)
                              && one.hypothesis.isToldWith(other.hypothesis)))
              .filter(told::add)
              .toList();
      List<Suspect> explained =
          suspects.stream()
              .filter(
                  s -> s.settled && together.stream().anyMatch(other -> other.touched.contains(s)))
              .toList();
      if (explained.isEmpty()) {
        continue;
      }
      double left = explained.stream().mapToDouble(s -> s.moments.squares(s.left)).sum();
      double share = 1 - left / explained.stream().mapToDouble(Suspect::squares).sum();
      List<Check> checks = explained.stream().map(suspect -> suspect.check).toList();
      Cause cause = one.hypothesis.describe(new Finding(checks, one.factors, share));
      causes.add(cause.withText(cause.text() + caveats(one, explained)));
    }
    return causes;
  }

  private String caveats(Found one, List<Suspect> explained) {
    if (!one.rivals.isEmpty()) {
      return " The data cannot tell this from "
          + String.join(" or ", one.rivals)
          + ", which fits alike.";
    }
    List<String> beside =
        found.stream()
            .filter(
                other ->
                    !other.hypothesis.name().equals(one.hypothesis.name())
                        && !Collections.disjoint(other.touched, explained))
            .map(other -> other.hypothesis.name())
            .distinct()
            .toList();
    return beside.isEmpty() ? "" : " That is together with " + Text.list(beside) + ".";
  }
}
