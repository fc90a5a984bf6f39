package org.msebudget.schemas.released;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.StepShare;
import org.msebudget.core.run.Law;
import org.msebudget.schemas.Statuses;

/** Fills in what format 1, which judged energy alone, left out of the topology's records. */
public final class OutputForms {
  private OutputForms() {}

  /** Gives a status the verdict on each law and check, if it has none. */
  public static RunStatus current(RunStatus status) {
    if (!status.getLaws().isEmpty()) {
      return status;
    }
    double tolerance = status.getTolerance();
    for (CheckStatus check : status.getChecks()) {
      Extreme worst = check.getWorst();
      check.setTolerance(tolerance);
      check.setStatus(
          worst == null
              ? Statuses.UNVERIFIED
              : Math.abs(worst.getValue()) > tolerance ? Statuses.LEAKING : Statuses.CLOSED);
    }
    List<LawStatus> laws = new ArrayList<>();
    for (Law law : Law.values()) {
      String why = law.label() + " is unverified: the run is from a release that did not judge it";
      laws.add(
          law == Law.ENERGY
              ? new LawStatus(
                  law.label(), status.getClosure(), tolerance, status.getChecks(), List.of())
              : new LawStatus(
                  law.label(), Statuses.UNVERIFIED, tolerance, List.of(), List.of(why)));
    }
    status.setLaws(laws);
    return status;
  }

  /** The number of checks in a tile's share of a step. */
  public static int checks(StepShare share, int ofEnergy) {
    return share.getChecks() == 0 ? ofEnergy : share.getChecks();
  }
}
