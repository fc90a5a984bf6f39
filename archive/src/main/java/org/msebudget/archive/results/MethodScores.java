package org.msebudget.archive.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.msebudget.core.stats.DailySpread;
import org.msebudget.core.terms.Estimates;
import org.msebudget.core.terms.Method;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;
import org.msebudget.core.time.Period;

/**
 * How the methods fare in one calendar year, over the whole grid. What the year lacks is NaN.
 *
 * @param signShares by route: the share of the area in which its vertical advection has the other
 *     sign than the residual one
 * @param signDiffers the share in which any two routes differ in sign
 */
public record MethodScores(
    String year,
    long steps,
    List<Score> scores,
    Map<String, Double> signShares,
    double signDiffers) {
  /**
   * One method's residual, W m-2.
   *
   * @param rmsOfMean the area RMS of the time mean
   * @param dailyStd the area mean of the daily standard deviation
   * @param rmsd the difference from the increments, as the RMS over area and time
   */
  public record Score(String method, double mean, double rmsOfMean, double dailyStd, double rmsd) {}

  /** One for each year; none if the run does not compare methods. */
  public static List<MethodScores> of(RunResults run) {
    List<MethodScores> years = new ArrayList<>();
    if (run.spec().comparison().isPresent()) {
      run.readWindows(
          run.windows(Period.YEAR),
          (window, frame) ->
              years.add(of(run, window.label(run.spec().timeline().calendar()), frame)));
    }
    return years;
  }

  private static MethodScores of(RunResults run, String year, GridFields frame) {
    ToDoubleFunction<double[]> mean = field -> run.geography().regions().means(field, 1)[0];
    List<Score> scores = new ArrayList<>();
    for (Method method : Method.of(run.spec())) {
      double square = mean.applyAsDouble(frame.field(method.term(TermKind.MEAN_SQUARE).name()));
      String residual = method.term(TermKind.ESTIMATE_RESIDUAL).name();
      scores.add(score(method.label(), residual, Math.sqrt(square), frame, mean));
    }

    scores.add(score("increments", Term.RESIDUAL, 0, frame, mean));

    Map<String, Double> shares = new LinkedHashMap<>();
    double[] residual = frame.field(TermKind.VERTICAL_ADVECTION.term().name());
    for (Method route : Estimates.ROUTES) {
      double[] other = frame.field(route.term(TermKind.ROUTE).name());
      double[] opposite = new double[other.length];
      Arrays.setAll(
          opposite, i -> Double.isNaN(other[i]) ? Double.NaN : other[i] * residual[i] < 0 ? 1 : 0);
      shares.put(route.route(), mean.applyAsDouble(opposite));
    }
    return new MethodScores(
        year,
        frame.steps(),
        scores,
        shares,
        mean.applyAsDouble(frame.field(TermKind.SIGN_DIFFERS.term().name())));
  }

  private static Score score(
      String method, String term, double rmsd, GridFields frame, ToDoubleFunction<double[]> mean) {
    double[] field = frame.field(term);
    // Scaled to 1, since an exact sum cannot resolve the squares of rounding errors.
    double scale =
        Arrays.stream(field)
            .filter(Double::isFinite)
            .map(Math::abs)
            .reduce(Double.MIN_NORMAL, Math::max);
    double square =
        mean.applyAsDouble(Arrays.stream(field).map(x -> (x / scale) * (x / scale)).toArray());
    return new Score(
        method,
        mean.applyAsDouble(field),
        scale * Math.sqrt(square),
        mean.applyAsDouble(frame.field(term + DailySpread.SUFFIX)),
        rmsd);
  }
}
