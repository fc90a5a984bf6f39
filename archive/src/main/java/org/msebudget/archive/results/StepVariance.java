package org.msebudget.archive.results;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.analysis.VarianceBudget;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Term;
import org.msebudget.schemas.Packed;

/** Reads the budget of MSE variance from the summaries of a run's steps. */
public final class StepVariance {
  private final List<Term> terms;
  private final List<String> allNames;
  private final int regions;

  public StepVariance(RunSpec spec) {
    terms = new VarianceBudget(spec).terms();
    allNames = Stream.concat(Budget.terms(spec).stream(), terms.stream()).map(Term::name).toList();
    regions = spec.regions().size();
  }

  public List<Term> terms() {
    return terms;
  }

  /** At {@code term * regions + region}. A step that an earlier release counted has fewer. */
  public static double[] values(StepSummary step) {
    return step.getVariance() == null ? new double[0] : Packed.values(step.getVariance());
  }

  /** Puts a step's variance and covariances after its area means, as if they were terms. */
  public StepSummary amongMeans(StepSummary step) {
    double[] variance = values(step);
    if (variance.length > 0) {
      AreaMeans means = step.getMeans();
      int before = (allNames.size() - terms.size()) * regions;
      DoubleStream known = means.getValues().stream().mapToDouble(Double::doubleValue);
      DoubleStream padded = DoubleStream.concat(known, DoubleStream.generate(() -> Double.NaN));
      List<Double> all =
          DoubleStream.concat(padded.limit(before), Arrays.stream(variance)).boxed().toList();
      step.setMeans(
          new AreaMeans(means.getRegions(), allNames.subList(0, all.size() / regions), all));
    }
    return step;
  }
}
