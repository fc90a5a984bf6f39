package org.msebudget.app.topology.run;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.Text;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.Tolerance;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnLaw;
import org.msebudget.core.terms.Laws;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.WaterLaw;
import org.msebudget.schemas.Statuses;

/**
 * The verdict on each law.
 *
 * @param status the copy that is being published, with the run's means
 * @param whole whether the checks have seen every column and step
 */
record LawVerdicts(RunContext run, RunStatus status, boolean whole) {
  LawStatus inColumns(Law law) {
    List<CheckStatus> checks = new ArrayList<>(judged(law));
    List<String> notes = new ArrayList<>();
    RunSpec spec = run.spec();
    for (Scheme scheme : spec.schemes().all()) {
      addUnjudged(law, scheme.name(), spec.lacking(scheme, law), checks, notes);
    }
    if (law == Law.WATER && notes.isEmpty()) {
      addUnjudged(law, WaterLaw.ALL_PHYSICS, WaterLaw.lacking(spec), checks, notes);
    }
    boolean fromStart = law == Law.ENERGY || !run.state().getLawsJudgedLate();
    if (!fromStart) {
      notes.add(
          law.label() + " is unverified: the run began under a release that did not judge it");
    }
    noteRounding(law, notes);
    if (law == Law.ENERGY && !spec.judgedRegion().equals(RunSpec.GLOBAL)) {
      notes.add("leaks and gaps are judged only in the region " + spec.judgedRegion());
    }
    return new LawStatus(
        law.label(), verdict(checks, fromStart), Tolerance.of(spec, law).limit(), checks, notes);
  }

  /** The checks of a law that the run has the fluxes for, each with its verdict. */
  List<CheckStatus> judged(Law law) {
    List<CheckStatus> judged = new ArrayList<>();
    List<Check> all = run.areaSums().checks();
    for (int c = 0; c < all.size(); c++) {
      if (all.get(c).law() == law) {
        judged.add(new CheckHistory(run, c).judged());
      }
    }
    return judged;
  }

  private static void addUnjudged(
      Law law, String scheme, List<String> lacking, List<CheckStatus> checks, List<String> notes) {
    if (!lacking.isEmpty()) {
      checks.add(Statuses.unverified(scheme));
      String subject = law == Law.ENERGY ? scheme : "the " + law.label() + " of " + scheme;
      notes.add(
          subject + " is unverified: the run does not report " + String.join(" or ", lacking));
    }
  }

  private void noteRounding(Law law, List<String> notes) {
    run.areaSums().checks().stream()
        .filter(check -> check.law() == law && check.tolerance().widened())
        .map(Check::tolerance)
        .findAny()
        .ifPresent(
            tolerance ->
                notes.add(
                    (law == Law.ENERGY ? "the tolerance" : "the tolerance of " + law.label())
                        + " is widened to "
                        + Text.number(tolerance.limit())
                        + " W m-2, the rounding noise of 32-bit or packed input"
                        + (tolerance.tooWide()
                            ? "; that could hide a real leak, so the verdict is unverified at best: give the state in 64 bits"
                            : "")));
  }

  LawStatus core() {
    RunSpec spec = run.spec();
    double threshold = spec.thresholds().convergence();
    List<CheckStatus> checks = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (ColumnLaw law : Laws.ALL) {
      double added = run.addedByCore(law);
      CheckStatus check = Statuses.unverified(law.law().label());
      check.setTolerance(threshold);

      if (!Double.isNaN(added)) {
        check.setMean(added);
        check.setStatus(Math.abs(added) > threshold ? Statuses.LEAKING : Statuses.CLOSED);
      } else if (spec.grid().closed() && status.getStepsDone() > 0) {
        notes.add(
            "the core's "
                + law.law().label()
                + " is unverified: its transport is not known in every column and step");
      }
      checks.add(check);
    }
    if (!spec.grid().closed()) {
      notes.add(
          "the core is unverified: transport adds up to 0 only over "
              + (spec.grid().spherical() ? "the whole globe" : "a plane with periodic = xy"));
    } else if (run.judgesTotalEnergy() && spec.gradients()) {
      notes.add(
          "pressure work is doubtful on these layers, so the core's energy is judged on "
              + Term.ENERGY_FLUX_CONVERGENCE);
    }

    return new LawStatus(Law.CORE.label(), verdict(checks, true), threshold, checks, notes);
  }

  private String verdict(List<CheckStatus> checks, boolean fromStart) {
    List<String> words = checks.stream().map(CheckStatus::getStatus).toList();
    if (words.contains(Statuses.LEAKING)) {
      return Statuses.LEAKING;
    }
    return whole && fromStart && !words.contains(Statuses.UNVERIFIED)
        ? Statuses.CLOSED
        : Statuses.UNVERIFIED;
  }
}
