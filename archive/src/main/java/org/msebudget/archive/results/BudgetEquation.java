package org.msebudget.archive.results;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.EnergyLaw;
import org.msebudget.core.terms.Laws;
import org.msebudget.core.terms.Subject;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;

/** A budget as a scientist writes it down, in W m-2. Its first row is the sum of its addends. */
public record BudgetEquation(String title, List<Row> rows) {
  /** More fluxes than this are added up by kind. */
  private static final int MOST_FLUXES = 12;

  /** What a row is to the equation. */
  public enum Role {
    TOTAL,
    ADDEND,
    /** A part of the addend above it. */
    PART
  }

  /** A sum of terms, each times its weight. */
  public record Row(Role role, String label, Map<String, Double> weights) {
    public double value(ToDoubleFunction<String> term) {
      return weights.entrySet().stream()
          .mapToDouble(weight -> weight.getValue() * term.applyAsDouble(weight.getKey()))
          .sum();
    }
  }

  /** The budgets of moist static energy and of water. */
  public static List<BudgetEquation> of(RunSpec spec) {
    Set<String> terms = Budget.terms(spec).stream().map(Term::name).collect(Collectors.toSet());
    return List.of(energy(spec, terms), water(spec, terms));
  }

  private static BudgetEquation energy(RunSpec spec, Set<String> terms) {
    Rows rows = new Rows(terms, 1);
    List<Scheme> judged = Laws.ENERGY.judged(spec);
    List<Scheme> answering = new ArrayList<>(judged);
    answering.addAll(Laws.ENERGY.hasMixing(spec) ? spec.schemes().mixing() : List.of());
    rows.term(Role.TOTAL, TermKind.TENDENCY.term());
    rows.fluxes(
        answering.stream().flatMap(scheme -> scheme.fluxes().stream()).toList(),
        flux -> EnergyLaw.watts(flux, spec.constants()));
    if (spec.energy().totalLeaks()) {
      rows.add(
          "kinetic energy lost in physics",
          each(TermKind.INCREMENT, Subject.KINETIC, answering, -1));
    }
    if (spec.waterCarriesEnergy()) {
      Map<String, Double> rest = each(TermKind.INCREMENT, Subject.MSE, answering, 1);
      rest.put(Laws.ENERGY.mixingTerm().name(), -1.0);
      rest.putAll(each(TermKind.LEAK, Subject.MSE, judged, -1));
      rows.all.stream()
          .skip(1)
          .forEach(row -> row.weights().forEach((name, w) -> rest.merge(name, -w, Double::sum)));
      rows.add("energy of water's own mass", rest);
    }
    boolean split = terms.contains(Term.FLUX_CONVERGENCE);
    for (Scheme scheme : spec.schemes().all()) {
      if (scheme.isDynamics() ? !split : !scheme.isFixer() && !answering.contains(scheme)) {
        rows.term(Role.ADDEND, TermKind.INCREMENT.of(Subject.MSE, scheme));
      }
    }
    if (split) {
      rows.term(Role.ADDEND, TermKind.FLUX_CONVERGENCE.term());
      List.of(TermKind.HORIZONTAL_ADVECTION, TermKind.VERTICAL_ADVECTION, TermKind.MASS_TERM)
          .forEach(part -> rows.term(Role.PART, part.term()));
      rows.term(Role.ADDEND, TermKind.PRESSURE_WORK.term());
      if (!spec.schemes().answersFor(Flux.DISSIPATION)) {
        rows.term(Role.ADDEND, TermKind.DISSIPATION.term());
      }
    }
    rows.term(Role.ADDEND, Laws.ENERGY.mixingTerm());
    rows.term(Role.ADDEND, Laws.ENERGY.fixerTerm());
    if (terms.contains(Term.RESIDUAL)) {
      rows.term(Role.ADDEND, TermKind.RESIDUAL.term());
    } else {
      rows.add("leaks of the other schemes", each(TermKind.LEAK, Subject.MSE, judged, 1));
    }
    return new BudgetEquation("Moist static energy", rows.all);
  }

