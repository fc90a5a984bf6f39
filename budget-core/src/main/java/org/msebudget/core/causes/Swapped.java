package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.msebudget.core.Text;

/** Each of two fluxes is given in the other's place. */
final class Swapped {
  private static final int MOST_PAIRS = 24;

  private Swapped() {}

  static Stream<Part> parts(SampledLeak leak) {
    Map<String, Boolean> inKilograms = new LinkedHashMap<>();
    leak.spec()
        .schemes()
        .fluxes()
        .forEach(f -> inKilograms.put(f.name(), f.kind().isPrecipitation()));
    inKilograms.keySet().retainAll(leak.spec().fluxNames());
    return leak.fluxes().stream()
        .flatMap(
            own ->
                inKilograms.keySet().stream()
                    .filter(other -> !other.equals(own))
                    .filter(other -> get(inKilograms, other).equals(inKilograms.get(own)))
                    .map(other -> Stream.of(own, other).sorted().toList()))
        .distinct()
        .limit(MOST_PAIRS)
        .map(pair -> part(leak, pair));
  }

  private static Part part(SampledLeak leak, List<String> pair) {
    String both = Text.list(pair);
    Mend mend =
        Mend.ofFluxes(
            "Exchange " + both + ", where they are reported or where they are applied.",
            pair,
            (sample, name) -> sample.in.flux(pair.get(1 - pair.indexOf(name))));
    return Part.removedBy(leak, "swapped", both, "the difference of " + both, mend)
        .meaning(f -> "Each acts in the other's place.");
  }
}
