package org.msebudget.core.causes;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.Tolerance;
import org.msebudget.core.terms.ColumnValues;

/** In some columns the latent heat flux is Lv + Lf times the evaporation. */
final class Sublimation {
  /** K. The air over ice may be a little above freezing. */
  private static final double WARMEST = 280;

  private Sublimation() {}

  static Stream<Part> parts(SampledLeak leak) {
    Constants c = leak.spec().constants();
    double ratio = c.lv() / (c.lv() + c.lf());
    double[] reported = leak.flux(FluxKind.HFLS).values();
    double[] shown =
        leak.change(leak.sample().in::water).plus(leak.flux(FluxKind.PR)).times(c.lv()).values();
    double noise = 3 * Tolerance.of(leak.spec(), Law.WATER).deviation() + Search.NOISE;
    IntPredicate sublimates =
        i ->
            Math.abs(shown[i] - ratio * reported[i])
                < Math.min(1e-3 * Math.abs(reported[i]) + noise, Math.abs(shown[i] - reported[i]));
    ColumnValues factors = leak.sample().each(i -> sublimates.test(i) ? ratio : 1);
    List<String> fluxes =
        leak.schemes().stream()
            .flatMap(scheme -> scheme.fluxes().stream())
            .filter(flux -> flux.kind() == FluxKind.HFLS)
            .map(SchemeFlux::name)
            .toList();
    Mend mend =
        Mend.ofFluxes(
            "Report Lv times the evaporation, which is %s times as much there."
                .formatted(Text.number(ratio, 6)),
            fluxes,
            (sample, name) -> sample.in.flux(name).times(factors));
    int[] rows =
        IntStream.range(0, shown.length)
            .filter(sublimates)
            .filter(i -> leak.check().exceeds(shown[i]))
            .toArray();
    Part part = Part.removedBy(leak, "sublimation", "sublimation", "the heat of sublimation", mend);
    part.place = place(leak, rows);
    return Stream.of(
        part.meaning(f -> "There " + Text.list(fluxes) + " is Lv + Lf times the evaporation."));
  }

  private static String place(SampledLeak leak, int[] rows) {
    ColumnValues land = new ColumnValues(leak.sample().value(Sampling.LAND)).select(rows);
    double warmest = SampledLeak.worst(leak.lowestTemperature().select(rows));
    boolean frozen = warmest > 0 && warmest < WARMEST;
    if (SampledLeak.known(land).allMatch(share -> share > 0.5)) {
      return frozen ? "over frozen land" : "over some of the land";
    }
    return frozen ? "over frozen surfaces" : "in some columns";
  }
}
