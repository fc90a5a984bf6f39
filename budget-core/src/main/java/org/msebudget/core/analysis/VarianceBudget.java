package org.msebudget.core.analysis;

import static org.msebudget.core.Lookup.get;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.ExactSum;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Subject;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;
import org.msebudget.core.terms.ValidColumns;

/**
 * The spatial variance of column MSE in each region at one step, and its covariance with each term
 * that changes it.
 *
 * <p>A tile cannot know its region's mean, so it sums raw products, and the means are taken out at
 * the end. That difference cancels most of its digits where columns are nearly alike. So MSE is
 * counted from a typical value, and the variance's products and difference keep twice the digits of
 * a double.
 */
public final class VarianceBudget {
  public static final String VARIANCE = "mse_variance";

  /** Before a term's name: its covariance with column MSE. */
  public static final String COVARIANCE = "mse_covariance_";

  private static final String COLUMN_MSE = TermKind.COLUMN_MSE.term().name();
  private static final double TYPICAL_JOULES = 3e9;

  // Powers of 2 that bring each kind of sum into the range of an exact one.
  private static final double UNIT_JOULES = 0x1p18;
  private static final double AREA_SCALE = 0x1p24;
  private static final double MSE_SCALE = 0x1p12;
  private static final double PRODUCT_SCALE = 0x1p-6;

  // The places of a region's sums. The lost columns are those without gradient terms.
  private static final int AREA = 0;
  private static final int MSE = 1;
  private static final int LOST_AREA = 2;
  private static final int LOST_MSE = 3;
  private static final int SQUARES = 4;
  private static final int PRODUCTS = 5;

  private final List<Term> budget;

  /** The places in the budget of the terms that have a covariance. */
  private final int[] sources;

  private final int regions;

  public VarianceBudget(RunSpec spec) {
    budget = Budget.terms(spec);
    sources = IntStream.range(0, budget.size()).filter(t -> feeds(budget.get(t))).toArray();
    regions = spec.regions().size();
  }

  private static boolean feeds(Term term) {
    return !term.isContent() && (term.isOf(Subject.MSE) || term.isOf(Subject.TOTAL));
  }

  /** The variance, and then the covariances in the order of the budget's terms. */
  public List<Term> terms() {
    return Stream.concat(
            Stream.of(new Term(VARIANCE, "spatial variance of column MSE", "J2 m-4")),
            Arrays.stream(sources)
                .mapToObj(t -> budget.get(t).name())
                .map(
                    name ->
                        new Term(
                            COVARIANCE + name,
                            "spatial covariance of column MSE and " + name,
                            "J2 m-4 s-1")))
        .toList();
  }

  /** One tile's sums in one step, as pairs that add value by value to those of other tiles. */
  public double[] sums(Regions weights, Map<String, double[]> values, double[] valid) {
    double[] column = get(values, COLUMN_MSE);
    double[] mse = new double[column.length];
    boolean whole = true;
    for (int i = 0; i < mse.length; i++) {
      mse[i] = valid[i] == 0 ? 0 : (column[i] - TYPICAL_JOULES) / UNIT_JOULES;
      whole &= valid[i] != 0;
    }
    Optional<double[]> lost = ValidColumns.withoutGradients(values, valid);
    List<double[]> terms = new ArrayList<>();
    for (int t : sources) {
      double[] term = values.get(budget.get(t).name());
      // An absent term's mean is NaN, and so then is its covariance.
      terms.add(
          term == null
              ? new double[mse.length]
              : whole && lost.isEmpty()
                  ? term
                  : Arrays.stream(term).map(x -> Double.isNaN(x) ? 0 : x).toArray());
    }

    List<ExactSum> sums = new ArrayList<>();
    for (int r = 0; r < regions; r++) {
      addRegion(weights.weights(r), mse, valid, lost, terms, sums);
    }
    return ExactSum.pairs(sums);
  }

  private static void addRegion(
      double[] weight,
      double[] mse,
      double[] valid,
      Optional<double[]> lost,
      List<double[]> terms,
      List<ExactSum> sums) {
    double[] weighted = new double[mse.length];
    double[] rounding = new double[mse.length];
    double[] squareRounding = new double[mse.length];
    boolean present = false;
    for (int i = 0; i < mse.length; i++) {
      weighted[i] = weight[i] * mse[i];
      rounding[i] = Math.fma(weight[i], mse[i], -weighted[i]);
      squareRounding[i] =
          Math.fma(weighted[i], mse[i], -(weighted[i] * mse[i])) + rounding[i] * mse[i];
      present |= weight[i] != 0;
    }
    sums.add(ExactSum.of(weight, valid, AREA_SCALE));
    sums.add(ExactSum.of(weighted, valid, MSE_SCALE).plus(ExactSum.of(rounding, valid, MSE_SCALE)));
    sums.add(lost.map(flags -> ExactSum.of(weight, flags, AREA_SCALE)).orElse(ExactSum.ZERO));
    sums.add(lost.map(flags -> ExactSum.of(weighted, flags, MSE_SCALE)).orElse(ExactSum.ZERO));
    sums.add(ExactSum.of(weighted, mse, 1).plus(ExactSum.of(squareRounding, valid, 1)));
    for (double[] term : terms) {
      sums.add(present ? ExactSum.of(weighted, term, PRODUCT_SCALE) : ExactSum.ZERO);
    }
  }

  /** Whether these are as many values as {@link #sums} gives. */
  public boolean fits(double[] sums) {
    return sums.length == 2 * regions * (PRODUCTS + sources.length);
  }

  /**
   * The {@link #terms}, from the sums of all tiles; NaN where a region has no valid column.
   *
   * @param means the step's area means, which like the result are at {@code term * regions +
   *     region}
   */
  public double[] values(double[] sums, List<Double> means) {
    double[] values = new double[(1 + sources.length) * regions];
    for (int r = 0; r < regions; r++) {
      int first = r * (PRODUCTS + sources.length);
      IntToDoubleFunction sum = place -> ExactSum.at(sums, first + place).value();
      values[r] =
          variance(
              ExactSum.at(sums, first + AREA),
              ExactSum.at(sums, first + MSE),
              ExactSum.at(sums, first + SQUARES));
      for (int n = 0; n < sources.length; n++) {
        double lost = budget.get(sources[n]).needsGradient() ? 1 : 0;
        double area = (sum.applyAsDouble(AREA) - lost * sum.applyAsDouble(LOST_AREA)) / AREA_SCALE;
        double mse = (sum.applyAsDouble(MSE) - lost * sum.applyAsDouble(LOST_MSE)) / MSE_SCALE;
        double product = sum.applyAsDouble(PRODUCTS + n) / PRODUCT_SCALE;
        values[(1 + n) * regions + r] =
            (product - mse * means.get(sources[n] * regions + r)) / area * UNIT_JOULES;
      }
    }
    return values;
  }

  private static double variance(ExactSum area, ExactSum mse, ExactSum squares) {
    if (area.value() == 0 || !Double.isFinite(area.value() + mse.value() + squares.value())) {
      return Double.NaN;
    }
    // The scale of the area is the square of that of MSE, so both products have the same.
    double spread = exact(squares).multiply(exact(area)).subtract(exact(mse).pow(2)).doubleValue();
    return Math.max(0, spread)
        / area.value()
        / area.value()
        * AREA_SCALE
        * UNIT_JOULES
        * UNIT_JOULES;
  }

  private static BigDecimal exact(ExactSum sum) {
    return new BigDecimal(sum.coarse()).add(new BigDecimal(sum.fine()));
  }
}
