package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.Check;

/**
 * The causes of a run's leaks. Those with nothing to fit are tried first, then the fitted ones. A
 * wrong cause is worse than none, so what none explains nearly all of is unknown.
 */
public final class Diagnosis {
  private final Evidence evidence;
  private final RunSpec spec;
  private final List<Suspect> all;
  private final List<Cause> causes = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /** Takes the checks that leak, each with its largest value. */
  public Diagnosis(Evidence evidence, Map<Check, Double> leaking) {
    this.evidence = evidence;
    spec = evidence.plan.spec;
    List<Check> checks = evidence.plan.checks;
    all =
        IntStream.range(0, checks.size())
            .mapToObj(c -> new Suspect(evidence, c, leaking.containsKey(checks.get(c))))
            .filter(suspect -> !suspect.leaks || suspect.squares() > 0)
            .toList();
    List<Suspect> suspects =
        new ArrayList<>(all.stream().filter(s -> s.check.law() != Law.MASS).toList());
    setAsideChangesOfMass(suspects);
    causes.addAll(WrongScheme.causes(evidence, suspects));
    setAsideIdleSchemes(suspects);
    causes.addAll(MisplacedFlux.causes(evidence, suspects));
    List<Suspect> fitted = suspects.stream().filter(suspect -> !suspect.settled).toList();
    causes.addAll(Fitting.causes(fitted, hypotheses(fitted)));
    causes.addAll(RoundingNoise.causes(evidence, suspects, leaking));
    suspects.stream()
        .filter(Suspect::open)
        .forEach(suspect -> causes.add(UnknownCause.of(evidence, suspect, "")));
    causes.sort(Comparator.comparingDouble(cause -> -squares(cause)));
  }

  /** Of the leaks of energy and water, the largest first. */
  public List<Cause> causes() {
    return causes;
  }

  /** Sentences on the leaks of mass. */
  public List<String> notes() {
    return notes;
  }

  /** The candidate to plot a leaking check against. */
  public Optional<Candidate> closest(Check check) {
    return all.stream()
        .filter(s -> s.leaks && s.check.equals(check))
        .findAny()
        .flatMap(Suspect::closest);
  }

  private List<Hypothesis> hypotheses(List<Suspect> suspects) {
    List<Hypothesis> hypotheses = new ArrayList<>(WrongConstant.all(spec.constants()));
    // A flux of a check that is set aside can no longer be held against all that it touches.
    List<String> untestable =
        all.stream()
            .filter(s -> s.settled)
            .flatMap(s -> evidence.plan.fluxes(s.index).stream())
            .toList();
    suspects.stream()
        .filter(Suspect::open)
        .flatMap(suspect -> evidence.plan.fluxes(suspect.index).stream())
        .distinct()
        .filter(flux -> !untestable.contains(flux))
        .forEach(flux -> hypotheses.add(new WrongFluxScale(flux)));
    hypotheses.add(new WrongScale(spec));
    for (Suspect suspect : suspects) {
      if (suspect.open()) {
        hypotheses.addAll(Friction.of(spec, suspect.check));
        hypotheses.addAll(WaterEnthalpy.of(suspect));
      }
    }
    return hypotheses;
  }

  /**
   * Air that comes or goes takes its energy and water along, and that would pass for a wrong Lv or
   * flux. So the other leaks of a scheme that leaks mass are not fitted.
   */
  private void setAsideChangesOfMass(List<Suspect> suspects) {
    for (Suspect mass : all) {
      if (mass.leaks && mass.check.law() == Law.MASS && !mass.check.isGap()) {
        String note = mass.check.scheme() + massFault(mass);
        notes.add(note);
        Scheme scheme =
            spec.schemes().all().stream().filter(mass.check::covers).findAny().orElseThrow();
        setAside(suspects, scheme, " Mend the mass first: " + note + ".");
      }
    }
  }

  /** A scheme that seems to do nothing would pass for one whose fluxes need a factor of 0. */
  private void setAsideIdleSchemes(List<Suspect> suspects) {
    List<Scheme> schemes = spec.schemes().all();
    for (int n = 0; n < schemes.size(); n++) {
      if (!evidence.changed(n)) {
        String name = schemes.get(n).name();
        List<Suspect> own = suspects.stream().filter(s -> s.check.scheme().equals(name)).toList();
        setAside(
            own,
            schemes.get(n),
            " The scheme never changes the state: is its snapshot taken too early?");
      }
    }
  }

  private void setAside(List<Suspect> suspects, Scheme scheme, String why) {
    for (Suspect suspect : suspects) {
      if (suspect.open() && suspect.check.covers(scheme)) {
        suspect.settled = true;
        causes.add(UnknownCause.of(evidence, suspect, why));
      }
    }
  }

  private String massFault(Suspect mass) {
    boolean moist = spec.energy().moistMass();
    boolean followsWater = mass.share(new double[] {1, moist ? 1 : -1}) < 0.05;
    if (moist) {
      return followsWater
          ? " changes the water of a column but not its mass; set air_mass = fixed"
          : " changes the dry mass of a column, which physics must not";
    }
    return followsWater
        ? " changes the mass of a column with its water; set air_mass = moist"
        : " changes the mass of a column, which physics must not unless the mass follows the water (see air_mass)";
  }

  private double squares(Cause cause) {
    return all.stream()
        .filter(s -> cause.checks().contains(s.check))
        .mapToDouble(Suspect::squares)
        .sum();
  }
}
