package org.msebudget.app.topology.run;

import java.util.List;
import org.msebudget.app.topology.shared.Extremes;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.Seam;
import org.msebudget.avro.StepShare;
import org.msebudget.core.Text;
import org.msebudget.core.run.Scheme;
import org.msebudget.schemas.AlertKind;

/** Judges each step's leaks, NaNs and halos, and raises one alert for each spell of trouble. */
final class Closure {
  private final RunContext run;
  private final List<CheckStatus> checks;
  private final double tolerance;

  /**
   * A spell ends after a clean model day, since schemes such as radiation act only now and then.
   */
  private final long quietSteps;

  Closure(RunContext run) {
    this.run = run;
    checks = run.status().getChecks();
    tolerance = run.status().getTolerance();
    quietSteps = (long) Math.ceil(86_400 / run.spec().timeline().stepSeconds());
  }

  /** Takes a single tile's extremes, so that a leak shows even in a step that is never whole. */
  void noteWorst(StepShare share) {
    for (int c = 0; c < share.getLargest().size(); c++) {
      checks.get(c).setWorst(Extremes.worse(checks.get(c).getWorst(), share.getLargest().get(c)));
    }
  }

  /** Takes a step that no more tiles will be added to. */
  void judge(StepShare total) {
    for (int c = 0; c < total.getLargest().size(); c++) {
      CheckStatus check = checks.get(c);
      Extreme largest = total.getLargest().get(c);
      if (Math.abs(largest.getValue()) > tolerance) {
        check.setLeakingSteps(check.getLeakingSteps() + 1);
        leak(check, largest);
      } else if (check.getLeakingSince() != null
          && total.getStep() - check.getLastLeak() >= quietSteps) {
        check.setLeakingSince(null);
        String what =
            subject(check)
                + " has not leaked since step "
                + check.getLastLeak()
                + "; it is now at most ";
        run.alerts()
            .raise(AlertKind.LEAK_STOPPED, what + watts(largest), check.getScheme(), largest);
      }
    }
    Extreme invalid = total.getFirstInvalid();
    if (invalid != null) {
      Long last = run.state().getLastInvalid();
      if (last == null || total.getStep() - last > quietSteps) {
        String what = total.getInvalidColumns() + " columns are NaN or impossible, the first";
        run.alerts().raise(AlertKind.NOT_FINITE, what, null, invalid);
      }
      run.state().setLastInvalid(total.getStep());
      run.status().setStepsInvalid(run.status().getStepsInvalid() + 1);
    }
  }

  /** Alerts on leaks in steps that are still waiting, when there is no point in waiting on. */
  void judgeWaiting() {
    for (CheckStatus check : checks) {
      Extreme worst = check.getWorst();
      if (worst != null && Math.abs(worst.getValue()) > tolerance && check.getLastLeak() == null) {
        leak(check, worst);
      }
    }
  }

  private void leak(CheckStatus check, Extreme at) {
    if (check.getLeakingSince() == null) {
      check.setLeakingSince(at.getStep());
      run.alerts()
          .raise(
              AlertKind.LEAK_STARTED,
              subject(check) + " leaks " + watts(at),
              check.getScheme(),
              at);
    }
    check.setLastLeak(at.getStep());
  }

  /** Takes a whole step, in which the checks of fresh halos have cancelled. */
  void checkHalos(StepShare total) {
    for (Seam seam : total.getSeams()) {
      if (seam.getBalance() != 0) {
        String what =
            "a halo is stale: at boundary "
                + seam.getBoundary()
                + " the patches on either side of the start of "
                + (seam.getZonal() ? "row " : "column ")
                + seam.getIndex()
                + " (counted from 0) disagree, which spoils advection and pressure work beside it";
        run.alerts().raiseOnce("halo", AlertKind.STALE_HALO, what, total.getStep());
        return;
      }
    }
  }

  private static String subject(CheckStatus check) {
    return check.getScheme().equals(Scheme.GAP) ? "the gap between steps" : check.getScheme();
  }

  private static String watts(Extreme at) {
    return Text.number(at.getValue()) + " W m-2";
  }
}
