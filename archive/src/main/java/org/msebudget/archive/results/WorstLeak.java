package org.msebudget.archive.results;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.Subject;
import org.msebudget.core.terms.TermKind;
import org.msebudget.schemas.Statuses;

/** A check's largest leak, where that is large enough for its step to be kept. */
public record WorstLeak(Law law, CheckStatus check) {
  /** The period of the Statistic records that keep such a step. Their label is its number. */
  static final String PERIOD = "worst";

  /** Of the checks that leak, or that pass only by a tolerance of their own. */
  public static List<WorstLeak> of(RunStatus status) {
    List<WorstLeak> all = new ArrayList<>();
    for (Law law : Law.OF_COLUMNS) {
      LawStatus verdict = Statuses.law(status, law);
      verdict.getChecks().stream()
          .filter(check -> check.getWorst() != null)
          .map(check -> new WorstLeak(law, check))
          .filter(one -> one.size() > verdict.getTolerance() || one.leaks())
          .forEach(all::add);
    }
    // In the order in which the page opens on them.
    all.sort(
        Comparator.comparing((WorstLeak one) -> !one.leaks())
            .thenComparing(WorstLeak::law)
            .thenComparingDouble(one -> -one.size()));
    return all;
  }

  private boolean leaks() {
    return check.getStatus().equals(Statuses.LEAKING);
  }

  public Extreme at() {
    return check.getWorst();
  }

  double size() {
    return Math.abs(at().getValue());
  }

  /** The check's name in keys: {@code LAW.SCHEME}. */
  String name() {
    return law.label() + "." + check.getScheme();
  }

  /** The term that holds the leak. */
  public String term(RunSpec spec) {
    return Check.of(spec).stream()
        .filter(one -> one.law() == law && one.scheme().equals(check.getScheme()))
        .findAny()
        .orElseThrow()
        .term();
  }

  /** The terms that are kept: the leak, what its scheme added and reported, and precipitation. */
  public List<String> terms(RunSpec spec) {
    Set<String> terms = new LinkedHashSet<>(List.of(term(spec)));
    List<String> fluxes = new ArrayList<>(List.of(Flux.PR.label()));
    if (law == Law.WATER) {
      fluxes.add(Flux.HFLS.label());
    }
    for (Scheme scheme : spec.schemes().all()) {
      if (scheme.name().equals(check.getScheme())) {
        terms.add(TermKind.INCREMENT.of(Subject.MSE, scheme).name());
        scheme.fluxes().forEach(flux -> fluxes.add(flux.name()));
      }
    }
    fluxes.stream().filter(spec.fluxNames()::contains).forEach(terms::add);
    return List.copyOf(terms);
  }
}
