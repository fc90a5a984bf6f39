package org.msebudget.app.topology.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import org.msebudget.app.topology.shared.AreaSums;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.run.RunSpec;

/**
 * One run, while a record is processed: its settings, its state to change, and its part of the
 * store.
 *
 * @param areaSums knows the run's terms, regions and checks
 */
record RunContext(
    RunSpec spec, AreaSums areaSums, RunState state, PrefixedStore store, StageOutput output) {
  RunStatus status() {
    return state.getStatus();
  }

  Alerts alerts() {
    return new Alerts(this);
  }

  /** The state of a run that has just been opened. */
  static RunState fresh(RunSpec spec, AreaSums areaSums, long fingerprint) {
    RunStatus status = new RunStatus();
    status.setRun(spec.id());
    status.setFingerprint(fingerprint);
    status.setClosure("");
    status.setNotes(List.of());
    status.setTolerance(spec.tolerance());
    status.setChecks(
        areaSums.checks().stream()
            .map(c -> new CheckStatus(c.scheme(), null, null, null, 0L))
            .toList());
    status.setMeans(new AreaMeans(List.of(), List.of(), List.of()));
    status.setLastStep(-1);
    status.setTime("");
    status.setMissing(new ArrayList<>());
    status.setRefusedAttempts(new ArrayList<>());
    RunState state = new RunState();
    state.setStatus(status);
    state.setMeanSums(new ArrayList<>(Collections.nCopies(areaSums.meanCount(), 0.0)));
    state.setMeanCounts(new ArrayList<>(Collections.nCopies(areaSums.meanCount(), 0L)));
    state.setTroubles(new HashMap<>());
    return state;
  }
}
