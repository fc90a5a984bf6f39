package org.msebudget.app.metrics;

import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Subject;
import org.msebudget.core.terms.Term;
import org.msebudget.schemas.Statuses;

/** The series of one run. None is for a column, so their number does not grow with the grid. */
final class RunSamples {
  private static final Duration AFTER_END = Duration.ofHours(1);
  private static final Duration AFTER_SILENCE = Duration.ofDays(1);
  private static final String WATTS = "_watts_per_square_meter";
  private static final List<String> VERDICTS =
      List.of(Statuses.CLOSED, Statuses.LEAKING, Statuses.UNVERIFIED);

  private static final double GRAMS = 1000;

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
    run.laws();
    run.causes();
    run.progress();
    latest.ifPresent(run::step);
    return run.samples;
  }

  private void closure() {
    for (String word : VERDICTS) {
      flag(
          "closure_status",
          "1 for the run's verdict so far",
          word.equals(status.getClosure()),
          "status",
          word);
    }
    add("tolerance" + WATTS, "The largest leak that counts as closed", status.getTolerance());
    for (CheckStatus check : status.getChecks()) {
      if (check.getWorst() != null) {
        String scheme = check.getScheme();
        flag("leaking", "1 from a leak until a clean model day", leaksNow(check), "scheme", scheme);
        add(
            "leak_worst" + WATTS,
            "The largest leak of any column and step so far",
            check.getWorst().getValue(),
            "scheme",
            scheme);
      }
    }
    if (spec.grid().closed()) {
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

  /** A leak that shows only in the mean over the run has no first step and no last. */
  private static boolean leaksNow(CheckStatus check) {
    return check.getLeakingSince() != null
        || (Statuses.LEAKING.equals(check.getStatus()) && check.getLastLeak() == null);
  }

  private void laws() {
    for (Law law : Law.values()) {
      LawStatus verdict = Statuses.law(status, law);
      for (String word : VERDICTS) {
        boolean is = word.equals(verdict.getStatus());
        flag("law_status", "1 for the verdict on a law", is, "law", law.label(), "status", word);
      }
      for (CheckStatus check : verdict.getChecks()) {
        if (law == Law.CORE && check.getMean() != null) {
          String[] of = {"law", check.getScheme()};
          add("core_added" + WATTS, "Global mean of the dynamics and fixers", check.getMean(), of);
          flag("core_far_off", "1 if that is ten times its limit", Statuses.farOff(check), of);
        } else if (check.getWorst() != null) {
          check(check, "law", law.label(), "scheme", check.getScheme());
        }
      }
    }
  }

  private void check(CheckStatus check, String... of) {
    flag("check_leaking", "1 from a leak until a clean model day", leaksNow(check), of);
    add("check_tolerance" + WATTS, "The limit in any column and step", check.getTolerance(), of);
    add("check_mean" + WATTS, "Mean of the leak over the area and the run", check.getMean(), of);
    add("check_rms" + WATTS, "RMS of the leak over the area and the run", check.getRms(), of);
    add("check_worst" + WATTS, "The largest leak so far", check.getWorst().getValue(), of);
  }

  private void causes() {
    for (LeakCause cause : status.getCauses()) {
      for (String scheme : cause.getSchemes()) {
        String[] of = {"law", cause.getLaw(), "scheme", scheme, "kind", cause.getKind()};
        add("cause_explained_ratio", "The share of a squared leak", cause.getExplained(), of);
        add("cause_value", "The constant or factor that closes the leak", cause.getValue(), of);
      }
    }
  }

  private void progress() {
    String state = status.getEnded() ? "ended" : status.getStalled() ? "stalled" : "running";
    for (String word : List.of("running", "stalled", "ended")) {
      flag("run_state", "1 for the run's state", word.equals(state), "state", word);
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
    for (Term term : Budget.terms(spec)) {
      double factor = term.units().startsWith("kg") ? GRAMS : 1;
      for (String region : spec.regions()) {
        double mean = factor * Statuses.mean(step.getMeans(), term.name(), region);
        add(
            metricOf(term),
            "Area mean in the latest step",
            mean,
            "term",
            term.name(),
            "region",
            region);
      }
    }
    Stream.concat(step.getChecks().stream(), step.getOtherChecks().stream())
        .filter(check -> check.getLargest() != null)
        .forEach(
            check ->
                add(
                    "check_largest" + WATTS,
                    "The largest leak of any column in the latest step",
                    check.getLargest().getValue(),
                    "law",
                    check.getLaw(),
                    "scheme",
                    check.getScheme()));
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

  private static String metricOf(Term term) {
    return switch (term.units()) {
      case Term.JOULES -> "content_joules_per_square_meter";
      case Term.KILOGRAMS -> "content_grams_per_square_meter";
      case Term.WATER ->
          (term.isOf(Subject.MASS) ? "mass" : "water") + "_term_grams_per_square_meter_per_second";
      default -> "term" + WATTS;
    };
  }

  private void count(String name, String help, long value) {
    add(name, help, (double) value);
  }

  private void add(String name, String help, @Nullable Double value, String... labels) {
    if (value != null) {
      samples.add(new MetricValue(name, help, Tags.of(labels).and("run", spec.id()), value));
    }
  }

  private void flag(String name, String help, boolean set, String... labels) {
    add(name, help, set ? 1.0 : 0.0, labels);
  }
}
