package org.msebudget.core.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;

/**
 * One item of what a physics scheme answers for, such as {@code hfls} or {@code -heat:rain}.
 *
 * @param sign 1 if it is added, -1 if it is subtracted
 * @param name of the array that holds it, and of its variable in the results
 */
public record SchemeFlux(int sign, FluxKind kind, String name) {
  /** The names that results and calls use for other things in every run. */
  private static final Pattern TAKEN =
      Pattern.compile(
          "[md]se_.*|ke_(tendency|increment_.*)|column_(mse|water)|gms_(total|vertical)"
              + "|(water|mass|energy)_(tendency|flux_convergence|residual|gap|fixer|leak_.*)"
              + "|pressure_work|latent_heating|tracer_convergence|.*_daily_std|n_valid.*|n_steps"
              + "|(time|lat|lon)(_bnds)?|bnds|ncol|area|cell_area|region|step|complete|sftlf|zs");

  public SchemeFlux {
    Names.requireName("flux", name);
    if (TAKEN.matcher(name).matches()
        || EnumSet.range(Field.T, Field.DP).stream().map(Field::label).anyMatch(name::equals)) {
      throw taken(name);
    }
    if (standard(name)
        .filter(f -> kindOf(f).isPrecipitation() != kind.isPrecipitation())
        .isPresent()) {
      throw new BadInputException(
          name + " has other units than a flux of the kind " + kind.label());
    }
  }

  static BadInputException taken(String name) {
    return new BadInputException(
        "the flux name '" + name + "' is taken by a field or a result; give the flux another");
  }

  /** A standard flux, added. */
  public static SchemeFlux of(Flux flux) {
    return new SchemeFlux(1, kindOf(flux), flux.label());
  }

  private static FluxKind kindOf(Flux flux) {
    return switch (flux) {
      case HFLS -> FluxKind.HFLS;
      case HFSS -> FluxKind.HFSS;
      case RAD -> FluxKind.RAD;
      case PR -> FluxKind.PR;
      case PRSN -> FluxKind.PRSN;
      case DISSIPATION, TRACER_CONVERGENCE, PRESSURE_WORK -> FluxKind.HEAT;
    };
  }

  /** Reads items joined by + or -. */
  static List<SchemeFlux> parse(String items) {
    List<SchemeFlux> fluxes = new ArrayList<>();
    for (String item : items.split("(?=[+-])", -1)) {
      int sign = item.startsWith("-") ? -1 : 1;
      String[] words = item.replaceFirst("^[+-]", "").split(":", 2);
      if (words.length == 1 && words[0].equalsIgnoreCase(Flux.DISSIPATION.label())) {
        fluxes.add(new SchemeFlux(sign, FluxKind.HEAT, Flux.DISSIPATION.label()));
      } else {
        FluxKind kind = kind(words[0]);
        fluxes.add(new SchemeFlux(sign, kind, words.length == 1 ? kind.label() : words[1]));
      }
    }
    return fluxes;
  }

  private static FluxKind kind(String word) {
    return Arrays.stream(FluxKind.values())
        .filter(kind -> kind.label().equalsIgnoreCase(word))
        .findAny()
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.quote(word)
                        + " is no kind of flux: what follows = must be core, dynamics, fixer,"
                        + " mixing, physics, or some of hfls, hfss, rad, heat, pr and prsn joined by + or"
                        + " -; write a flux of your own naming as KIND:NAME, such as heat:friction"));
  }

  /** The flux that the API has a constant for, unless this one has a name of the user's. */
  public Optional<Flux> standard() {
    return standard(name);
  }

  /** The standard flux of this name, if there is one. */
  public static Optional<Flux> standard(String name) {
    return Arrays.stream(Flux.values()).filter(flux -> flux.label().equals(name)).findAny();
  }

  /** The item without its sign, as it is written in a list of schemes. */
  public String label() {
    boolean bare =
        name.equals(kind.label())
            || (kind == FluxKind.HEAT && name.equals(Flux.DISSIPATION.label()));
    return bare ? name : kind.label() + ":" + name;
  }
}
