package org.msebudget.core.causes;

import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.terms.ColumnValues;

/** A scheme conserves θ and not T, or has Exner's function once too often or too seldom. */
final class ExnerFactor {
  private ExnerFactor() {}

  static Stream<Part> parts(SampledLeak leak) {
    if (!leak.ofEnergy() || leak.spec().levels().vertical() != Vertical.PRESSURE) {
      return Stream.empty();
    }
    double[] ps = leak.sample().in.surfacePressure(leak.scheme()).values();
    double[] hfss = leak.flux(FluxKind.HFSS).values();
    IntToDoubleFunction ground = i -> Profile.exner(leak.spec().constants(), ps[i]);
    return Stream.of(
        part(
            "its heating",
            leak.overLayers((p, k) -> p.heating(k) * (1 - 1 / p.exner(k))),
            "The scheme conserves potential temperature, or a heating is multiplied by Exner's function once too often."),
        part(
            "its heating",
            leak.overLayers((p, k) -> p.heating(k) * (1 - p.exner(k))),
            "A tendency of potential temperature is applied to T, or a heating is divided by Exner's function once too often."),
        part(
            "hfss",
            leak.sample().each(i -> hfss[i] * (ground.applyAsDouble(i) - 1)),
            "The flux is applied times Exner's function at the ground."),
        part(
            "hfss",
            leak.sample().each(i -> hfss[i] * (1 / ground.applyAsDouble(i) - 1)),
            "The flux is applied over Exner's function at the ground."));
  }

  private static Part part(String of, ColumnValues values, String meaning) {
    return new Part("exner", meaning, "what Exner's function makes of " + of, values)
        .meaning(f -> meaning)
        .ofModel();
  }
}
