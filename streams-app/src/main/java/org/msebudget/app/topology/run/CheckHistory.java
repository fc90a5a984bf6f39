package org.msebudget.app.topology.run;

import java.util.stream.Collectors;
import org.msebudget.app.topology.shared.Extremes;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.CheckSums;
import org.msebudget.avro.Extreme;
import org.msebudget.core.Text;
import org.msebudget.core.causes.Totals;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Check;
import org.msebudget.schemas.AlertKind;
import org.msebudget.schemas.Statuses;
import org.msebudget.schemas.Wire;

/** One check over the run so far. It raises one alert for each spell of leaking. */
final class CheckHistory {
  private final RunContext run;
  private final Check check;
  private final CheckStatus status;
  private final CheckSums sums;

  /** Takes the check's place among the run's. */
  CheckHistory(RunContext run, int index) {
    this.run = run;
    check = run.areaSums().checks().get(index);
    status = run.status().getChecks().get(index);
    sums = run.state().getCheckSums().get(index);
  }

  void noteWorst(Extreme largest) {
    status.setWorst(Extremes.worse(status.getWorst(), largest));
  }

  /** Takes a step's largest value. A spell ends after {@code quietSteps} without a leak. */
  void judge(Extreme largest, long quietSteps) {
    if (exceeds(largest)) {
      status.setLeakingSteps(status.getLeakingSteps() + 1);
      leak(largest);
    } else if (status.getLeakingSince() != null
        && largest.getStep() - status.getLastLeak() >= quietSteps) {
      status.setLeakingSince(null);
      String what =
          subject()
              + " has not leaked"
              + leaked()
              + " since step "
              + status.getLastLeak()
              + "; it is now at most ";
      run.alerts()
          .raise(
              AlertKind.leakStopped(check.law()),
              what + watts(largest.getValue()),
              check.scheme(),
              largest);
    }
  }

  /** Alerts on a leak in a step that is still waiting. */
  void judgeWaiting() {
    Extreme worst = status.getWorst();
    if (worst != null && exceeds(worst) && status.getLastLeak() == null) {
      leak(worst);
    }
  }

  /** Takes a whole step's area mean and RMS. */
  void add(CheckSummary step, long number) {
    if (Double.isFinite(step.getMean()) && Double.isFinite(step.getRms())) {
      double square = step.getRms() * step.getRms();
      sums.setSteps(sums.getSteps() + 1);
      sums.setMeans(sums.getMeans() + step.getMean());
      sums.setSquares(sums.getSquares() + square);
      sums.setVariances(
          sums.getVariances() + Math.max(0, square - step.getMean() * step.getMean()));
    }
    if (meanLeaks() && status.getLastLeak() == null && !sums.getAlerted()) {
      sums.setAlerted(true);
      String what =
          subject()
              + " leaks "
              + watts(sums.getMeans() / (double) sums.getSteps())
              + ofLaw()
              + " in the area mean, which is more than rounding explains";
      run.alerts().raise(AlertKind.leakStarted(check.law()), what, check.scheme(), number);
    }
  }

  /** A copy of the status, with its mean, RMS and verdict. */
  CheckStatus judged() {
    CheckStatus judged = Wire.decode(Wire.encode(status), CheckStatus.class);
    judged.setTolerance(check.tolerance().limit());
    double mean = run.meanOverRun(check);
    judged.setMean(Double.isNaN(mean) ? null : mean);
    if (sums.getSteps() > 0 && !run.state().getLawsJudgedLate()) {
      judged.setRms(Math.sqrt(sums.getSquares() / (double) sums.getSteps()));
    }
    if (check.tolerance().widened()) {
      judged.setMeanTolerance(meanTolerance());
    }
    if (leaks()) {
      judged.setStatus(Statuses.LEAKING);
    } else {
      // A region with no column in it has no mean, and nothing was checked.
      boolean empty = Double.isNaN(mean) && !run.spec().judgedRegion().equals(RunSpec.GLOBAL);
      judged.setStatus(
          status.getWorst() == null || empty || check.tolerance().tooWide()
              ? Statuses.UNVERIFIED
              : Statuses.CLOSED);
    }
    return judged;
  }

  /** Whether it has leaked so far, in a column or in the mean. */
  boolean leaks() {
    return status.getWorst() != null && (exceeds(status.getWorst()) || meanLeaks());
  }

  /** Of a check that {@link #leaks}. */
  Totals totals() {
    double steps = (double) Math.max(1, sums.getSteps());
    return new Totals(
        sums.getSteps(),
        Math.abs(status.getWorst().getValue()),
        sums.getMeans() / steps,
        Math.sqrt(sums.getSquares() / steps),
        Math.sqrt(Math.max(0, sums.getSquares() - sums.getVariances()) / steps));
  }

  private boolean meanLeaks() {
    return check.tolerance().widened()
        && Math.abs(sums.getMeans()) > meanTolerance() * (double) sums.getSteps();
  }

  private double meanTolerance() {
    double spread = Math.sqrt(sums.getVariances() / (double) sums.getSteps());
    return check.tolerance().ofMean(run.spec().grid().whole().size(), sums.getSteps(), spread);
  }

  private boolean exceeds(Extreme at) {
    return check.exceeds(at.getValue());
  }

  private void leak(Extreme at) {
    if (status.getLeakingSince() == null) {
      status.setLeakingSince(at.getStep());
      String what = subject() + " leaks " + watts(at.getValue()) + ofLaw();
      String causes =
          Causes.takeNews(run, cause -> Causes.isOf(cause, check)).stream()
              .map(cause -> ". Cause: " + cause.getText())
              .collect(Collectors.joining());
      run.alerts().raise(AlertKind.leakStarted(check.law()), what, check.scheme(), at, causes);
    }
    // A leak in a step that was still waiting may have been seen before an earlier one.
    status.setLeakingSince(Math.min(status.getLeakingSince(), at.getStep()));
    status.setLastLeak(at.getStep());
  }

  private String subject() {
    return check.isGap() ? "the gap between steps" : check.scheme();
  }

  private String leaked() {
    return check.law() == Law.ENERGY ? "" : " " + check.law().label();
  }

  private String ofLaw() {
    return check.law() == Law.ENERGY ? "" : " of" + leaked() + " (times Lv)";
  }

  private static String watts(double value) {
    return Text.number(value) + " W m-2";
  }
}
