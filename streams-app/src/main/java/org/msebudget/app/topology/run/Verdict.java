package org.msebudget.app.topology.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.run.Law;
import org.msebudget.schemas.Statuses;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/**
 * Publishes a run's status. A law is closed only if every check has passed on every column and
 * step.
 */
record Verdict(RunContext run) {
  void publish() {
    RunState state = run.state();
    if (run.status().getEnded() && !run.sample().diagnosed) {
      new Causes(run).diagnose();
    }
    RunStatus status = Wire.decode(Wire.encode(run.status()), RunStatus.class);
    if (status.getEnded()) {
      // Not kept in the state, since a later job may yet send these.
      TileJoin.addMissing(status, state.getStepsTaken());
    }
    if (state.getExpired() != null) {
      TileJoin.takeBack(status, state.getExpired());
    }
    status.setTime(run.spec().timeline().format(status.getLastStep() + 1));
    status.setMeans(
        run.areaSums()
            .named(
                IntStream.range(0, state.getMeanSums().size())
                    .mapToObj(n -> state.getMeanSums().get(n) / state.getMeanCounts().get(n))
                    .toList()));

    List<String> unseen = unseen(status);
    boolean whole = unseen.isEmpty() && !state.getTroubles().containsKey(Patches.OVERLAP);
    LawVerdicts verdicts = new LawVerdicts(run, status, whole);
    List<LawStatus> laws = new ArrayList<>();
    Law.OF_COLUMNS.forEach(law -> laws.add(verdicts.inColumns(law)));
    laws.add(verdicts.core());
    status.setLaws(laws);
    LawStatus energy = Statuses.law(status, Law.ENERGY);
    status.setClosure(energy.getStatus());
    status.setTolerance(energy.getTolerance());
    status.setChecks(verdicts.judged(Law.ENERGY));

    List<String> notes = new ArrayList<>(energy.getNotes());
    notes.addAll(unseen);
    new TreeMap<>(state.getTroubles())
        .forEach(
            (trouble, note) -> {
              if (!trouble.equals(Watchdog.HOLE)) {
                notes.add(note);
              }
            });
    Long half = state.getHalfStep();
    if (half != null && half >= state.getStepsTaken()) {
      notes.add(
          "a job ended within step "
              + half
              + ", which is left out; it is missing only if a later job skips it");
    }
    notes.addAll(state.getSuspicions());
    status.setNotes(notes);
    run.output()
        .send(
            Topic.STATUS,
            status.getRun(),
            status,
            Map.of(Statuses.FINDINGS, run.sample().findings()));
    state.setUnpublished(false);
  }

  /** The columns and steps that no check has seen, in words. */
  private List<String> unseen(RunStatus status) {
    List<String> reasons = new ArrayList<>();
    if (status.getStepsDone() == 0) {
      reasons.add("no step is complete");
    }
    String hole = run.state().getHole();
    if (hole != null
        && (status.getEnded() || run.state().getTroubles().containsKey(Watchdog.HOLE))) {
      reasons.add(hole);
    }
    if (status.getStepsMissing() > 0) {
      reasons.add("missing steps (" + status.getStepsMissing() + "): " + Statuses.missing(status));
    }
    if (status.getStepsInvalid() > 0) {
      reasons.add(
          "steps with NaN columns, which are left out of the means: "
              + status.getStepsInvalid()
              + ", the last being step "
              + run.state().getLastInvalid());
    }
    return reasons;
  }
}
