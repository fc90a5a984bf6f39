package org.msebudget.app.topology.run;

import java.time.Duration;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.schemas.AlertKind;

/** Notices by the wall clock what does not happen. It raises alerts, and changes no result. */
record Watchdog(RunContext run) {
  static final String HOLE = "hole";
  static final String STALL = "stall";

  /** The patches of a run open within moments of each other. */
  private static final Duration HOLE_AFTER = Duration.ofSeconds(15);

  /** A slow model has stalled only after this many of its usual steps. */
  private static final int STEPS_OF_SILENCE = 10;

  void stepDone(long step) {
    RunStatus status = run.status();
    RunState state = run.state();
    long now = run.output().now();
    if (status.getStalled()) {
      run.alerts().raise(AlertKind.RESUMED, "steps are coming again", step);
    } else {
      state.setMillisPerStep(
          0.9 * state.getMillisPerStep() + 0.1 * (double) (now - status.getUpdatedAt()));
    }
    calm();
    status.setUpdatedAt(now);
  }

  void calm() {
    run.status().setStalled(false);
    run.state().getTroubles().remove(STALL);
  }

  /** Whether there is anything left to notice, until the run's next record. */
  boolean watching() {
    RunState state = run.state();
    return state.getHole() != null
        ? !state.getTroubles().containsKey(HOLE)
        : !run.status().getEnded() && !run.status().getStalled();
  }

  /**
   * Looks at the clock, and returns whether that changed the status.
   *
   * @param watchingSince silence before then was this instance's, and not the run's
   */
  boolean look(Duration stallAfter, long watchingSince) {
    long silence = run.output().now() - Math.max(run.status().getUpdatedAt(), watchingSince);
    String hole = run.state().getHole();
    double patience =
        hole != null
            ? (double) Math.min(HOLE_AFTER.toMillis(), stallAfter.toMillis())
            : Math.max(
                (double) stallAfter.toMillis(), STEPS_OF_SILENCE * run.state().getMillisPerStep());
    if (!watching() || (double) silence < patience) {
      return false;
    }
    if (hole != null) {
      run.alerts().raiseOnce(HOLE, AlertKind.HOLE, hole, -1);
    } else {
      run.status().setStalled(true);
      String what =
          "stalled: nothing has been completed for "
              + silence / 1000
              + " s"
              + new Patches(run).laggards().map(words -> " (" + words + ")").orElse("");
      run.alerts().raiseOnce(STALL, AlertKind.STALLED, what, run.status().getLastStep() + 1);
    }
    new Closure(run).judgeWaiting();
    return true;
  }
}
