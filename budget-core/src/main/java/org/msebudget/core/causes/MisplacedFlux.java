package org.msebudget.core.causes;

import java.util.List;
import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.terms.ColumnValues;

/**
 * A flux is that of a neighbouring step, or of the mirrored row.
 *
 * @param partners for each row, the one that has the flux which belongs to it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record MisplacedFlux(String kind, String fault, String advice, int[] partners) {
  private static final String IN_TIME =
      "Hand over a step's fluxes after its schemes have run; in files, check which end of the step their times name.";
  private static final String IN_ORDER =
      "Give the fluxes with their rows in the same order as the state.";

  static Stream<Part> parts(SampledLeak leak) {
    Sample sample = leak.sample();
    List<String> fluxes = leak.fluxes();
    List<List<String>> eachOrAll =
        Stream.concat(fluxes.stream().map(List::of), Stream.of(fluxes)).distinct().toList();
    return Stream.of(
            new MisplacedFlux("flux_late", "one step late", IN_TIME, sample.partners(1, c -> c)),
            new MisplacedFlux("flux_late", "one step early", IN_TIME, sample.partners(-1, c -> c)),
            new MisplacedFlux(
                "flux_flipped",
                "upside down",
                IN_ORDER,
                sample.partners(0, sample.sampling::mirror)))
        .flatMap(misplaced -> eachOrAll.stream().map(some -> misplaced.part(leak, some)));
  }

  private Part part(SampledLeak leak, List<String> fluxes) {
    String words = "the error of reporting " + Text.list(fluxes) + " " + fault;
    return Part.removedBy(leak, kind, words, words, Mend.ofFluxes(advice, fluxes, this::moved));
  }

  private ColumnValues moved(Sample sample, String flux) {
    double[] values = sample.in.flux(flux).values();
    return sample.each(row -> partners[row] < 0 ? Double.NaN : values[partners[row]]);
  }
}
