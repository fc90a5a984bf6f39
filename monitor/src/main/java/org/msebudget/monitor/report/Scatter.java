package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.archive.results.WorstLeak;
import org.msebudget.avro.LeakPlot;
import org.msebudget.schemas.Statuses;

/** The points of a leak against its fitted causes, in W m-2 and single precision. */
public final class Scatter {
  private static final int MOST_POINTS = 2000;

  private Scatter() {}

  public static boolean exists(RunResults run, WorstLeak worst) {
    return worst.check().getCandidate() != null || fit(run, worst).isPresent();
  }

  private static Optional<LeakPlot> fit(RunResults run, WorstLeak worst) {
    return Statuses.plot(run.findings(), worst.law().label(), worst.check())
        .filter(plot -> !plot.getLeak().isEmpty());
  }

  /**
   * For a check whose plot {@link #exists}. A release left only its closest candidate, unfitted.
   */
  public static ObjectNode of(RunResults run, WorstLeak worst) {
    return fit(run, worst)
        .map(
            plot ->
                of(doubles(plot.getLeak()), doubles(plot.getFitted()))
                    .put("explained", plot.getExplained()))
        .orElseGet(
            () -> {
              GridFields evidence = run.readEvidence(worst);
              return of(evidence.field("leak"), evidence.field(worst.check().getCandidate()))
                  .putNull("explained");
            })
        .put("label", worst.check().getCandidateLabel());
  }

  private static double[] doubles(List<Float> values) {
    return values.stream().mapToDouble(Float::doubleValue).toArray();
  }

  /** A large grid gives its largest leaks, which may be rare, and an even sample of the rest. */
  static ObjectNode of(double[] leak, double[] candidate) {
    List<Integer> bySize =
        IntStream.range(0, leak.length)
            .filter(n -> Float.isFinite((float) leak[n]) && Float.isFinite((float) candidate[n]))
            .boxed()
            .sorted(Comparator.comparingDouble(n -> -Math.abs(leak[n])))
            .toList();
    int largest = Math.min(bySize.size(), MOST_POINTS / 10);
    int rest = Math.min(bySize.size(), MOST_POINTS) - largest;
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("columns", bySize.size());
    ArrayNode leaks = root.putArray("leak");
    ArrayNode candidates = root.putArray("candidate");
    IntStream.concat(
            IntStream.range(0, largest),
            IntStream.range(0, rest)
                .map(n -> largest + (int) ((long) n * (bySize.size() - largest) / rest)))
        .map(bySize::get)
        .forEach(
            n -> {
              leaks.add((float) leak[n]);
              candidates.add((float) candidate[n]);
            });
    return root;
  }
}
