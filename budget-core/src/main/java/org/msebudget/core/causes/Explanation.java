package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/**
 * Takes parts out of a sample's leaks, one at a time, until no sum of parts explains what is left.
 * A wrong constant or flux shows in several checks, so it is taken only if all of them agree. The
 * search then goes on in the mended sample, as the user would.
 */
final class Explanation {
  private static final int MOST_FINDINGS = 24;

  /**
   * What a part that does not close its leak must gain, if it is exact and no other check has it.
   */
  private static final double LONE_GAIN = 1e6;

  /**
   * What taking a part leads to.
   *
   * @param searches of the checks that it changes
   * @param cost what it adds to the cost of all checks together
   */
  private record Outcome(Sample sample, Map<Check, Search> searches, double cost) {}

  /** The n-th part of a sum that explains one check. */
  private record Proposal(Check check, Fit fit, int n, double cost) {
    Part part() {
      return fit.parts().get(n);
    }
  }

  final List<Finding> findings = new ArrayList<>();
  private final Function<SampledLeak, List<Part>> candidates;
  private final Map<Check, Search> searches = new LinkedHashMap<>();

  /** For each check, the parts that were taken or refuted. */
  private final Map<Check, List<Part>> spent = new HashMap<>();

  private final Map<String, Outcome> outcomes = new HashMap<>();
  private Sample sample;

  /** Takes the checks that may speak for or against a part, and the parts to try on a leak. */
  Explanation(Sample given, List<Check> checks, Function<SampledLeak, List<Part>> candidates) {
    sample = given;
    this.candidates = candidates;
    checks.forEach(check -> spent.put(check, new ArrayList<>()));
    checks.forEach(
        check -> searches.put(check, search(given, check, given.leak(check), List.of())));
    for (List<Proposal> all = proposals();
        !all.isEmpty() && findings.size() < MOST_FINDINGS;
        all = proposals()) {
      double least = all.stream().mapToDouble(Proposal::cost).min().orElseThrow();
      List<Proposal> refuted = all.stream().filter(one -> one.cost > Search.ALIKE).toList();
      if (least < -Search.ALIKE || refuted.isEmpty()) {
        take(all.stream().filter(one -> one.cost <= least + Search.ALIKE).toList());
      } else {
        refuted.forEach(one -> get(spent, one.check).add(one.part()));
        refuted.stream()
            .map(Proposal::check)
            .distinct()
            .forEach(check -> searches.put(check, search(sample, check, left(check), List.of())));
      }
      outcomes.clear();
    }
  }

  /** What the findings leave of a check's leak; NaN in the rows that one of them cannot tell. */
  ColumnValues left(Check check) {
    return searches.containsKey(check) ? get(searches, check).left : sample.leak(check);
  }

  private Search search(Sample in, Check check, ColumnValues left, List<Part> without) {
    SampledLeak leak = new SampledLeak(in, check);
    List<Part> parts =
        new ArrayList<>(leak.over(left).length == 0 ? List.of() : candidates.apply(leak));
    Stream.concat(get(spent, check).stream(), without.stream())
        .forEach(used -> parts.removeIf(used::isSame));
    return new Search(leak, parts, left);
  }

  private List<Proposal> proposals() {
    List<Proposal> all = new ArrayList<>();
    for (Check check : searches.keySet()) {
      for (Fit fit : get(searches, check).best) {
        for (int n = 0; n < fit.parts().size(); n++) {
          Part part = fit.parts().get(n);
          double cost = part.spreads() ? outcome(check, fit, n).cost : 0;
          boolean doubtful =
              part.match == Part.Match.EXACT
                  && cost > -Search.ALIKE
                  && fit.left() * LONE_GAIN > 1
                  && check.exceeds(SampledLeak.worst(fit.residual()));
          all.add(new Proposal(check, fit, n, doubtful ? Double.MAX_VALUE : cost));
        }
      }
    }
    return all;
  }

  private Outcome outcome(Check check, Fit fit, int n) {
    Part part = fit.parts().get(n);
    return outcomes.computeIfAbsent(
        part.name
            + part.spreads()
            + fit.where().words()
            + Text.number(fit.factors()[n], 9)
            + (part.mendsRun ? "" : check.term()),
        key -> without(check, fit, n));
  }

  private Outcome without(Check check, Fit fit, int n) {
    Part part = fit.parts().get(n);
    Optional<Mend> mend = part.mend.apply(fit.factors()[n]).filter(any -> part.mendsRun);
    Sample mended = mend.flatMap(one -> one.tryOn(sample)).orElse(sample);
    Sample next = fit.where().words().isEmpty() ? mended : sample;
    Map<Check, Search> after = new LinkedHashMap<>();
    double cost = Search.price(part) + Search.price(fit.where());
    for (Check other : searches.keySet()) {
      ColumnValues effect =
          part.mendsRun
              ? sample.leak(other).minus(mended.leak(other)).times(fit.where().weights())
              : fit.share(n).times(other.equals(check) ? 1 : other.equals(part.opposite) ? -1 : 0);
      if (SampledLeak.worst(effect) > Search.NOISE) {
        after.put(other, search(next, other, left(other).minus(effect), List.of(part)));
        cost += get(after, other).cost - get(searches, other).cost;
      }
    }
    return new Outcome(next, after, after.containsKey(check) ? cost : Double.MAX_VALUE);
  }

  /** Takes the first of the best proposals, and notes those that would have done in its place. */
  private void take(List<Proposal> best) {
    Proposal first = best.get(0);
    Part part = first.part();
    Outcome outcome = outcome(first.check, first.fit, first.n);
    Map<Check, ColumnValues> effects = new LinkedHashMap<>();
    outcome.searches.forEach((check, search) -> effects.put(check, left(check).minus(search.left)));
    List<String> alike =
        best.stream()
            .filter(one -> one.check.equals(first.check) && !one.fit.parts().contains(part))
            .map(Proposal::part)
            .filter(other -> !first.fit.parts().contains(other) && !other.kind.equals(part.kind))
            .map(other -> other.words + " (" + other.kind + ")")
            .distinct()
            .toList();
    findings.add(
        new Finding(part, first.fit.factors()[first.n], first.fit.where(), effects, alike));
    effects.keySet().forEach(check -> get(spent, check).add(part));
    searches.putAll(outcome.searches);
    sample = outcome.sample;
  }
}
