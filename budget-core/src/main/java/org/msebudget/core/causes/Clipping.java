package org.msebudget.core.causes;

import java.util.List;
import java.util.stream.Stream;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Constants;
import org.msebudget.core.terms.ColumnValues;

/** A scheme sets negative water to 0, or applies only one sign of a flux. */
final class Clipping {
  private static final String KIND = "clipping";

  private Clipping() {}

  static Stream<Part> parts(SampledLeak leak) {
    Constants c = leak.spec().constants();
    double liquid = leak.ofEnergy() ? 0 : c.lv();
    double ice = leak.ofEnergy() ? -c.lf() : c.lv();
    Profile.Integrand vapour = (p, k) -> c.lv() * deficit(p, Field.QV, k);
    Profile.Integrand condensate =
        (p, k) -> liquid * deficit(p, Field.QL, k) + ice * deficit(p, Field.QI, k);
    return Stream.concat(
        Stream.of(filled(leak, "vapour", vapour), filled(leak, "condensate", condensate)),
        leak.fluxes().stream()
            .filter(flux -> hasBothSigns(leak.sample().in.flux(flux)))
            .flatMap(flux -> Stream.of(oneSign(leak, flux, 1), oneSign(leak, flux, -1))));
  }

  private static double deficit(Profile column, Field water, int layer) {
    return Math.max(0, -column.before(water, layer));
  }

  private static Part filled(SampledLeak leak, String what, Profile.Integrand gain) {
    return new Part(
            KIND, what, "the " + what + " that was negative before it", leak.overLayers(gain))
        .meaning(
            f ->
                "The scheme sets it to 0. A snapshot after that would let it be listed as a fixer.")
        .ofModel();
  }

  private static boolean hasBothSigns(ColumnValues flux) {
    return SampledLeak.known(flux).anyMatch(x -> x > 0)
        && SampledLeak.known(flux).anyMatch(x -> x < 0);
  }

  private static Part oneSign(SampledLeak leak, String flux, int sign) {
    String words = "the " + (sign < 0 ? "negative" : "positive") + " values of " + flux;
    Mend mend =
        Mend.ofFluxes(
            "Report them as 0, or apply them.",
            List.of(flux),
            (sample, name) -> {
              double[] values = sample.in.flux(name).values();
              return sample.each(row -> sign * values[row] > 0 ? 0 : values[row]);
            });
    return Part.removedBy(leak, KIND, words, words, mend)
        .meaning(f -> "They are reported, and not applied.");
  }
}
