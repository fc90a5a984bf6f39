package org.msebudget.core.causes;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.terms.ColumnValues;

/** The kinds of cause. Of two that fit alike, the one that is listed first is named. */
final class Candidates {
  /** The candidates that give parts of a leak. */
  private static final List<Function<SampledLeak, Stream<Part>>> ADDED =
      List.of(
          Swapped::parts,
          MisplacedFlux::parts,
          Sublimation::parts,
          Clipping::parts,
          WrongConstant::parts,
          WrongFluxScale::parts,
          WrongScale::parts,
          Friction::parts,
          HeatCapacity::parts,
          MoistMass::parts,
          WaterEnthalpy::parts,
          ExnerFactor::parts,
          WrongConstant::ownParts,
          ConstantVolume::parts,
          Candidates::decoys);

  /** Those that know a whole leak by its shape, and are asked if no parts explain it. */
  static final List<BiFunction<SampledLeak, Totals, Optional<Shape>>> SHAPES =
      List.of(UndeclaredMixing::of, RoundingNoise::of, LayerSkipped::of);

  /**
   * A cause that has no values to fit.
   *
   * @param words what the scheme leaks
   * @param explained 1 if it accounts for the whole leak, and 0 if that cannot be measured
   */
  record Shape(String kind, String words, String advice, double explained) {}

  private Candidates() {}

  /**
   * The parts that are not 0 in the sample. A scheme that seems to do nothing would pass for one
   * whose fluxes need a factor of 0, so it is held against the other schemes' leaks alone.
   */
  static List<Part> of(SampledLeak leak, boolean acts) {
    return Stream.concat(acts ? added(leak) : Stream.empty(), WrongScheme.parts(leak))
        .filter(part -> SampledLeak.worst(part.values) > Search.NOISE)
        .toList();
  }

  private static Stream<Part> added(SampledLeak leak) {
    return ADDED.stream().flatMap(candidate -> candidate.apply(leak));
  }

  /** The leak, and by name the parts that the record of a worst step has. */
  static Map<String, double[]> fields(SampledLeak leak) {
    Map<String, double[]> fields = new LinkedHashMap<>(Map.of("leak", leak.values().values()));
    added(leak)
        .filter(part -> isField(part) && SampledLeak.known(part.values).count() > 0)
        .forEach(part -> fields.putIfAbsent(part.name, part.values.values()));
    return fields;
  }

  static boolean isField(Part part) {
    return part.name.matches(
        "heating|moistening|freezing|fluxes|flux:.*|friction|dissipation|rain|[a-z]+_heat");
  }

  /** Where columns are alike, or only those that rain leak, nearly anything follows the leak. */
  private static Stream<Part> decoys(SampledLeak leak) {
    ColumnValues rain = leak.flux(FluxKind.PR).times(leak.spec().constants().lv());
    return Stream.of(
            new Part(Cause.UNKNOWN, "constant", "", leak.sample().each(row -> 1)),
            new Part(Cause.UNKNOWN, "rain", "", leak.ofEnergy() ? rain : rain.times(0)))
        .map(part -> part.fitted(Part.Match.DECOY, -Double.MAX_VALUE, Double.MAX_VALUE));
  }
}
