package org.msebudget.core.causes;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A scheme with fluxes heats every layer but the top or the lowest, and leaks a layer's worth. */
final class LayerSkipped {
  private static final int FEWEST_PROFILES = 8;

  private LayerSkipped() {}

  static Optional<Candidates.Shape> of(SampledLeak leak, Totals totals) {
    if (!leak.ofEnergy() || leak.fluxes().isEmpty()) {
      return Optional.empty();
    }
    List<Profile> columns =
        leak.sample().profiles(leak.scheme()).stream()
            .filter(p -> p.layers().anyMatch(k -> p.heating(k) != 0))
            .toList();
    double heating =
        Math.sqrt(SampledLeak.meanSquare(leak.overLayers((p, k) -> Math.abs(p.heating(k)))));
    double layers = totals.rms() / heating * leak.spec().levels().count();
    if (columns.size() < FEWEST_PROFILES || !(layers > 0.02 && layers < 5)) {
      return Optional.empty();
    }
    return Stream.of("top", "lowest")
        .filter(end -> columns.stream().allMatch(column -> skipsOnly(column, end)))
        .findAny()
        .map(
            end ->
                new Candidates.Shape(
                    "layer_skipped",
                    "about one layer's heating, and changes every layer but the " + end,
                    "Check the bounds of its loop over the layers.",
                    0));
  }

  private static boolean skipsOnly(Profile column, String end) {
    int[] layers = column.layers().toArray();
    int skipped = layers[end.equals("top") ? 0 : layers.length - 1];
    return column.layers().allMatch(k -> (column.heating(k) == 0) == (k == skipped));
  }
}
