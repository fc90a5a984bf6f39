package org.msebudget.app.topology.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.avro.CauseClaim;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Findings;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.LeakPlot;
import org.msebudget.avro.StepShare;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.causes.Diagnosis;
import org.msebudget.core.causes.Plot;
import org.msebudget.core.causes.Sample;
import org.msebudget.core.causes.Totals;
import org.msebudget.core.terms.Check;
import org.msebudget.schemas.Packed;

/** Adds to a run's sample, and puts the causes and suspicions that it shows in the run's status. */
record Causes(RunContext run) {
  /** The key under which format version 2 kept sums in place of a sample. */
  private static final String RELEASED_EVIDENCE = "evidence";

  /**
   * A leak is diagnosed whenever it or the run has lasted twice as long, and at least this often.
   */
  private static final int LATER_EVERY = 1024;

  private static final int MOST_PLOTS = 12;

  /** Takes a whole step, before its leaks are judged. */
  void add(StepShare total) {
    run.sample().add(Packed.unpack(total.getClues()));
    List<Check> checks = run.areaSums().checks();
    boolean doubled =
        IntStream.range(0, total.getLargest().size())
            .filter(c -> checks.get(c).exceeds(total.getLargest().get(c).getValue()))
            .anyMatch(
                c -> Long.bitCount(run.status().getChecks().get(c).getLeakingSteps() + 1) == 1);
    long steps = run.status().getStepsDone() + 1;
    if (doubled || Long.bitCount(steps) == 1 || steps % LATER_EVERY == 0) {
      diagnose();
    }
  }

  void diagnose() {
    Sample sample = run.sample().sample();
    if (sample.isEmpty()) {
      return;
    }
    List<Check> checks = run.areaSums().checks();
    Map<Check, Totals> leaking = new HashMap<>();
    for (int c = 0; c < checks.size(); c++) {
      CheckHistory history = new CheckHistory(run, c);
      if (history.leaks()) {
        leaking.put(checks.get(c), history.totals());
      }
    }
    Diagnosis diagnosis = new Diagnosis(sample, leaking, run.sample().changed());
    List<Plot> plots = diagnosis.plots();
    for (Plot plot : plots) {
      CheckStatus status = run.status().getChecks().get(checks.indexOf(plot.check()));
      status.setCandidate(plot.field().isEmpty() ? null : plot.field());
      status.setCandidateLabel(plot.words().isEmpty() ? null : plot.words());
    }
    run.status()
        .setCauses(
            Stream.concat(diagnosis.causes().stream().map(Causes::record), released(plots))
                .toList());
    run.state().setSuspicions(diagnosis.notes());
    run.sample()
        .setFindings(
            new Findings(
                diagnosis.causes().stream().map(Causes::claim).toList(),
                plots.stream().limit(MOST_PLOTS).map(Causes::record).toList()));
    run.store().remove(RELEASED_EVIDENCE);
  }

  /** The causes that a release found stand until the sample has seen their leaks. */
  private Stream<LeakCause> released(List<Plot> seen) {
    return run.status().getCauses().stream()
        .skip(run.sample().findings().getClaims().size())
        .filter(cause -> seen.stream().map(Plot::check).noneMatch(check -> isOf(cause, check)));
  }

  static boolean isOf(LeakCause cause, Check check) {
    return cause.getSchemes().contains(check.scheme())
        && cause.getLaw().equals(check.law().label());
  }

  private static CauseClaim claim(Cause cause) {
    return new CauseClaim(
        cause.closes(),
        cause.leftRms(),
        cause.leftWorst(),
        cause.where().isEmpty() ? null : cause.where());
  }

  private static LeakPlot record(Plot plot) {
    return new LeakPlot(
        plot.check().law().label(),
        plot.check().scheme(),
        plot.explained(),
        floats(plot.leak()),
        floats(plot.fitted()),
        floats(plot.layers()));
  }

  private static List<Float> floats(double[] values) {
    return Arrays.stream(values).mapToObj(x -> (float) x).toList();
  }

  private static LeakCause record(Cause cause) {
    return new LeakCause(
        cause.checks().get(0).law().label(),
        cause.kind(),
        cause.schemes(),
        cause.text(),
        cause.explained(),
        cause.value().isPresent() ? cause.value().getAsDouble() : null,
        cause.replay().orElse(null));
  }

  /** Those of the named causes that no alert has given yet, which now count as given. */
  static List<LeakCause> takeNews(RunContext run, Predicate<LeakCause> which) {
    List<String> alerted = new ArrayList<>(run.state().getCausesAlerted());
    List<LeakCause> news = new ArrayList<>();
    for (LeakCause cause : run.status().getCauses()) {
      String key = cause.getKind() + " " + cause.getSchemes().get(0);
      if (!cause.getKind().equals(Cause.UNKNOWN) && which.test(cause) && !alerted.contains(key)) {
        alerted.add(key);
        news.add(cause);
      }
    }
    run.state().setCausesAlerted(alerted);
    return news;
  }
}
