package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.LayerMass;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/**
 * Copies the profiles of the few columns that a run samples out of one patch's states. Each field
 * of a column is named COLUMN/FIELD, and holds the layers of each boundary in turn.
 */
public final class ProfileTaker {
  private final Sampling sampling;
  private final ArrayLayout layout;
  private final int[] numbers;

  /** In order, each column's number in the upper half with its position in the lower. */
  private final long[] byNumber;

  private Map<String, double[]> profiles = new LinkedHashMap<>();
  private int[] positions = {};
  private long step = -1;

  /** Takes the grid's number of each of the patch's columns, in order and without a halo. */
  public ProfileTaker(RunSpec spec, ArrayLayout layout, int[] numbers) {
    sampling = new Sampling(spec);
    this.layout = layout;
    this.numbers = numbers;
    byNumber =
        IntStream.range(0, numbers.length)
            .mapToLong(n -> ((long) numbers[n] << Integer.SIZE) | n)
            .sorted()
            .toArray();
  }

  static String name(int column, Field field) {
    return column + "/" + field.label();
  }

  /** The column that a field of a profile belongs to; negative if the name is no such field's. */
  public static int column(String name) {
    return name.matches("\\d{1,9}/.*")
        ? Integer.parseInt(name.substring(0, name.indexOf('/')))
        : -1;
  }

  /** Takes one boundary. Those of a step may come in any order. */
  public void take(long itsStep, int boundary, Map<Field, double[]> state) {
    if (itsStep != step) {
      step = itsStep;
      profiles = new LinkedHashMap<>();
      positions = sampling.profiled(step).flatMap(this::position).toArray();
    }
    RunSpec spec = sampling.spec;
    int layers = spec.levels().count();
    for (int position : positions) {
      Map<Field, double[]> column = column(state, position);
      for (Field field : Profile.fields(spec)) {
        double[] all =
            profiles.computeIfAbsent(
                name(numbers[position], field),
                key -> new double[spec.schemes().boundaries() * layers]);
        System.arraycopy(
            field == Field.DP ? thickness(column) : get(column, field),
            0,
            all,
            boundary * layers,
            layers);
      }
    }
  }

  /** The profiles of the step that has just been given, which the caller may keep. */
  public Map<String, double[]> taken() {
    step = -1;
    return profiles;
  }

  private IntStream position(int column) {
    int at = Arrays.binarySearch(byNumber, (long) column << Integer.SIZE);
    at = at < 0 ? -at - 1 : at;
    return at < byNumber.length && byNumber[at] >> Integer.SIZE == column
        ? IntStream.of((int) byNumber[at])
        : IntStream.empty();
  }

  private Map<Field, double[]> column(Map<Field, double[]> state, int position) {
    Tile owned = layout.owned();
    Tile cell =
        new Tile(
            owned.row() + position / owned.cols(), owned.col() + position % owned.cols(), 1, 1);
    Map<Field, double[]> column = new EnumMap<>(state);
    column.replaceAll((field, values) -> layout.extract(values, cell, false));
    return column;
  }

  /** The weight of the air that water is given per kilogram of. */
  private double[] thickness(Map<Field, double[]> column) {
    double[] dp = LayerMass.thickness(sampling.spec, column);
    if (!sampling.spec.energy().mixingRatios()) {
      return dp;
    }
    List<double[]> waters =
        Stream.of(Field.QV, Field.QL, Field.QI)
            .filter(column::containsKey)
            .map(column::get)
            .toList();
    return IntStream.range(0, dp.length)
        .mapToDouble(k -> dp[k] / (1 + waters.stream().mapToDouble(w -> w[k]).sum()))
        .toArray();
  }
}
