package org.msebudget.app.metrics;

import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Term;
import org.msebudget.schemas.Statuses;

/** The series of one run. None is for a column, so their number does not grow with the grid. */
final class RunSamples {
  private static final Duration AFTER_END = Duration.ofHours(1);
  private static final Duration AFTER_SILENCE = Duration.ofDays(1);
  private static final String WATTS = "_watts_per_square_meter";

  private final List<MetricValue> samples = new ArrayList<>();
  private final RunSpec spec;
  private final RunStatus status;

  private RunSamples(RunSpec spec, RunStatus status) {
    this.spec = spec;
    this.status = status;
  }

  static boolean expired(RunStatus status, long now) {
    return now - status.getUpdatedAt() > (status.getEnded() ? AFTER_END : AFTER_SILENCE).toMillis();
  }

  static List<MetricValue> of(RunSpec spec, RunStatus status, Optional<StepSummary> latest) {
    RunSamples run = new RunSamples(spec, status);
    run.closure();
    run.progress();
    latest.ifPresent(run::step);
    return run.samples;
  }

  private void closure() {
    for (String word : List.of(Statuses.CLOSED, Statuses.LEAKING, Statuses.UNVERIFIED)) {
      add(
          "closure_status",
          "1 for the run's verdict so far",
          word.equals(status.getClosure()) ? 1 : 0,
          "status",
          word);
    }
    add("tolerance" + WATTS, "The largest leak that counts as closed", status.getTolerance());
    for (CheckStatus check : status.getChecks()) {
      if (check.getWorst() != null) {
        String scheme = check.getScheme();
        add(
            "leaking",
            "1 from a leak until a clean model day",
            check.getLeakingSince() == null ? 0 : 1,
            "scheme",
            scheme);
        add(
            "leak_worst" + WATTS,
            "The largest leak of any column and step so far",
            check.getWorst().getValue(),
            "scheme",
            scheme);
      }
    }
    if (spec.grid().global()) {
      double mean = Statuses.mean(status.getMeans(), Term.FLUX_CONVERGENCE, RunSpec.GLOBAL);
      add(
          "global_flux_convergence" + WATTS,
          "Global mean of MSE flux convergence over the run",
          mean);
      add(
          "global_flux_convergence_threshold" + WATTS,
          "The limit on its magnitude",
          spec.thresholds().convergence());
    }
  }

  private void progress() {
    String state = status.getEnded() ? "ended" : status.getStalled() ? "stalled" : "running";
    for (String word : List.of("running", "stalled", "ended")) {
      add("run_state", "1 for the run's state", word.equals(state) ? 1 : 0, "state", word);
    }
    add(
        "model_time_seconds",
        "Model time since the run's start",
        (double) (status.getLastStep() + 1) * spec.timeline().stepSeconds());
    count("steps_done_total", "Steps done on the whole grid", status.getStepsDone());
    count("steps_invalid_total", "Steps with a NaN column", status.getStepsInvalid());
    count("steps_missing", "Steps that will not be done", status.getStepsMissing());
    count("waiting_joins", "Steps that wait for some of their tiles", status.getStepsWaiting());
    count(
        "records_rejected_total",
        "The run's records that were rejected",
        status.getRecordsRejected());
    count("records_repeated_total", "Records that came again", status.getRecordsRepeated());
    count(
        "records_conflicting_total",
        "Records that came again with other values",
        status.getRecordsConflicting());
  }

  private void step(StepSummary step) {
    for (Term term : Budget.terms(spec).stream().filter(t -> !t.isContent()).toList()) {
      for (String region : spec.regions()) {
        double mean = Statuses.mean(step.getMeans(), term.name(), region);
        // Prometheus's base unit of mass is the gram.
        String name =
            term.isWater() ? "water_term_grams_per_square_meter_per_second" : "term" + WATTS;
        add(
            name,
            "Area mean in the latest step",
            term.isWater() ? 1000 * mean : mean,
            "term",
            term.name(),
            "region",
            region);
      }
    }
    for (CheckSummary check : step.getChecks()) {
      if (check.getLargest() != null) {
        String scheme = check.getScheme();
        add(
            "leak_mean" + WATTS,
            "Area mean of the leak in the latest step",
            check.getMean(),
            "scheme",
            scheme);
        add(
            "leak_rms" + WATTS,
            "Area RMS of the leak in the latest step",
            check.getRms(),
            "scheme",
            scheme);
        add(
            "leak_largest" + WATTS,
            "The largest leak of any column in the latest step",
            check.getLargest().getValue(),
            "scheme",
            scheme);
      }
    }
  }

  private void count(String name, String help, long value) {
    add(name, help, (double) value);
  }

  private void add(String name, String help, double value, String... labels) {
    samples.add(new MetricValue(name, help, Tags.of(labels).and("run", spec.id()), value));
  }
}
