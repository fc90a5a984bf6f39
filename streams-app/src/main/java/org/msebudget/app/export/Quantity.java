package org.msebudget.app.export;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.app.export.NetcdfOutput.Storage;
import org.msebudget.core.stats.DailySpread;
import org.msebudget.core.terms.Term;
import org.msebudget.core.time.Period;

/** A variable of a result file: a term's mean over time, or its daily standard deviation. */
record Quantity(Term term, boolean deviation) {
  static List<Quantity> means(List<Term> terms) {
    return terms.stream().map(term -> new Quantity(term, false)).toList();
  }

  static List<Quantity> of(List<Term> terms, Period period) {
    List<Quantity> all = new ArrayList<>(means(terms));
    if (period != Period.DAY) {
      terms.forEach(term -> all.add(new Quantity(term, true)));
    }
    return all;
  }

  String name() {
    return term.name() + (deviation ? DailySpread.SUFFIX : "");
  }

  void define(NetcdfOutput file, String dimensions, String laterMethods) {
    String inTime = deviation ? "time: standard_deviation (interval: 1 day)" : "time: mean";
    file.variable(
        name(),
        Storage.DOUBLE,
        dimensions,
        "long_name",
        (deviation ? "standard deviation of the daily means of " : "") + term.longName(),
        "units",
        term.units(),
        "cell_methods",
        inTime + laterMethods,
        "_FillValue",
        NetcdfOutput.FILL);
  }
}
