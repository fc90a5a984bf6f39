package org.msebudget.core.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Estimates;
import org.msebudget.core.terms.Method;
import org.msebudget.core.terms.Subject;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;
import org.msebudget.core.time.Period;

/**
 * A quantity that is worked out from a window's means.
 *
 * @param ofAreaMeans whether a region's value comes from the area means of the inputs, as a ratio's
 *     must, or else is the area mean of the columns' values
 */
public record Derived(Term term, boolean ofAreaMeans, Formula formula) {

  /** Gross moist stability is masked where its DSE term is smaller than this, W m-2. */
  public static final double LEAST_DSE_TERM = 10;

  private static final List<Derived> STABILITIES =
      List.of(
          stability(TermKind.TOTAL_STABILITY, TermKind.FLUX_CONVERGENCE),
          stability(TermKind.VERTICAL_STABILITY, TermKind.VERTICAL_ADVECTION));

  /** Computes the values, given the means by name. */
  public interface Formula {
    double[] apply(Function<String, double[]> means);
  }

  public static List<Derived> of(RunSpec spec) {
    List<Derived> all = new ArrayList<>(STABILITIES);

    for (Method method : Method.of(spec)) {
      all.add(
          new Derived(
              method.term(TermKind.RMSD),
              true,
              means ->
                  Arrays.stream(means.apply(method.term(TermKind.MEAN_SQUARE).name()))
                      .map(Math::sqrt)
                      .toArray()));
    }
    if (!DailyMeans.terms(spec).isEmpty()) {
      all.add(new Derived(TermKind.SIGN_DIFFERS.term(), false, Derived::signDiffers));
    }
    return all;
  }

  /**
   * Those that a period's windows have. Seasons lack the terms from daily means that others need.
   */
  public static List<Derived> of(RunSpec spec, Period period) {
    return period.isSeasonal() ? STABILITIES : of(spec);
  }

  private static Derived stability(TermKind kind, TermKind of) {
    return new Derived(
        kind.term(),
        true,
        means -> {
          double[] moist = means.apply(of.of(Subject.MSE).name());
          double[] dry = means.apply(of.of(Subject.DSE).name());
          double[] ratio = new double[dry.length];
          Arrays.setAll(
              ratio, i -> Math.abs(dry[i]) >= LEAST_DSE_TERM ? moist[i] / dry[i] : Double.NaN);
          return ratio;
        });
  }

  /** Among the routes that the window has; the one from daily means may be missing. */
  private static double[] signDiffers(Function<String, double[]> means) {
    List<double[]> routes =
        Stream.concat(
                Stream.of(TermKind.VERTICAL_ADVECTION.term()),
                Estimates.ROUTES.stream().map(route -> route.term(TermKind.ROUTE)))
            .map(term -> means.apply(term.name()))
            .toList();
    double[] differs = new double[routes.get(0).length];
    for (int i = 0; i < differs.length; i++) {
      boolean positive = false;
      boolean negative = false;
      for (double[] route : routes) {
        positive |= route[i] > 0;
        negative |= route[i] < 0;
      }
      differs[i] = Double.isNaN(routes.get(0)[i]) ? Double.NaN : positive && negative ? 1 : 0;
    }
    return differs;
  }
}
