package org.msebudget.core.causes;

import java.util.List;
import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.terms.ColumnValues;

/** One flux has the wrong sign or units, is counted twice, or is not applied. */
final class WrongFluxScale {
  /** No mistake of units gives more: from kg m-2 s-1 to W m-2 it is 2.5e6. */
  private static final double LARGEST = 1e7;

  private WrongFluxScale() {}

  static Stream<Part> parts(SampledLeak leak) {
    return leak.fluxes().stream().map(flux -> part(leak, flux));
  }

  private static Part part(SampledLeak leak, String flux) {
    ColumnValues brought = leak.removedBy(times(flux, 2).change());
    return new Part("flux_scale", "flux:" + flux, "a multiple of " + flux, brought)
        .fitted(Part.Match.EXACT, -LARGEST, LARGEST)
        .value(WrongFluxScale::factor)
        .meaning(
            f ->
                "The state shows %s times %s: %s"
                    .formatted(flux, Text.number(factor(f), 6), why(factor(f))))
        .mendedBy(f -> times(flux, factor(f)));
  }

  private static double factor(double share) {
    return Math.abs(1 + share) < 1e-8 ? 0 : 1 + share;
  }

  private static Mend times(String flux, double factor) {
    return Mend.ofFluxes(
        "Report %s times %s, or mend what the model applies."
            .formatted(flux, Text.number(factor, 7)),
        List.of(flux),
        (sample, name) -> sample.in.flux(name).times(factor));
  }

  private static String why(double factor) {
    if (factor == 0) {
      return "it is not applied, or not before the snapshot.";
    }
    if (Math.abs(factor + 1) < 0.01) {
      return "its sign is the wrong way round.";
    }
    if (Math.abs(factor - 0.5) < 0.005) {
      return "it is counted twice, or taken over two steps.";
    }
    return factor < 0 ? "check its sign and its units." : "check its units, and any sub-steps.";
  }
}
