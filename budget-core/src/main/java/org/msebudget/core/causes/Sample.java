package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.option.Option;
import org.msebudget.core.run.RunDraft;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.StepInput;

/** A run's sampled rows, with their leaks as the laws give them, also after a mend. */
public final class Sample {
  final Sampling sampling;
  final RunSpec spec;
  final List<double[]> rows;
  final StepInput in;
  private final List<Map<String, double[]>> inputs;
  private final Map<Check, ColumnValues> leaks = new HashMap<>();

  /** Takes the rows by name, and passes over any other field. */
  public Sample(Sampling sampling, Map<String, double[]> fields) {
    this(sampling, sampling.rows(fields));
  }

  Sample(Sampling sampling, List<double[]> rows) {
    this(sampling, sampling.spec, rows, inputs(sampling, rows));
  }

  private Sample(
      Sampling sampling, RunSpec spec, List<double[]> rows, List<Map<String, double[]>> inputs) {
    this.sampling = sampling;
    this.spec = spec;
    this.rows = rows;
    this.inputs = inputs;
    in = new StepInput(spec, value(rows, Sampling.ALTITUDE), inputs);
  }

  private static List<Map<String, double[]>> inputs(Sampling sampling, List<double[]> rows) {
    List<Map<String, double[]>> inputs =
        Stream.<Map<String, double[]>>generate(HashMap::new)
            .limit(sampling.spec.schemes().boundaries() + 1L)
            .toList();
    int at = Sampling.LEAKS + sampling.checks.size();
    for (Sampling.Input input : sampling.inputs) {
      inputs.get(input.boundary()).put(input.name(), value(rows, at++));
    }
    return inputs;
  }

  private static double[] value(List<double[]> rows, int index) {
    return rows.stream().mapToDouble(row -> row[index]).toArray();
  }

  /** One of the values that every row starts with, such as {@link Sampling#STEP}. */
  double[] value(int index) {
    return value(rows, index);
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  ColumnValues each(IntToDoubleFunction ofRow) {
    return new ColumnValues(IntStream.range(0, rows.size()).mapToDouble(ofRow).toArray());
  }

  /** A check's leak in each row, W m-2. A gap is between steps, and so no mend changes it. */
  ColumnValues leak(Check check) {
    return leaks.computeIfAbsent(
        check,
        key ->
            check.isGap()
                ? new ColumnValues(value(Sampling.LEAKS + sampling.checks.indexOf(check)))
                : check.leak(in));
  }

  /** The sample as the run would give it with another value of an option. */
  Sample with(String option, String value) {
    return new Sample(
        sampling, RunDraft.of(spec).set(Option.named(option), value).spec(), rows, inputs);
  }

  /** The sample with other values of a flux. */
  Sample with(String flux, ColumnValues values) {
    List<Map<String, double[]>> other = new ArrayList<>(inputs);
    Map<String, double[]> fluxes = new HashMap<>(other.remove(other.size() - 1));
    fluxes.put(flux, values.values());
    other.add(fluxes);
    return new Sample(sampling, spec, rows, other);
  }

  /** Each row's partner, so many steps later in the given column; negative where there is none. */
  int[] partners(int steps, IntUnaryOperator column) {
    Map<List<Double>, Integer> places = new HashMap<>();
    for (double[] row : rows) {
      places.put(List.of(row[Sampling.STEP], row[Sampling.COLUMN]), places.size());
    }
    return rows.stream()
        .map(
            r ->
                List.of(
                    r[Sampling.STEP] + steps, 1.0 * column.applyAsInt((int) r[Sampling.COLUMN])))
        .mapToInt(place -> places.getOrDefault(place, -1))
        .toArray();
  }

  /** The profiles across the n-th scheme, of the rows that have one. */
  List<Profile> profiles(int scheme) {
    return rows.stream()
        .filter(sampling::hasProfile)
        .map(row -> new Profile(sampling, row, scheme))
        .toList();
  }
}
