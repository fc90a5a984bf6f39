package org.msebudget.core.run;

import java.util.List;
import java.util.Set;
import org.msebudget.core.BadInputException;
import org.msebudget.core.quantity.Flux;

/**
 * One stage of the model's step.
 *
 * @param fluxes those that a physics scheme answers for; with none it must conserve energy
 */
public record Scheme(String name, Kind kind, List<Flux> fluxes) {
  /** The name under which the check between steps is reported, beside the schemes. */
  public static final String GAP = "gap";

  /** The fluxes that carry energy into a column through its physics. */
  public static final Set<Flux> SOURCES = Set.of(Flux.HFLS, Flux.HFSS, Flux.RAD, Flux.PRSN);

  /** A scheme's part in the budget. */
  public enum Kind {
    PHYSICS,
    DYNAMICS,
    /** The dynamics scheme around which gradients are taken. */
    CORE
  }

  public Scheme {
    Names.requireName("scheme", name);
    if (name.equals(GAP) || name.endsWith("_daily_std")) {
      throw new BadInputException("the scheme name '" + name + "' is reserved for the outputs");
    }
    fluxes = fluxes.stream().sorted().distinct().toList();
    if (!SOURCES.containsAll(fluxes) || (kind != Kind.PHYSICS && !fluxes.isEmpty())) {
      throw new BadInputException(
          "scheme " + name + ": only physics answers for fluxes, and only hfls, hfss, rad or prsn");
    }
  }

  public boolean isPhysics() {
    return kind == Kind.PHYSICS;
  }
}
