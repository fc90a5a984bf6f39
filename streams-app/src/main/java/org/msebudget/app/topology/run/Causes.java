package org.msebudget.app.topology.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.KeptFields;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.StepShare;
import org.msebudget.core.causes.Candidate;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.causes.Diagnosis;
import org.msebudget.core.causes.Evidence;
import org.msebudget.core.causes.Suspicions;
import org.msebudget.core.terms.Check;
import org.msebudget.schemas.Packed;

/** Keeps a run's evidence, and from it the causes and suspicions in its status. */
final class Causes {
  private static final String EVIDENCE = "evidence";

  /** A leak is diagnosed in each of its first steps, and after them only now and then. */
  private static final int FIRST_STEPS = 8;

  private static final int LATER_EVERY = 16;

  private final RunContext run;
  private final Evidence evidence;

  Causes(RunContext run) {
    this.run = run;
    evidence =
        new Evidence(
            run.cluePlan(),
            run.store()
                .find(EVIDENCE, KeptFields.class)
                .map(kept -> Packed.unpack(kept.getFields()))
                .orElse(Map.of()));
  }

  /** Takes a whole step. One that an earlier release counted has no clues. */
  void add(StepShare total) {
    if (total.getClues().isEmpty()) {
      return;
    }
    double[] largest = new double[run.areaSums().checks().size()];
    Arrays.setAll(
        largest, c -> c < total.getLargest().size() ? total.getLargest().get(c).getValue() : 0);
    evidence.add(total.getStep(), Packed.unpack(total.getClues()), largest);
    run.store().put(EVIDENCE, new KeptFields(Packed.pack(evidence.fields())));
    List<CheckStatus> checks = run.status().getChecks();
    boolean isNew =
        IntStream.range(0, largest.length)
            .anyMatch(
                c ->
                    run.areaSums().checks().get(c).exceeds(largest[c])
                        && checks.get(c).getLeakingSteps() < FIRST_STEPS);
    if (isNew || run.status().getStepsDone() < FIRST_STEPS || total.getStep() % LATER_EVERY == 0) {
      diagnose();
    }
  }

  void diagnose() {
    List<Check> checks = run.areaSums().checks();
    List<CheckStatus> statuses = run.status().getChecks();
    Map<Check, Double> leaking = new HashMap<>();
    for (int c = 0; c < checks.size(); c++) {
      if (new CheckHistory(run, c).leaks()) {
        leaking.put(checks.get(c), statuses.get(c).getWorst().getValue());
      }
    }
    Diagnosis diagnosis = new Diagnosis(evidence, leaking);
    run.status().setCauses(diagnosis.causes().stream().map(Causes::record).toList());
    for (int c = 0; c < checks.size(); c++) {
      Optional<Candidate> closest = diagnosis.closest(checks.get(c));
      statuses.get(c).setCandidate(closest.map(Candidate::name).orElse(null));
      statuses.get(c).setCandidateLabel(closest.map(Candidate::label).orElse(null));
    }
    run.state()
        .setSuspicions(
            Stream.concat(diagnosis.notes().stream(), Suspicions.of(evidence).stream()).toList());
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
