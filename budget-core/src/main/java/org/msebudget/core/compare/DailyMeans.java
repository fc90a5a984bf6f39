package org.msebudget.core.compare;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.Method;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;

/**
 * The estimate from daily means on pressure levels, as an archive of model output would give it. A
 * level that is under the ground at any step of a day is left out for that day.
 */
public record DailyMeans(RunSpec spec, Tile tile) {
  private static final Term RESIDUAL = Method.DAILY.term(TermKind.ESTIMATE_RESIDUAL);
  private static final Term VERTICAL = Method.DAILY.term(TermKind.ROUTE);

  private static final String FORCING = "forcing";
  private static final String LEAK = "leak";

  /** The terms that only windows have; none if the run has no such estimate. */
  public static List<Term> terms(RunSpec spec) {
    return Method.of(spec).contains(Method.DAILY) ? List.of(RESIDUAL, VERTICAL) : List.of();
  }

  /** Adds a step, given its fields from {@link Profiles} and its terms, to a day's sums. */
  public static void add(
      Map<String, double[]> sums, Map<String, double[]> profiles, Map<String, double[]> terms) {
    ColumnValues forcing =
        new ColumnValues(get(terms, TermKind.TENDENCY.term().name()))
            .minus(new ColumnValues(get(terms, Term.FLUX_CONVERGENCE)))
            .minus(new ColumnValues(get(terms, Term.PRESSURE_WORK)));
    Map<String, double[]> step = new LinkedHashMap<>();
    step.put(FORCING, forcing.values());
    step.put(LEAK, terms.getOrDefault(Term.RESIDUAL, new double[forcing.values().length]));
    step.put(Isobaric.PS, get(profiles, Isobaric.PS));
    Isobaric.ON_LEVELS.forEach(name -> step.put(name, get(profiles, name)));
    step.forEach(
        (name, values) ->
            sums.merge(
                name, values, (a, b) -> new ColumnValues(a).plus(new ColumnValues(b)).values()));
  }

  /** A whole day's means. */
  public static Map<String, double[]> means(Map<String, double[]> sums, long steps) {
    Map<String, double[]> means = new LinkedHashMap<>();
    sums.forEach(
        (name, sum) -> means.put(name, new ColumnValues(sum).times(1.0 / (double) steps).values()));
    return means;
  }

  /**
   * The middle day's {@link #terms} and mean square, from three days' means: the paper's advective
   * equation in which the pressure work is merged into the tendency and horizontal advection.
   */
  public Map<String, double[]> estimate(
      Map<String, double[]> before, Map<String, double[]> day, Map<String, double[]> after) {
    Isobaric levels = new Isobaric(spec, tile, day);
    double[] earlier = get(before, Isobaric.ENTHALPY);
    double[] later = get(after, Isobaric.ENTHALPY);
    double[] rate = new double[later.length];
    Arrays.setAll(rate, at -> (later[at] - earlier[at]) / (2 * 86_400));

    ColumnValues vertical = new ColumnValues(levels.verticalAdvection());
    // A column that was NaN on a neighbouring day has no tendency, though no level says so.
    ColumnValues spoiled =
        new ColumnValues(get(before, FORCING)).plus(new ColumnValues(get(after, FORCING))).times(0);
    ColumnValues error =
        new ColumnValues(levels.integral(rate))
            .minus(new ColumnValues(levels.horizontalAdvection(Isobaric.ENTHALPY)))
            .minus(vertical)
            .minus(new ColumnValues(get(day, FORCING)))
            .plus(spoiled);
    Map<String, double[]> terms = new LinkedHashMap<>();
    terms.put(RESIDUAL.name(), error.plus(new ColumnValues(get(day, LEAK))).values());
    terms.put(VERTICAL.name(), vertical.values());
    terms.put(Method.DAILY.term(TermKind.MEAN_SQUARE).name(), error.times(error).values());
    return terms;
  }
}
