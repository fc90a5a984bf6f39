package org.msebudget.core.causes;

import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.terms.ColumnValues;

/** The model gives water a heat capacity of its own, in the air or as it falls and evaporates. */
final class WaterEnthalpy {
  private static final String KIND = "water_enthalpy";

  /** The heat capacity at which the parts are taken, and the largest of water; J kg-1 K-1. */
  private static final double NOMINAL = 1000;

  private static final double LARGEST = 6000;

  private WaterEnthalpy() {}

  static Stream<Part> parts(SampledLeak leak) {
    if (!leak.ofEnergy()) {
      return Stream.empty();
    }
    double reference = leak.spec().energy().referenceTemperature();
    double[] lowest = leak.lowestTemperature().values();
    ColumnValues warmth = leak.sample().each(i -> NOMINAL * (lowest[i] - reference));
    ColumnValues rain = leak.flux(FluxKind.PR).times(-1);
    ColumnValues evaporation = leak.flux(FluxKind.HFLS).times(1 / leak.spec().constants().lv());
    Stream<Part> carried =
        Stream.of(
            carried(leak, "rain_heat", "precipitation", rain.times(warmth)),
            carried(leak, "evaporation_heat", "evaporation", evaporation.times(warmth)));
    return Stream.of(
            Component.WATER.stream().map(phase -> held(leak, phase, reference, true)),
            Stream.of(held(leak, Component.VAPOR, 0, true))
                .filter(any -> reference > 0 && !declares(leak)),
            carried,
            Stream.of(condensing(leak, reference)),
            Component.WATER.stream().map(phase -> held(leak, phase, reference, false)))
        .flatMap(some -> some);
  }

  private static boolean declares(SampledLeak leak) {
    Energy energy = leak.spec().energy();
    return energy.moistMass()
        || Component.WATER.stream().anyMatch(phase -> energy.heatCapacity(phase).isPresent());
  }

  /** The heat of a phase above some temperature, in every scheme or in this one alone. */
  private static Part held(SampledLeak leak, Component phase, double from, boolean everywhere) {
    double declared = leak.spec().energy().heatCapacity(phase).orElse(leak.spec().constants().cp());
    String option = "cp_" + phase.name().toLowerCase(Locale.ROOT);
    boolean moves = from != leak.spec().energy().referenceTemperature();
    DoubleUnaryOperator capacity =
        f -> Math.max(0, Math.rint((declared - NOMINAL * f) * 1e4) / 1e4);
    DoubleFunction<Mend> mend =
        f ->
            moves
                ? Mend.setting(
                    option, Text.number(capacity.applyAsDouble(f), 8), "reference_temperature", "0")
                : Mend.setting(option, Text.number(capacity.applyAsDouble(f), 8));
    ColumnValues values =
        leak.change(phase.timesTemperature()).plus(-from, leak.change(phase)).times(NOMINAL);
    String words = "the change of <" + phase.label() + (moves ? " T>" : " (T - T0)>");
    Part part =
        new Part(KIND, phase.label() + (moves ? "_absolute_heat" : "_heat"), words, values)
            .fitted(Part.Match.EXACT, (declared - LARGEST) / NOMINAL, 1e-6 + declared / NOMINAL)
            .value(capacity)
            .meaning(
                f ->
                    "This water has a heat capacity of %s J kg-1 K-1."
                        .formatted(Text.number(capacity.applyAsDouble(f), 4)));
    return everywhere ? part.mendedBy(mend) : part.ofModel(f -> Optional.of(mend.apply(f)));
  }

  /** Its value is by how much the latent heat falls for each K, as by Kirchhoff's law. */
  private static Part condensing(SampledLeak leak, double reference) {
    ColumnValues values =
        leak.overLayers((p, k) -> p.change(Field.QV, k) * (p.before(Field.T, k) - reference));
    return new Part(
            KIND, "kirchhoff", "each layer's change of vapour times its temperature", values)
        .fitted(Part.Match.ROUGH, 2000, 2700)
        .value(f -> f)
        .meaning(
            f ->
                "The scheme's latent heat falls by %s J kg-1 for each K."
                    .formatted(Text.number(f, 4)))
        .ofModel();
  }

  private static Part carried(SampledLeak leak, String name, String water, ColumnValues values) {
    SchemeFlux flux = new SchemeFlux(1, FluxKind.HEAT, name + "_" + (leak.scheme() + 1));
    return new Part(KIND, name, water + " times the temperature of the lowest layer", values)
        .fitted(Part.Match.ROUGH, 0.2, LARGEST / NOMINAL)
        .value(f -> NOMINAL * f)
        .meaning(
            f ->
                "It carries heat through the surface, about %s J kg-1 for each K above T0."
                    .formatted(Text.number(NOMINAL * f, 3)))
        .ofModel(
            f ->
                Optional.of(
                    Mend.listing(
                        leak,
                        flux,
                        values.times(f),
                        "Report that heat, positive into the column")));
  }
}
