package org.msebudget.app.topology.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.msebudget.app.topology.shared.AreaSums;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageTask;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckSums;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnLaw;
import org.msebudget.core.terms.CoreLaw;
import org.msebudget.schemas.Statuses;

/**
 * One run: its settings, its state to change, and its part of the store.
 *
 * @param areaSums knows the run's terms, regions and checks
 */
record RunContext(
    RunSpec spec,
    AreaSums areaSums,
    KeptSample sample,
    RunState state,
    PrefixedStore store,
    StageTask output) {
  /** Makes room in a new state, or one from an earlier release, for the run's terms and checks. */
  RunContext {
    RunStatus status = state.getStatus();
    boolean begun = status.getStepsDone() > 0;
    List<Check> checks = areaSums.checks();
    if (status.getChecks().size() < checks.size()) {
      state.setLawsJudgedLate(begun || status.getStepsWaiting() > 0);
    }
    status.setChecks(
        extended(
            status.getChecks(), checks.size(), c -> Statuses.unverified(checks.get(c).scheme())));
    state.setCheckSums(
        extended(
            state.getCheckSums(), checks.size(), c -> new CheckSums(0L, 0.0, 0.0, 0.0, false)));
    state.setMeanSums(
        extended(state.getMeanSums(), areaSums.meanCount(), n -> begun ? Double.NaN : 0));
    state.setMeanCounts(extended(state.getMeanCounts(), areaSums.meanCount(), n -> 0L));
  }

  private static <T> List<T> extended(List<T> list, int size, IntFunction<T> make) {
    List<T> longer = new ArrayList<>(list);
    IntStream.range(list.size(), size).mapToObj(make).forEach(longer::add);
    return longer;
  }

  /** A term's global mean over the steps done; NaN if it has none. */
  double meanOverRun(String term) {
    return meanAt(areaSums.globalMean(term));
  }

  /** A check's mean over the judged columns and those steps, W m-2. */
  double meanOverRun(Check check) {
    return meanAt(areaSums.judgedMean(check)) * check.watts();
  }

  private double meanAt(int n) {
    return n < 0 ? Double.NaN : state.getMeanSums().get(n) / state.getMeanCounts().get(n);
  }

  RunStatus status() {
    return state.getStatus();
  }

  /** Whether the core's energy is judged with kinetic energy in it, and without pressure work. */
  boolean judgesTotalEnergy() {
    return CoreLaw.judgesTotalEnergy(spec, state.getTroubles().containsKey(Closure.CUT_LAYERS));
  }

  /** What the core has added of a law, W m-2; NaN unless that is known in every column and step. */
  double addedByCore(ColumnLaw law) {
    boolean total = judgesTotalEnergy();
    boolean lostGradients =
        law.law() == Law.ENERGY
            && !total
            && state.getTroubles().containsKey(Closure.WITHOUT_GRADIENTS);
    return status().getStepsInvalid() > 0 || lostGradients
        ? Double.NaN
        : CoreLaw.added(spec, law, total, this::meanOverRun);
  }

  Alerts alerts() {
    return new Alerts(this);
  }

  /** The state of a run that has just been opened. */
  static RunState fresh(RunSpec spec, long fingerprint) {
    RunStatus status = new RunStatus();
    status.setRun(spec.id());
    status.setFingerprint(fingerprint);
    status.setClosure("");
    status.setNotes(List.of());
    status.setTolerance(spec.tolerance());
    status.setChecks(List.of());
    status.setLaws(List.of());
    status.setCauses(List.of());
    status.setMeans(new AreaMeans(List.of(), List.of(), List.of()));
    status.setLastStep(-1);
    status.setTime("");
    status.setMissing(new ArrayList<>());
    status.setRefusedAttempts(new ArrayList<>());
    RunState state = new RunState();
    state.setStatus(status);
    state.setMeanSums(List.of());
    state.setMeanCounts(List.of());
    state.setCheckSums(List.of());
    state.setCausesAlerted(List.of());
    state.setSuspicions(List.of());
    state.setTroubles(new HashMap<>());
    return state;
  }
}
