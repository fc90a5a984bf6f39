package org.msebudget.core.causes;

import java.util.Optional;
import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.terms.ColumnValues;

/** A scheme turns kinetic energy into heat, and does not answer for that. */
final class Friction {
  private static final String KIND = "friction";

  private Friction() {}

  static Stream<Part> parts(SampledLeak leak) {
    if (!leak.ofEnergy()) {
      return Stream.empty();
    }
    boolean unanswered = !leak.spec().schemes().answersFor(Flux.DISSIPATION);
    return Stream.concat(
        unanswered ? Stream.of(reported(leak)) : Stream.empty(),
        leak.spec().kineticEnergy() ? Stream.of(lost(leak)) : Stream.empty());
  }

  /** Its value is the heating that no flux reports, over the loss of kinetic energy. */
  private static Part lost(SampledLeak leak) {
    double expected = leak.spec().energy().totalLeaks() ? 1 : 0;
    return new Part(
            KIND, "friction", "friction", leak.change(leak.sample().in::kineticEnergy).times(-1))
        .fitted(Part.Match.ROUGH, expected == 1 ? -1.05 : 0.1, 3)
        .value(f -> Math.abs(expected + f) < 1e-6 ? 0 : expected + f)
        .meaning(
            f ->
                "The heating is %s times the loss of kinetic energy."
                    .formatted(Text.number(Math.rint((expected + f) * 1e3) / 1e3, 3)))
        .ofModel(f -> Optional.of(Mend.setting("leak_energy", expected == 1 ? "static" : "total")));
  }

  private static Part reported(SampledLeak leak) {
    ColumnValues dissipation = leak.sample().in.flux(Flux.DISSIPATION);
    return new Part(KIND, "dissipation", "what the run reports as dissipation", dissipation)
        .meaning(f -> "That is taken from the transport, but belongs to this scheme.")
        .ofModel(
            f ->
                Optional.of(
                    Mend.listing(leak, SchemeFlux.of(Flux.DISSIPATION), dissipation, "Add it")));
  }
}
