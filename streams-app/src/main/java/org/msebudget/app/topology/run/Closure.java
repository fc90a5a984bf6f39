package org.msebudget.app.topology.run;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.Seam;
import org.msebudget.avro.StepShare;
import org.msebudget.core.Text;
import org.msebudget.core.terms.ColumnLaw;
import org.msebudget.core.terms.CoreLaw;
import org.msebudget.core.terms.Laws;
import org.msebudget.schemas.AlertKind;
import org.msebudget.schemas.Places;

/** Judges each step's leaks, NaNs and halos, and raises one alert for each spell of trouble. */
final class Closure {
  static final String WITHOUT_GRADIENTS = "gradients";
  static final String CUT_LAYERS = "ground";

  private final RunContext run;
  private final List<CheckHistory> checks;

  /**
   * A spell ends after a clean model day, since schemes such as radiation act only now and then.
   */
  private final long quietSteps;

  Closure(RunContext run) {
    this.run = run;
    checks =
        IntStream.range(0, run.areaSums().checks().size())
            .mapToObj(c -> new CheckHistory(run, c))
            .toList();
    quietSteps = (long) Math.ceil(86_400 / run.spec().timeline().stepSeconds());
  }

  /** Takes a single tile's extremes, so that a leak shows even in a step that is never whole. */
  void noteWorst(StepShare share) {
    for (int c = 0; c < share.getLargest().size(); c++) {
      checks.get(c).noteWorst(share.getLargest().get(c));
    }
  }

  /** Takes a step that no more tiles will be added to. */
  void judge(StepShare total) {
    for (int c = 0; c < total.getLargest().size(); c++) {
      checks.get(c).judge(total.getLargest().get(c), quietSteps);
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
    checks.forEach(CheckHistory::judgeWaiting);
  }

  /** Takes a whole step's checks, once its area means have been added to the run's. */
  void judgeMeans(List<CheckSummary> summaries, long step) {
    for (int c = 0; c < checks.size(); c++) {
      checks.get(c).add(summaries.get(c), step);
    }
    for (LeakCause cause : Causes.takeNews(run, any -> true)) {
      run.alerts().raise(AlertKind.CAUSE_FOUND, cause.getText(), cause.getSchemes().get(0), -1);
    }
    double threshold = run.spec().thresholds().convergence();
    for (ColumnLaw law : Laws.ALL) {
      double added = run.addedByCore(law);
      if (Math.abs(added) > CoreLaw.FAR_OFF * threshold && !run.state().getCoreAlerted()) {

        run.state().setCoreAlerted(true);
        String what =
            "the core is far off: the dynamics and fixers add "
                + Text.number(added)
                + " W m-2 of "
                + law.law().label()
                + " in the global mean, against a threshold of "
                + Text.number(threshold)
                + " (check the time step, and that all physics is in the list of schemes)";
        run.alerts().raise(AlertKind.CORE_FAR_OFF, what, step);
      }
    }
  }

  /** Takes a whole step, and says what has spoilt its terms with a gradient. */
  void checkGradients(StepShare total) {
    Extreme lost = total.getFirstWithoutGradients();
    Map<String, String> troubles = run.state().getTroubles();
    if (lost != null) {
      String what =
          "advection and pressure work are NaN, and left out of the means, in columns with a neighbour or a wind that is NaN or late (their leaks are checked); the first is at "
              + Places.text(run.spec().grid(), lost);
      if (total.getFirstInvalid() == null) {
        run.alerts().raiseOnce(WITHOUT_GRADIENTS, AlertKind.NOT_FINITE, what, total.getStep());
      }
      troubles.putIfAbsent(WITHOUT_GRADIENTS, what);
    }
    if (total.getBuriedColumns() > 0) {
      troubles.putIfAbsent(
          CUT_LAYERS,
          total.getBuriedColumns()
              + " columns have layers under the ground. Wherever the ground cuts a layer, and beside it, pressure work is doubtful, and so are flux convergence and advection; energy_flux_convergence and the leaks need no gradient, and hold");
    }
    // A rank that is missing leaves its side of a line unchecked.
    if (total.getInvalidColumns() == 0 || !troubles.containsKey(Incidents.LATE)) {
      checkHalos(total);
    }
  }

  /** Takes the extremes of columns whose step is still waiting, or has gone on without them. */
  void judgeEarly(List<Extreme> largest) {
    for (int c = 0; c < largest.size() && c < checks.size(); c++) {
      checks.get(c).noteWorst(largest.get(c));
      checks.get(c).judgeWaiting();
    }
  }

  /** The checks of fresh halos have cancelled. */
  private void checkHalos(StepShare total) {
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
}
