package org.msebudget.shim.sidecar.convert;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.units.Measure;
import org.msebudget.core.units.ParsedUnits;

/** What the options units.NAME and positive.NAME say of a host's fluxes. */
public final class FluxUnits {
  private final Map<String, Double> factors = new HashMap<>();

  public FluxUnits(Settings settings, RunSpec spec) {
    settings.requireKnown(
        spec.fluxNames().stream()
            .flatMap(name -> Stream.of("units." + name, "positive." + name))
            .toList());
    Map<String, FluxKind> kinds = new HashMap<>(spec.schemes().namedFluxes());
    spec.fluxes().forEach(flux -> kinds.put(flux.label(), SchemeFlux.of(flux).kind()));
    kinds.forEach(
        (name, kind) -> {
          boolean upward = kind == FluxKind.HFLS || kind == FluxKind.HFSS;
          boolean reversed =
              settings
                  .get("positive." + name)
                  .filter(way -> way.is("up", "down") != upward)
                  .isPresent();
          double scale =
              settings
                  .get("units." + name)
                  .map(units -> scale(units, kind, spec.constants()))
                  .orElse(1.0);
          factors.put(name, reversed ? -scale : scale);
        });
  }

  private static double scale(Setting given, FluxKind kind, Constants constants) {
    Measure measure = kind.isPrecipitation() ? Measure.WATER_FLUX : Measure.ENERGY_FLUX;
    Optional<ParsedUnits> units = ParsedUnits.parse(given.text());
    Optional<ParsedUnits> ofEvaporation =
        units
            .filter(any -> kind == FluxKind.HFLS)
            .flatMap(water -> Measure.WATER_FLUX.from(water, constants))
            .map(water -> Measure.latentHeat(water, constants));
    return units
        .flatMap(parsed -> measure.from(parsed, constants))
        .or(() -> ofEvaporation)
        .orElseThrow(
            () -> given.bad(Text.quote(given.text()) + " cannot be converted to " + measure.si()))
        .toSi(1);
  }

  /** Brings a flux to SI units and the usual sign. */
  void convert(String name, double[] values) {
    double factor = factors.getOrDefault(name, 1.0);
    for (int n = 0; factor != 1 && n < values.length; n++) {
      values[n] *= factor;
    }
  }
}
