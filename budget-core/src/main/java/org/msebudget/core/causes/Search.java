package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.terms.ColumnValues;

/**
 * Finds the sums of a few parts that explain what is left of one leak. A sum costs the logarithm of
 * the mean square that it leaves, and a price for each part, and the cheapest wins.
 */
final class Search {
  /** The rounding of 64-bit column contents, W m-2. */
  static final double NOISE = 1e-6;

  /** A part must leave a twentieth of the squared leak that the others would. */
  static final double GAIN = 20;

  /** Two sums whose costs differ by less fit alike. */
  static final double ALIKE = Math.log(2);

  /** A wrong number in the code gives an exact leak, so it must gain this much to be believed. */
  private static final double EXACT_GAIN = 300;

  /** The chance that is tolerated of a fit to an unrelated leak. */
  private static final double CHANCE = 1e-4;

  private static final int MOST_PARTS = 4;

  /** The number of sums of each size that are given another part. */
  private static final int BEAM = 12;

  /** The sums that fit best and alike; none if the leak is closed, or is not explained. */
  final List<Fit> best;

  final double cost;
  final ColumnValues left;
  private final SampledLeak leak;
  private final List<Part> parts;
  private final double meanSquare;
  private final int[] leaking;

  Search(SampledLeak leak, List<Part> parts, ColumnValues left) {
    this.leak = leak;
    this.parts = parts;
    this.left = left;
    meanSquare = SampledLeak.meanSquare(left);
    leaking = leak.over(left);
    List<Fit> sound = leaking.length == 0 ? List.of() : search();
    List<Fit> decoys = sound.stream().filter(fit -> fit.has(Part.Match.DECOY)).toList();
    List<Fit> causes =
        sound.stream()
            .filter(fit -> !fit.has(Part.Match.DECOY) && isConvincing(fit))
            .filter(fit -> decoys.stream().noneMatch(decoy -> outdoes(decoy, fit)))
            .toList();
    cost = causes.stream().mapToDouble(this::cost).reduce(level(1), Math::min);
    best = causes.stream().filter(fit -> cost(fit) < cost + ALIKE).toList();
  }

  private List<Fit> search() {
    Regression everywhere = new Regression(left, parts, Where.everywhere(leak.sample()));
    List<Fit> all = new ArrayList<>();
    List<BitSet> beam = List.of(new BitSet());
    for (int size = 1; size <= MOST_PARTS && all.stream().noneMatch(this::isFinal); size++) {
      Map<BitSet, Fit> fits = new LinkedHashMap<>();
      extended(beam).forEach(sum -> fits.computeIfAbsent(sum, everywhere::fit));
      all.addAll(plausible(fits.values().stream()));
      // A leak is the sum of its increments and its fluxes, which explains nothing.
      fits.values().removeIf(fit -> fit.left() < 1e-9 && !fit.isPlausible());
      beam =
          fits.keySet().stream()
              .sorted(Comparator.comparingDouble(sum -> get(fits, sum).left()))
              .limit(size == 1 ? 2 * BEAM : BEAM)
              .toList();
    }
    if (all.stream().noneMatch(fit -> fit.parts().size() == 1 && isFinal(fit))) {
      for (Where where : Where.around(leak.sample(), leaking)) {
        all.addAll(
            plausible(
                extended(List.of(new BitSet())).map(new Regression(left, parts, where)::fit)));
      }
    }
    return all;
  }

  /** Each of these sums with each part that it lacks. */
  private Stream<BitSet> extended(List<BitSet> sums) {
    List<BitSet> longer = new ArrayList<>();
    for (BitSet sum : sums) {
      for (int n = sum.nextClearBit(0); n < parts.size(); n = sum.nextClearBit(n + 1)) {
        longer.add((BitSet) sum.clone());
        longer.get(longer.size() - 1).set(n);
      }
    }
    return longer.stream();
  }

  private List<Fit> plausible(Stream<Fit> fits) {
    Predicate<Fit> gains = fit -> fit.left() * GAIN < 1 && cost(fit) < level(1) + ALIKE;
    return fits.filter(gains).filter(Fit::isPlausible).map(Fit::exact).filter(gains).toList();
  }

  /** Whether it leaves only noise, so that no further part could do better. */
  private boolean isFinal(Fit fit) {
    return level(fit.left()) < level(0) + ALIKE && !fit.has(Part.Match.DECOY) && isConvincing(fit);
  }

  private boolean isConvincing(Fit fit) {
    ColumnValues residual = fit.residual();
    double[] rest = residual.values();
    int[] tested = Arrays.stream(leaking).filter(i -> !Double.isNaN(rest[i])).toArray();
    int still = leak.over(residual).length;
    int size = fit.parts().size();
    // A few large leaks can carry a sum of squares, so most rows must agree with it.
    long agree =
        Arrays.stream(tested)
            .filter(i -> Math.abs(rest[i]) < Math.abs(left.values()[i]) / 2)
            .count();
    double gain = Math.exp(level(1) - level(fit.left()));
    boolean exactEnough =
        !fit.has(Part.Match.EXACT) || still == 0 || (size == 1 && gain > EXACT_GAIN);
    return exactEnough
        && 2 * agree > tested.length
        && 4 * still <= 5 * tested.length
        && (still == 0 || fit.where().words().isEmpty() || gain > EXACT_GAIN)
        && isBeyondChance(fit, tested, gain)
        && (size == 1 || IntStream.range(0, size).mapToObj(fit::share).allMatch(this::fitsIn));
  }

  /** A part of a sum must matter by itself. And large parts that cancel can make up anything. */
  private boolean fitsIn(ColumnValues share) {
    return leak.over(share).length > 0
        && SampledLeak.meanSquare(share) < 4 * SampledLeak.meanSquare(left.plus(0, share));
  }

  /**
   * An unrelated part gains g on n independent values with a chance of about g to the power -n / 2.
   * The steps of one column are far from independent.
   */
  private boolean isBeyondChance(Fit fit, int[] rows, double gain) {
    List<double[]> all = leak.sample().rows;
    long columns =
        Arrays.stream(rows).mapToDouble(i -> all.get(i)[Sampling.COLUMN]).distinct().count();
    int choices = fit.parts().size() + (fit.where().words().isEmpty() ? 0 : 1);
    double free = (double) columns + (double) (rows.length - columns) / 4 - choices;
    return free * Math.log(gain) / 2 > choices * Math.log(parts.size()) - Math.log(CHANCE);
  }

  /** A cause that closes the leak may tie with a decoy, and any other must beat it. */
  private boolean outdoes(Fit decoy, Fit cause) {
    boolean closes = leak.over(cause.residual()).length == 0;
    return decoy.parts().size() <= cause.parts().size()
        && cost(decoy) < cost(cause) + (closes ? -ALIKE : ALIKE);
  }

  private double cost(Fit fit) {
    return level(fit.left())
        + fit.parts().stream().mapToDouble(Search::price).sum()
        + price(fit.where());
  }

  /** A part with no factor to fit is a stronger claim, and wins where two fit alike. */
  static double price(Part part) {
    return Math.log(part.match == Part.Match.WHOLE ? GAIN / 3 : GAIN);
  }

  static double price(Where where) {
    return where.words().isEmpty() ? 0 : Math.log(GAIN);
  }

  private double level(double share) {
    double noise = Math.max(NOISE, leak.check().tolerance().deviation());
    return Math.log(Math.max(noise * noise, share * meanSquare));
  }
}
