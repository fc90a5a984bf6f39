package org.msebudget.archive.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.compare.Derived;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.DailySpread;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;
import org.msebudget.core.time.Period;

/**
 * A variable of a result file: a term's mean, its daily standard deviation, or something derived.
 */
record OutputVariable(
    Term term, String cellMethods, Optional<Derived> derived, Map<String, String> attributes) {
  static List<OutputVariable> means(RunSpec spec, List<Term> terms) {
    return terms.stream()
        .map(
            term ->
                new OutputVariable(
                    term, "time: mean", Optional.empty(), Meanings.attributes(spec, term.name())))
        .toList();
  }

  static OutputVariable mean(Term term) {
    return new OutputVariable(term, "time: mean", Optional.empty(), Map.of());
  }

  /** Those of a period's windows, or without one, of the steps. */
  static List<OutputVariable> of(RunResults run, Optional<Period> period) {
    return period.map(p -> ofWindows(run, p)).orElseGet(() -> means(run.spec(), run.terms()));
  }

  private static List<OutputVariable> ofWindows(RunResults run, Period period) {
    List<OutputVariable> all = new ArrayList<>(means(run.spec(), run.windowTerms(period)));
    if (period.hasDailySpread()) {
      for (Term term : run.windowTerms()) {
        String longName = "standard deviation of the daily means of " + term.longName();
        Term deviation = new Term(term.name() + DailySpread.SUFFIX, longName, term.units());
        all.add(
            new OutputVariable(
                deviation,
                "time: standard_deviation (interval: 1 day)",
                Optional.empty(),
                Map.of()));
      }
    }
    for (Derived derived : Derived.of(run.spec(), period)) {
      boolean rms = derived.term().is(TermKind.RMSD);
      all.add(
          new OutputVariable(
              derived.term(),
              rms ? "time: root_mean_square" : "time: mean (comment: of its inputs)",
              Optional.of(derived),
              Map.of()));
    }
    return all;
  }

  String name() {
    return term.name();
  }

  /** Its value for each region. */
  double[] areaMeans(GridFields frame, Regions regions) {
    Function<String, double[]> means = name -> regions.means(frame.field(name), term.scale());
    return derived
        .filter(Derived::ofAreaMeans)
        .map(d -> d.formula().apply(means))
        .orElseGet(() -> means.apply(name()));
  }

  /** Defines it on the time axis and these other dimensions. */
  void define(NetcdfOutput file, TimeAxis time, String dimensions, String laterMethods) {
    file.variable(
        name(),
        Storage.DOUBLE,
        ("time " + dimensions).strip(),
        "long_name",
        term.longName(),
        "units",
        term.units(),
        "cell_methods",
        time.methods(cellMethods) + laterMethods,
        "_FillValue",
        NetcdfOutput.FILL);
    attributes.forEach((key, value) -> file.attribute(name(), key, value));
  }
}
