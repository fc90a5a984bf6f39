package org.msebudget.core.terms;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.Tolerance;

/**
 * A term that is 0 in a closed budget.
 *
 * @param scheme the scheme that answers for it, {@link Scheme#GAP} or {@link WaterLaw#ALL_PHYSICS}
 * @param watts the factor that gives the term in W m-2, in which it is judged
 */
public record Check(Law law, String scheme, String term, double watts, Tolerance tolerance) {
  /** For energy, water and mass in turn: the leaks that the run has the fluxes for, and the gap. */
  public static List<Check> of(RunSpec spec) {
    List<Check> checks = new ArrayList<>();
    for (ColumnLaw law : Laws.ALL) {
      List<Scheme> judged = law.judged(spec);
      judged.forEach(scheme -> checks.add(of(spec, law, scheme.name(), law.leakTerm(scheme))));
      if (law.law() == Law.WATER && judged.isEmpty() && WaterLaw.lacking(spec).isEmpty()) {
        checks.add(of(spec, law, WaterLaw.ALL_PHYSICS, WaterLaw.RESIDUAL));
      }
      checks.add(of(spec, law, Scheme.GAP, law.gapTerm()));
    }
    return checks;
  }

  private static Check of(RunSpec spec, ColumnLaw of, String scheme, Term term) {
    Law law = of.law();
    return new Check(law, scheme, term.name(), watts(spec, law), Tolerance.of(spec, law, scheme));
  }

  /** Water and mass are judged as latent heat. */
  static double watts(RunSpec spec, Law law) {
    return law == Law.ENERGY ? 1 : spec.constants().lv();
  }

  /** Whether a leak of this size, W m-2, is over the tolerance. */
  public boolean exceeds(double leak) {
    return Math.abs(leak) > tolerance.limit();
  }

  /** The leak of a check that is no gap, W m-2, under the laws that this input's run declares. */
  public ColumnValues leak(StepInput in) {
    double inWatts = watts(in.spec(), law);
    if (coversAllPhysics()) {
      return WaterLaw.residual(in).times(inWatts);
    }
    ColumnLaw of = Laws.ALL.stream().filter(one -> one.law() == law).findAny().orElseThrow();
    Scheme own = in.spec().schemes().all().stream().filter(this::covers).findAny().orElseThrow();
    return of.leak(in, own, in.rateAcross(own, b -> of.content(in, b))).times(inWatts);
  }

  /** Whether this scheme's increments are in the check. */
  public boolean covers(Scheme other) {
    return other.isPhysics() && (other.name().equals(scheme) || coversAllPhysics());
  }

  public boolean coversAllPhysics() {
    return term.equals(WaterLaw.RESIDUAL.name());
  }

  public boolean isGap() {
    return scheme.equals(Scheme.GAP);
  }
}
