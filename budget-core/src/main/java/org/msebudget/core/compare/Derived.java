package org.msebudget.core.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Estimates;
import org.msebudget.core.terms.Term;
import org.msebudget.core.time.Period;

/**
 * A quantity that is worked out from a window's means.
 *
 * @param ofAreaMeans whether a region's value comes from the area means of the inputs, as a ratio's
 *     must, or else is the area mean of the columns' values
 */
public record Derived(Term term, boolean ofAreaMeans, Formula formula) {
  public static final String RMSD = "mse_rmsd_";
  public static final String SIGN_DIFFERS = "mse_vertical_advection_sign_differs";

  /** Gross moist stability is masked where its DSE term is smaller than this, W m-2. */
  public static final double LEAST_DSE_TERM = 10;

  /** Computes the values, given the means by name. */
  public interface Formula {
    double[] apply(Function<String, double[]> means);
  }

  public static List<Derived> of(RunSpec spec) {
    List<Derived> all = new ArrayList<>();
    all.add(stability("total", "flux_convergence"));
    all.add(stability("vertical", "vertical_advection"));
    for (String method : Estimates.methods(spec)) {
      all.add(
          new Derived(
              new Term(
                  RMSD + method,
                  "RMS difference of the " + method + " estimate from the increments",
                  Term.WATTS),
              true,
              means ->
                  Arrays.stream(means.apply(Estimates.MEAN_SQUARE + method))
                      .map(Math::sqrt)
                      .toArray()));
    }
    if (!DailyMeans.terms(spec).isEmpty()) {
      all.add(
          new Derived(
              new Term(
                  SIGN_DIFFERS, "1 where the routes to vertical advection differ in sign", "1"),
              false,
              Derived::signDiffers));
    }
    return all;
  }

  /**
   * Those that a period's windows have. Seasons lack the terms from daily means that others need.
   */
  public static List<Derived> of(RunSpec spec, Period period) {
    return of(spec).stream()
        .filter(one -> !period.isSeasonal() || one.term().name().startsWith("gms_"))
        .toList();
  }

  private static Derived stability(String kind, String term) {
    return new Derived(
        new Term(
            "gms_" + kind, kind + " gross moist stability, mse_" + term + " / dse_" + term, "1"),
        true,
        means -> {
          double[] moist = means.apply("mse_" + term);
          double[] dry = means.apply("dse_" + term);
          double[] ratio = new double[dry.length];
          Arrays.setAll(
              ratio, i -> Math.abs(dry[i]) >= LEAST_DSE_TERM ? moist[i] / dry[i] : Double.NaN);
          return ratio;
        });
  }

  /** Among the routes that the window has; the one from daily means may be missing. */
  private static double[] signDiffers(Function<String, double[]> means) {
    List<double[]> routes = Estimates.ROUTES.stream().map(means).toList();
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
