package org.msebudget.app.topology.run;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.schemas.Statuses;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/**
 * Publishes a run's status. It is closed only if every check has passed on every column and step.
 */
record Verdict(RunContext run) {
  void publish() {
    RunState state = run.state();
    RunStatus status = Wire.decode(Wire.encode(run.status()), RunStatus.class);
    if (status.getEnded()) {
      // Not kept in the state, since a later job may yet send these.
      TileJoin.addMissing(status, state.getStepsTaken());
    }
    status.setTime(run.spec().timeline().format(status.getLastStep() + 1));
    status.setMeans(
        run.areaSums()
            .named(
                IntStream.range(0, state.getMeanSums().size())
                    .mapToObj(n -> state.getMeanSums().get(n) / state.getMeanCounts().get(n))
                    .toList()));

    List<String> notes = unverified(status);
    boolean leaking = status.getChecks().stream().anyMatch(check -> Statuses.leaks(status, check));
    boolean unverified = !notes.isEmpty() || state.getTroubles().containsKey(Patches.OVERLAP);
    status.setClosure(
        leaking ? Statuses.LEAKING : unverified ? Statuses.UNVERIFIED : Statuses.CLOSED);
    new TreeMap<>(state.getTroubles())
        .forEach(
            (trouble, note) -> {
              if (!trouble.equals(Watchdog.HOLE)) {
                notes.add(note);
              }
            });
    if (run.spec().toleranceWidened()) {
      notes.add(
          "the tolerance is widened to "
              + Text.number(status.getTolerance())
              + " W m-2, the rounding noise of 32-bit or packed input");
    }
    status.setNotes(notes);
    run.output().send(Topic.STATUS, status.getRun(), status);
    state.setUnpublished(false);
  }

  private List<String> unverified(RunStatus status) {
    RunSpec spec = run.spec();
    List<String> reasons = new ArrayList<>();
    for (Scheme scheme : spec.schemes().all()) {
      List<Flux> lacking = spec.lacking(scheme);
      if (!lacking.isEmpty()) {
        String fluxes = lacking.stream().map(Flux::label).collect(Collectors.joining(" or "));
        reasons.add(scheme.name() + " is unverified: the run does not report " + fluxes);
      }
    }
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
