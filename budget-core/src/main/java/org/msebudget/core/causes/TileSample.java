package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.StepInput;

/**
 * Draws one tile's clues from each step: its rows of the {@link Sampling}, and which schemes have
 * changed the state. Clues of one name add up over tiles, and no two tiles have the same row.
 */
public final class TileSample {
  /** The clue that is positive for each scheme that has changed some column. */
  public static final String CHANGED = "changed";

  private final Sampling sampling;
  private final int[] numbers;
  private final double[] latitudes;
  private final double[] land;
  private final IntPredicate judged;

  /** Takes each column's latitude, its land fraction or else 0, and whether its leaks count. */
  public TileSample(
      Sampling sampling, Tile tile, double[] latitudes, double[] land, IntPredicate judged) {
    this.sampling = sampling;
    numbers = sampling.spec.grid().numbers(tile);
    this.latitudes = latitudes;
    this.land = land;
    this.judged = judged;
  }

  /**
   * The clues of a step, by name.
   *
   * @param terms NaN in the columns that do not count
   * @param profiles as a {@link ProfileTaker} gives them
   */
  public Map<String, double[]> of(
      long step, StepInput in, Map<String, double[]> terms, Map<String, double[]> profiles) {
    double[][] leaks = leaks(terms);
    IntPredicate drawn = sampling.drawn(step);
    BitSet leaking = leaking(leaks);
    List<double[]> heads = leaking.stream().mapToObj(i -> head(step, i, leaks)).toList();
    BitSet chosen = new BitSet();
    sampling
        .leaksOfStep(heads)
        .forEach(head -> chosen.set(Arrays.binarySearch(numbers, (int) head[Sampling.COLUMN])));
    profiles.keySet().stream()
        .mapToInt(name -> Arrays.binarySearch(numbers, ProfileTaker.column(name)))
        .filter(i -> i >= 0)
        .sorted()
        .distinct()
        .limit(sampling.profilesPerStep)
        .forEach(chosen::set);
    IntStream.range(0, numbers.length).filter(i -> drawn.test(numbers[i])).forEach(chosen::set);

    Map<String, double[]> clues = new LinkedHashMap<>();
    int[] valid = chosen.stream().filter(judged).filter(i -> !Double.isNaN(leaks[0][i])).toArray();
    for (double[] row : rows(step, in, leaks, valid)) {
      clues.put(sampling.name(row), Profile.append(sampling.spec, row, profiles));
    }
    clues.put(
        CHANGED,
        IntStream.range(0, sampling.spec.schemes().all().size())
            .mapToDouble(n -> in.differs(n, n + 1) ? 1 : 0)
            .toArray());
    return clues;
  }

  /** A check's leak in every column, and by name what may explain it without profiles. */
  public Map<String, double[]> fields(Check check, StepInput in, Map<String, double[]> terms) {
    List<double[]> rows = rows(0, in, leaks(terms), IntStream.range(0, numbers.length).toArray());
    return Candidates.fields(new SampledLeak(new Sample(sampling, rows), check));
  }

  private double[][] leaks(Map<String, double[]> terms) {
    return sampling.checks.stream().map(check -> get(terms, check.term())).toArray(double[][]::new);
  }

  private BitSet leaking(double[][] leaks) {
    BitSet leaking = new BitSet();
    for (int c = 0; c < leaks.length; c++) {
      Check check = sampling.checks.get(c);
      for (int i = 0; i < numbers.length; i++) {
        if (check.exceeds(leaks[c][i] * check.watts()) && judged.test(i)) {
          leaking.set(i);
        }
      }
    }
    return leaking;
  }

  /** A row's place and its leaks. */
  private double[] head(long step, int i, double[][] leaks) {
    double[] head = new double[Sampling.LEAKS + leaks.length];
    head[Sampling.STEP] = (double) step;
    head[Sampling.COLUMN] = numbers[i];
    head[Sampling.LATITUDE] = latitudes[i];
    head[Sampling.LAND] = land[i];
    for (int c = 0; c < leaks.length; c++) {
      head[Sampling.LEAKS + c] = leaks[c][i] * sampling.checks.get(c).watts();
    }
    return head;
  }

  private List<double[]> rows(long step, StepInput in, double[][] leaks, int[] columns) {
    if (columns.length == 0) {
      return List.of();
    }
    int fluxes = sampling.spec.schemes().boundaries();
    List<ColumnValues> inputs =
        sampling.inputs.stream()
            .map(
                x ->
                    x.boundary() < fluxes ? in.integral(x.boundary(), x.name()) : in.flux(x.name()))
            .toList();
    IntToDoubleFunction crossing = Suspicions.crossing(in, latitudes);
    List<double[]> rows = new ArrayList<>();
    for (int i : columns) {
      double[] row = Arrays.copyOf(head(step, i, leaks), sampling.profileStart());
      row[Sampling.ALTITUDE] = in.surfaceAltitude().values()[i];
      row[Sampling.CROSSING] = crossing.applyAsDouble(i);
      for (int n = 0; n < inputs.size(); n++) {
        row[Sampling.LEAKS + leaks.length + n] = inputs.get(n).values()[i];
      }
      rows.add(row);
    }
    return rows;
  }
}
