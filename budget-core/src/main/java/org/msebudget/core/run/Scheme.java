package org.msebudget.core.run;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.msebudget.core.BadInputException;
import org.msebudget.core.quantity.Flux;

/**
 * One stage of the model's step.
 *
 * @param fluxes those that a physics or mixing scheme answers for; with none, physics must conserve
 *     energy
 */
public record Scheme(String name, Kind kind, List<SchemeFlux> fluxes) {
  /** The name under which the check between steps is reported, beside the schemes. */
  public static final String GAP = "gap";

  /** The standard fluxes that some scheme must answer for, if the run reports them. */
  public static final Set<Flux> SOURCES = Set.of(Flux.HFLS, Flux.HFSS, Flux.RAD, Flux.PRSN);

  /** A scheme's part in the budget. */
  public enum Kind {
    PHYSICS,
    DYNAMICS,
    /** The dynamics scheme around which gradients are taken. */
    CORE,
    /** Restores a global total. It is neither physics nor transport. */
    FIXER,
    /** Moves energy and water between columns, and is not advection: horizontal diffusion. */
    MIXING;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Scheme {
    Names.requireName("scheme", name);
    if (name.equals(GAP) || name.endsWith("_daily_std")) {
      throw new BadInputException("the scheme name '" + name + "' is reserved for the outputs");
    }
    fluxes =
        fluxes.stream()
            .sorted(
                Comparator.comparing(SchemeFlux::kind)
                    .thenComparing(flux -> flux.standard().isEmpty())
                    .thenComparing(SchemeFlux::name))
            .distinct()
            .toList();
    if (kind != Kind.PHYSICS && kind != Kind.MIXING && !fluxes.isEmpty()) {
      throw new BadInputException("scheme " + name + ": only physics and mixing answer for fluxes");
    }
  }

  public boolean isPhysics() {
    return kind == Kind.PHYSICS;
  }

  public boolean isDynamics() {
    return kind == Kind.CORE || kind == Kind.DYNAMICS;
  }

  public boolean isMixing() {
    return kind == Kind.MIXING;
  }

  public boolean isFixer() {
    return kind == Kind.FIXER;
  }

  /** The scheme with its part spelled out, as in a list of schemes. */
  @Override
  public String toString() {
    String items =
        fluxes.stream()
            .map(flux -> (flux.sign() < 0 ? "-" : "+") + flux.label())
            .collect(Collectors.joining());
    return name
        + "="
        + (isPhysics() && !items.isEmpty() ? items.replaceFirst("^\\+", "") : kind.label() + items);
  }
}
