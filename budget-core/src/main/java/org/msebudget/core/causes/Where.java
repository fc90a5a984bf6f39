package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.msebudget.core.terms.ColumnValues;

/**
 * Some of a run's steps or places.
 *
 * @param words such as "over land"; empty for all of them
 * @param weights how much of each row of the sample lies there, 0 to 1
 * @param striking whether a leak would hardly keep to them by chance
 */
record Where(String words, ColumnValues weights, boolean striking) {
  private static final int LONGEST_STRIDE = 128;
  private static final double CHANCE = Math.log(1e-3);

  static Where everywhere(Sample sample) {
    return new Where("", sample.each(row -> 1), false);
  }

  /** It is striking if all these rows touch it, while many others do not. */
  static Where of(String words, ColumnValues weights, int[] rows) {
    double share = SampledLeak.known(weights).map(Math::signum).average().orElse(1);
    boolean holds = SampledLeak.known(weights.select(rows)).allMatch(weight -> weight > 0);
    return new Where(
        words, weights, holds && share < 0.9 && rows.length * Math.log(share) < 2 * CHANCE);
  }

  /** Land, sea, and the narrowest ranges and strides of steps and columns that hold these rows. */
  static List<Where> around(Sample sample, int[] rows) {
    List<Where> all = new ArrayList<>();
    if (sample.spec.landFraction()) {
      double[] land = sample.value(Sampling.LAND);
      all.add(of("over land", sample.each(i -> land[i]), rows));
      all.add(of("over the sea", sample.each(i -> 1 - land[i]), rows));
    }
    double[] numbers = sample.value(Sampling.COLUMN);
    int cols = sample.spec.grid().whole().cols();
    // A step's columns are so many trials, but a column is much the same from step to step.
    int columns = (int) Arrays.stream(rows).mapToDouble(i -> numbers[i]).distinct().count();
    Axis step =
        new Axis("step", sample.each(i -> sample.rows.get(i)[Sampling.STEP]), rows, rows.length);
    Axis column = new Axis("column", sample.each(i -> numbers[i] % cols), rows, columns);
    Stream.of(step.range(), step.stride(), column.range(), column.stride())
        .forEach(where -> where.ifPresent(all::add));
    if (sample.spec.grid().whole().rows() > 1) {
      Optional<Where> band =
          new Axis("row", sample.each(i -> Math.floor(numbers[i] / cols)), rows, columns).range();
      band.ifPresent(all::add);
      band.flatMap(one -> column.range().map(one::and)).ifPresent(all::add);
      Axis cell = new Axis("cell", new ColumnValues(numbers), rows, columns);
      Stream.of(cell.range(), cell.stride())
          .flatMap(Optional::stream)
          .forEach(w -> all.add(new Where(w.words + ", counted along the rows", w.weights, false)));
    }
    return all;
  }

  private Where and(Where other) {
    return new Where(words + " and " + other.words, weights.times(other.weights), false);
  }

  /** The positions along one axis: of every row, of the sample as a whole, and of the leak. */
  private static final class Axis {
    private final String unit;
    private final double[] positions;
    private final long[] sampled;
    private final long[] leaking;
    private final int trials;

    Axis(String unit, ColumnValues ofRows, int[] rows, int trials) {
      this.unit = unit;
      positions = ofRows.values();
      sampled = distinct(ofRows);
      leaking = distinct(ofRows.select(rows));
      this.trials = trials;
    }

    private static long[] distinct(ColumnValues values) {
      return Arrays.stream(values.values()).mapToLong(x -> (long) x).distinct().sorted().toArray();
    }

    Optional<Where> range() {
      long first = leaking[0];
      long last = leaking[leaking.length - 1];
      String words =
          unit.equals("step") && last == sampled[sampled.length - 1]
              ? "since step " + first
              : first == last
                  ? "in " + unit + " " + first
                  : "in " + unit + "s " + first + " to " + last;
      Where where = where(words, at -> at >= first && at <= last, false);
      double inside = SampledLeak.known(where.weights).average().orElse(1);
      boolean striking = inside < 0.8 && (trials - 2) * Math.log(inside) < CHANCE;
      return Optional.of(new Where(words, where.weights, striking)).filter(any -> inside < 1);
    }

    /** The period whose pattern is the least likely by chance. */
    Optional<Where> stride() {
      Optional<Where> best = Optional.empty();
      double leastChance = 0;
      for (int stride = 2; stride <= Math.min(LONGEST_STRIDE, sampled.length / 2); stride++) {
        int period = stride;
        BitSet phases = new BitSet();
        Arrays.stream(leaking).forEach(at -> phases.set((int) (at % period)));
        int count = phases.cardinality();
        LongPredicate inside = at -> phases.get((int) (at % period));
        double share = (double) Arrays.stream(sampled).filter(inside).count() / sampled.length;
        double chance =
            leaking.length * Math.log(share)
                + (Math.min(count, period - count) + 1) * Math.log(period);
        // A range is no stride, and so the pattern must come round.
        if (chance < leastChance && leaking[leaking.length - 1] - leaking[0] >= period) {
          leastChance = chance;
          int first = phases.nextSetBit(0);
          String words =
              count == 1
                  ? "in %ss %s, %s and so on".formatted(unit, first, first + period)
                  : "in %s of every %s %ss".formatted(count, period, unit);
          boolean always =
              unit.equals("step")
                  && leaking.length > 2 * count
                  && leaking.length == Math.round(share * sampled.length);
          best = Optional.of(where(words, inside, always || chance < CHANCE));
        }
      }
      return best;
    }

    private Where where(String words, LongPredicate inside, boolean striking) {
      double[] weights = Arrays.stream(positions).map(x -> inside.test((long) x) ? 1 : 0).toArray();
      return new Where(words, new ColumnValues(weights), striking);
    }
  }
}
