package org.msebudget.cli.bench;

import static org.msebudget.core.Lookup.get;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.msebudget.archive.results.Results;
import org.msebudget.archive.results.RunResults;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.pipeline.Pace;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Statuses;
import org.msebudget.shim.Shim;

/**
 * Times whole days of the workload, from its arrays until their last daily statistic has been read.
 */
public final class Bench {
  private static final String RUN = "bench";
  private static final double AGREEMENT = 1e-6;
  private static final int LEAST_DAYS = 2;

  /** Without a number of days, the phases end with the first day after these times. */
  private static final Duration WARM_UP = Duration.ofSeconds(16);

  private static final Duration MEASURE = Duration.ofSeconds(10);

  private final BenchHost host;
  private final Pipeline pipeline;
  private final Progress progress;
  private final boolean paced;
  private long blockedNanos;
  private long steps;
  private double error;

  /** With {@code paced}, each step waits for its budget, as a slow model's would in effect. */
  public Bench(BenchHost host, Pipeline pipeline, Progress progress, boolean paced) {
    this.host = host;
    this.pipeline = pipeline;
    this.progress = progress;
    this.paced = paced;
  }

  /** Measures this many days, or with 0 as many as fit, and throws if any result is wrong. */
  public ObjectNode measure(int days) {
    ObjectNode report = JsonNodeFactory.instance.objectNode();
    try (Shim shim = Pipeline.shim(pipeline.cluster()).connect();
        host;
        Results reader = new Results(pipeline.cluster());
        Pace pace = new Pace(pipeline, progress)) {
      long opening = System.nanoTime();
      host.open(shim, RUN);
      report.put("open_seconds", (double) (System.nanoTime() - opening) / 1e9);
      phase("warming up", reader, pace, 1, WARM_UP.dividedBy(2));
      long heapBefore = Gauges.liveHeap();
      // That collection has shrunk the heap, which is not to grow again while steps are timed.
      if (!paced) {
        phase("warming up", reader, pace, 1, WARM_UP.dividedBy(2));
      }
      Map<String, Long> before = Gauges.kafkaBytes();
      long first = steps;
      blockedNanos = 0;
      double processorBefore = Gauges.processorSeconds();
      long start = System.nanoTime();
      phase(
          "measuring",
          reader,
          pace,
          days > 0 ? days : LEAST_DAYS,
          days > 0 ? Duration.ZERO : MEASURE);
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      long count = steps - first;

      report.put("steps", count);
      report.put("seconds_per_step", seconds / (double) count);
      report.put(
          "processor_seconds_per_step",
          (Gauges.processorSeconds() - processorBefore) / (double) count);
      report.put("host_blocked_seconds_per_step", (double) blockedNanos / 1e9 / (double) count);
      Map<String, Long> after = Gauges.kafkaBytes();
      ObjectNode bytes = report.putObject("kafka_bytes_per_step");
      long total = 0;
      for (String kind : List.of("input", "internal", "output")) {
        long each = (get(after, kind) - get(before, kind)) / count;
        bytes.put(kind, each);
        total += each;
      }
      bytes.put("total", total);
      report.put("live_heap_bytes_before", heapBefore);
      report.put("live_heap_bytes_after", Gauges.liveHeap());
      report.put("max_heap_bytes", Runtime.getRuntime().maxMemory());
      report.put("peak_memory_bytes", Gauges.peakMemory());
    }
    report.put("largest_error", error);

    return report;
  }

  private void phase(String name, Results reader, Pace pace, int leastDays, Duration least) {
    long start = System.nanoTime();
    double[] dawn = {};
    for (int day = 0; day < leastDays || System.nanoTime() - start < least.toNanos(); day++) {
      for (int n = 0; n < Workload.STEPS_PER_DAY; n++) {
        step();
        dawn = n == 0 ? host.energy(0) : dawn;
        pace.keep(() -> name + ": step " + steps);
        if (paced) {
          awaitSteps(reader);
        }
      }
    }
    awaitSteps(reader);
    check(reader.run(RUN), dawn, host.energy(Workload.SCHEMES));
  }

  private void step() {
    host.advance();
    long start = System.nanoTime();
    host.handOver(steps);
    blockedNanos += System.nanoTime() - start;
    steps++;
  }

  private void awaitSteps(Results reader) {
    while (reader.statuses().find(RUN).map(RunStatus::getLastStep).orElse(-1L) < steps - 1) {
      pipeline.service().requireAlive();
      progress.show(() -> "waiting for step " + steps);
      reader.statuses().poll(Duration.ofMillis(10));
    }
  }

  /** Every step must have closed, and the last day's tendency must be its change of energy. */
  private void check(RunResults results, double[] dawn, double[] dusk) {
    RunStatus status = results.status();
    error = Math.abs(Statuses.worst(status).orElseThrow().getWorst().getValue());
    Window lastDay = results.spec().timeline().windowOfStep(Period.DAY, steps - 1);
    results.readWindows(
        List.of(lastDay),
        (window, frame) -> {
          double[] tendency = frame.field("mse_tendency");
          for (int i = 0; i < tendency.length; i++) {
            error = Math.max(error, Math.abs(tendency[i] - (dusk[i] - dawn[i]) / 86_400));
          }
        });
    if (!(error < AGREEMENT)
        || status.getStepsDone() != steps
        || !status.getClosure().equals(Statuses.CLOSED)) {
      throw new IllegalStateException(
          "the benchmark's results are wrong: "
              + status.getStepsDone()
              + " of "
              + steps
              + " steps, "
              + status.getClosure()
              + ", off by "
              + error
              + " W m-2");
    }
  }
}
