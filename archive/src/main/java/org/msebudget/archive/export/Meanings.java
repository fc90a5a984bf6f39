package org.msebudget.archive.export;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;

/** What a result file says of a term beyond its long name: its CF name, and a flux's direction. */
final class Meanings {
  private static final Map<String, String> FLUXES =
      Map.of(
          "hfls", "surface_upward_latent_heat_flux",
          "hfss", "surface_upward_sensible_heat_flux",
          "pr", "precipitation_flux",
          "prsn", "solid_precipitation_flux");

  private Meanings() {}

  static Map<String, String> attributes(RunSpec spec, String term) {
    Map<String, String> attributes = new LinkedHashMap<>();
    if (term.equals(TermKind.COLUMN_WATER.term().name())) {
      attributes.put("standard_name", "atmosphere_mass_content_of_water");
    } else if (spec.fluxNames().contains(term) && !term.equals(Term.PRESSURE_WORK)) {
      List<SchemeFlux> uses = spec.schemes().fluxes().filter(f -> f.name().equals(term)).toList();
      Optional<FluxKind> kind =
          uses.stream()
              .findFirst()
              .or(() -> SchemeFlux.standard(term).map(SchemeFlux::of))
              .map(SchemeFlux::kind);
      // A flux that schemes only subtract was reported with the other sign.
      boolean reversed = !uses.isEmpty() && uses.stream().allMatch(flux -> flux.sign() < 0);
      if (!reversed && FLUXES.containsKey(term) && kind.orElseThrow().label().equals(term)) {
        attributes.put("standard_name", FLUXES.get(term));
      }
      boolean leaves = kind.orElseThrow().isPrecipitation() != reversed;
      attributes.put("comment", leaves ? "positive out of the column" : "positive into the column");
    }
    return attributes;
  }
}
