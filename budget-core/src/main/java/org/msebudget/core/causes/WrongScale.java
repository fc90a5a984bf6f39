package org.msebudget.core.causes;

import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.run.RunSpec;

/**
 * Every increment is one factor times its fluxes: the time step, gravity or layer mass is wrong.
 */
final class WrongScale {
  private WrongScale() {}

  static Stream<Part> parts(SampledLeak leak) {
    RunSpec spec = leak.spec();
    return Stream.of(
        new Part(
                "scale", "fluxes", "a share of all fluxes", leak.removedBy(times(spec, 2).change()))
            .fitted(Part.Match.EXACT, 1e-5 - 1, 1e5)
            .value(f -> 1 + f)
            .meaning(
                f ->
                    "In every scheme the increments are "
                        + Text.number(1 + f, 6)
                        + " times the fluxes.")
            .mendedBy(f -> times(spec, 1 + f)));
  }

  /** The laws see only the ratio of increments to fluxes, so the mend is tried on the fluxes. */
  private static Mend times(RunSpec spec, double ratio) {
    double step = spec.timeline().stepSeconds();
    double gravity = spec.constants().gravity();
    String advice =
        "The step may be %s s and not %s, gravity %s and not %s, or the layers' mass too %s by that factor."
            .formatted(
                Text.number(step * ratio, 6),
                Text.number(step, 6),
                Text.number(gravity * ratio, 6),
                Text.number(gravity, 6),
                ratio > 1 ? "large" : "small");
    return Mend.ofFluxes(
        advice, spec.fluxNames(), (sample, name) -> sample.in.flux(name).times(ratio));
  }
}
