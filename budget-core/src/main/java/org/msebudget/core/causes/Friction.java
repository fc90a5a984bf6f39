package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.terms.Check;

/**
 * A scheme turns kinetic energy into heat and does not answer for it.
 *
 * @param candidate the scheme's loss of kinetic energy, or the dissipation that the run reports
 */
record Friction(RunSpec spec, Check check, String candidate) implements LocalHypothesis {
  static List<Hypothesis> of(RunSpec spec, Check check) {
    return List.of(
        new Friction(spec, check, Candidates.DISSIPATION),
        new Friction(spec, check, Candidates.FRICTION));
  }

  @Override
  public String kind() {
    return "friction";
  }

  @Override
  public List<String> candidates() {
    return List.of(candidate);
  }

  @Override
  public boolean plausible(double[] factors) {
    double share = unheated() ? -factors[0] : factors[0];
    return share > 0.5 && share < 2;
  }

  /** The loss of kinetic energy includes the friction that a flux of heat already reports. */
  @Override
  public boolean overlaps(Hypothesis other) {
    return other instanceof Friction
        || (other instanceof WrongFluxScale scale
            && spec.schemes()
                .fluxes()
                .anyMatch(f -> f.name().equals(scale.flux()) && f.kind() == FluxKind.HEAT));
  }

  /** Whether the run expects heat of friction, so that the fault would be its absence. */
  private boolean unheated() {
    return candidate.equals(Candidates.FRICTION) && spec.energy().totalLeaks();
  }

  @Override
  public String name() {
    return "frictional heating";
  }

  @Override
  public boolean isToldWith(Hypothesis other) {
    return other instanceof Friction friction
        && candidate.equals(Candidates.FRICTION)
        && candidate.equals(friction.candidate);
  }

  @Override
  public Cause describe(Finding finding) {
    if (candidate.equals(Candidates.DISSIPATION)) {
      String text =
          finding.leak()
              + " what the run reports as dissipation "
              + finding.explains()
              + ", which is now taken from the transport. It belongs to this scheme: add +dissipation to "
              + check.scheme()
              + " in the list of schemes, as in "
              + withDissipation()
              + ".";
      return Cause.plain(kind(), finding.checks(), text, finding.explained());
    }
    String mend = unheated() ? "static" : "total";
    String text =
        finding.leak()
            + " "
            + finding.its()
            + " loss of kinetic energy "
            + finding.explains()
            + (unheated()
                ? ": that is not turned into heat. Set leak_energy = static."
                : ": friction heats the air. Set leak_energy = total, or report that heating as a flux of the kind heat.");
    return new Cause(
        kind(),
        finding.checks(),
        text,
        finding.explained(),
        OptionalDouble.empty(),
        Optional.of("--leak-energy " + mend));
  }

  private Scheme withDissipation() {
    Scheme scheme = spec.schemes().all().stream().filter(check::covers).findAny().orElseThrow();
    List<SchemeFlux> fluxes = new ArrayList<>(scheme.fluxes());
    fluxes.add(SchemeFlux.of(Flux.DISSIPATION));
    return new Scheme(scheme.name(), scheme.kind(), fluxes);
  }
}