  private static BudgetEquation water(RunSpec spec, Set<String> terms) {
    double lv = spec.constants().lv();
    Rows rows = new Rows(terms, lv);
    Term tendency = TermKind.TENDENCY.of(Subject.WATER);
    Term residual = TermKind.WATER_RESIDUAL.term();
    List<Term> others =
        List.of(Laws.WATER.convergenceTerm(), Laws.WATER.mixingTerm(), Laws.WATER.fixerTerm());
    rows.term(Role.TOTAL, tendency);
    if (terms.contains(residual.name())) {
      List<SchemeFlux> fluxes = new ArrayList<>(spec.schemes().fluxes().toList());
      if (!spec.schemes().has(FluxKind.PR)) {
        fluxes.add(SchemeFlux.of(Flux.PR));
      }
      rows.fluxes(
          fluxes,
          flux ->
              flux.sign()
                  * (flux.kind() == FluxKind.HFLS ? 1 : flux.kind() == FluxKind.PR ? -lv : 0));
    } else {
      Map<String, Double> rest = new LinkedHashMap<>();
      rest.put(tendency.name(), lv);
      others.forEach(term -> rest.put(term.name(), -lv));
      rows.add("added by the physics", rest);
    }
    others.forEach(term -> rows.term(Role.ADDEND, term));
    rows.term(Role.ADDEND, residual);

    return new BudgetEquation("Water, times Lv", rows.all);
  }

  private static Map<String, Double> each(
      TermKind kind, Subject subject, List<Scheme> schemes, double weight) {
    Map<String, Double> weights = new LinkedHashMap<>();
    schemes.forEach(scheme -> weights.put(kind.of(subject, scheme).name(), weight));
    return weights;
  }

  /** Collects rows, and leaves out the terms that the run does not have. */
  private static final class Rows {
    final List<Row> all = new ArrayList<>();
    private final Set<String> terms;
    private final double watts;

    Rows(Set<String> terms, double watts) {
      this.terms = terms;
      this.watts = watts;
    }

    void term(Role role, Term term) {
      String name = term.name();
      if (terms.contains(name)) {
        all.add(new Row(role, name, Map.of(name, watts)));
      }
    }

    void add(String label, Map<String, Double> weights) {
      weights.entrySet().removeIf(w -> !terms.contains(w.getKey()) || w.getValue() == 0);
      if (!weights.isEmpty()) {
        all.add(new Row(Role.ADDEND, label, weights));
      }
    }

    /** A flux that one scheme adds and another subtracts has no row. */
    void fluxes(List<SchemeFlux> fluxes, ToDoubleFunction<SchemeFlux> weight) {
      List<SchemeFlux> counted =
          fluxes.stream()
              .filter(flux -> weight.applyAsDouble(flux) != 0)
              .sorted(Comparator.comparing(SchemeFlux::kind))
              .toList();
      boolean many = counted.stream().map(SchemeFlux::name).distinct().count() > MOST_FLUXES;
      Map<String, Map<String, Double>> byName = new LinkedHashMap<>();
      Map<String, FluxKind> kinds = new HashMap<>();
      for (SchemeFlux flux : counted) {
        boolean byKind = many && counted.stream().filter(f -> f.kind() == flux.kind()).count() > 1;
        String name = byKind ? "all " + flux.kind().label() : flux.name();
        kinds.put(name, flux.kind());
        byName
            .computeIfAbsent(name, n -> new LinkedHashMap<>())
            .merge(flux.name(), weight.applyAsDouble(flux), Double::sum);
      }
      byName.forEach(
          (name, weights) -> {
            String label = (kinds.get(name) == FluxKind.PRSN ? "Lf " : "") + name;
            boolean minus =
                weights.size() > 1
                    ? kinds.get(name) == FluxKind.PR
                    : weights.values().stream().anyMatch(w -> w < 0);
            add(minus ? "(-" + label + ")" : label, weights);
          });
    }
  }
}
