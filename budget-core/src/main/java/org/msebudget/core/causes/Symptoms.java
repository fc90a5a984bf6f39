package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.msebudget.core.Text;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.terms.ColumnValues;

/** Says what the sample shows of a leak that no cause explains. */
final class Symptoms {
  /** The steps and places that the leak keeps to; empty if there are none. */
  final String where;

  private final SampledLeak leak;
  private final Sample sample;
  private final ColumnValues values;
  private final int[] leaking;
  private final List<String> facts = new ArrayList<>();

  /** Takes what is left of the leak. */
  Symptoms(SampledLeak leak, ColumnValues values) {
    this.leak = leak;
    this.values = values;
    sample = leak.sample();
    leaking = leak.over(values);
    if (leaking.length == 0) {
      facts.add("is within the rounding of each column, and shows only in the area mean");
      where = "";
      return;
    }
    frequency();
    where = Text.list(places());
    if (!where.isEmpty()) {
      facts.add("is only " + where);
    }
    zonalMean();
  }

  /** In sentences. */
  String text() {
    String layers = leak.check().isGap() ? "" : layers();
    boolean untried = leak.ofEnergy() && !leak.check().isGap() && !sample.spec.kineticEnergy();
    return "In the sample it "
        + String.join("; it ", facts)
        + "."
        + (where.contains(" of every ") || where.matches(".*steps \\d+, .*")
            ? " A scheme that is computed now and then, and whose result is used again, leaks so."
            : "")
        + layers
        + (untried
            ? " Friction was not tried: that takes kinetic_energy = yes, and winds at every boundary."
            : "");
  }

  private void frequency() {
    Set<String> even =
        sample.sampling.even(sample.rows).map(sample.sampling::name).collect(Collectors.toSet());
    double[] watts = values.values();
    double share =
        IntStream.range(0, watts.length)
            .filter(
                i ->
                    even.contains(sample.sampling.name(sample.rows.get(i)))
                        && !Double.isNaN(watts[i]))
            .mapToDouble(i -> leak.check().exceeds(watts[i]) ? 1 : 0)
            .average()
            .orElse(0);
    facts.add(
        share < 0.01 ? "is rare" : "is in " + Wording.percent(share) + " of the columns and steps");
    long gains = Arrays.stream(leaking).filter(i -> watts[i] > 0).count();
    facts.add(
        gains == leaking.length
            ? "is always a gain"
            : gains == 0 ? "is always a loss" : "has both signs");
  }

  private List<String> places() {
    List<Where> around = new ArrayList<>(Where.around(sample, leaking));
    double[] rain = sample.in.total(FluxKind.PR).values();
    around.add(Where.of("where it rains", sample.each(i -> rain[i] > 0 ? 1 : 0), leaking));
    List<String> places =
        new ArrayList<>(around.stream().filter(Where::striking).map(Where::words).toList());
    if (places.stream()
        .anyMatch(words -> !words.contains("cell") && words.matches(".*(row|column).*"))) {
      places.removeIf(words -> words.contains("cell"));
    }
    return places;
  }

  /** Is told by the rows of the grid that the sample has whole. */
  private void zonalMean() {
    int cols = sample.spec.grid().whole().cols();
    Map<List<Double>, DoubleSummaryStatistics> circles = new LinkedHashMap<>();
    for (int i = 0; i < sample.rows.size(); i++) {
      double[] row = sample.rows.get(i);
      circles
          .computeIfAbsent(
              List.of(row[Sampling.STEP], Math.floor(row[Sampling.COLUMN] / cols)),
              key -> new DoubleSummaryStatistics())
          .accept(values.values()[i]);
    }
    circles.values().removeIf(circle -> circle.getCount() < cols);
    double ofMeans =
        circles.values().stream()
            .mapToDouble(c -> c.getAverage() * c.getAverage())
            .average()
            .orElse(Double.NaN);
    // The mean of unrelated values has 1 / cols of their mean square.
    if (sample.spec.grid().whole().rows() > 1
        && circles.size() > 3
        && ofMeans * cols < 0.01 * SampledLeak.meanSquare(values)) {
      facts.add("has no zonal mean");
    }
  }

  private String layers() {
    int count = sample.spec.levels().count();
    int[] changed =
        sample.profiles(leak.scheme()).stream()
            .flatMapToInt(p -> p.layers().filter(p::changes))
            .distinct()
            .sorted()
            .toArray();
    if (leak.check().coversAllPhysics() || changed.length == 0) {
      return "";
    }
    int down = changed[changed.length - 1] + 1;
    int up = count - changed[0];
    return 2 * Math.min(down, up) > count
        ? ""
        : " The scheme acts only in the %s %s of the %s layers."
            .formatted(down < up ? "top" : "lowest", Math.min(down, up), count);
  }
}
