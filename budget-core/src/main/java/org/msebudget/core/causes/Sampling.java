package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Check;

/**
 * Which columns of which steps a run samples, and what it holds of each. A sampled column of one
 * step is a row. Rows are chosen by a hash of the step and the column, and by the size of their
 * leaks, so the sample is the same for any tiling and any order of arrival.
 */
public final class Sampling {
  /** A row starts with these values, and goes on with its leaks, its inputs and any profile. */
  static final int STEP = 0;

  static final int COLUMN = 1;
  static final int LATITUDE = 2;
  static final int LAND = 3;
  static final int ALTITUDE = 4;
  static final int CROSSING = 5;
  static final int LEAKS = 6;

  /** The rows that a run keeps: drawn evenly, with profiles, and of each check's leaks. */
  private static final int EVEN = 1024;

  private static final int PROFILED = 256;
  private static final int LEAKING = 128;

  /** Each of those three ways takes about this many values in a step, to fit one record. */
  private static final int VALUES_PER_STEP = 24_000;

  /** A flux, or an integral at a boundary. The fluxes come after the last boundary. */
  record Input(int boundary, String name) {}

  final RunSpec spec;
  final List<Check> checks;
  final List<Input> inputs = new ArrayList<>();
  private final String prefix;
  private final int rowsPerStep;
  final int profilesPerStep;

  public Sampling(RunSpec spec) {
    this.spec = spec;
    checks = Check.of(spec);
    int boundaries = spec.schemes().boundaries();
    for (int b = 0; b < boundaries; b++) {
      Set<String> names = new LinkedHashSet<>(Integrals.withClues(spec, b));
      names.removeIf(
          name -> Integrals.usedAsMeans(spec).contains(name) && !name.equals(SampledLeak.LOWEST));
      for (String name : names) {
        inputs.add(new Input(b, name));
      }
    }
    spec.fluxNames().forEach(name -> inputs.add(new Input(boundaries, name)));
    String layout =
        Profile.fields(spec) + inputs.stream().map(Input::name).collect(Collectors.joining(" "));
    prefix = "row" + Integer.toHexString((checks.size() + layout).hashCode()) + "/";
    rowsPerStep = VALUES_PER_STEP / profileStart();
    // Profiles share a record with a tile's integrals: a small grid has room, and a large one
    // tiles.
    int columns = spec.grid().whole().size();
    double values = 1.5 * columns * inputs.size();
    double room = Math.max(Math.max(110_000 - values, values / 16), 8000);
    int fitting = (int) Math.min(room, 1.5 * VALUES_PER_STEP) / Profile.length(spec);
    profilesPerStep = Math.min(Math.min(PROFILED / 4, columns), fitting);
  }

  int profileStart() {
    return LEAKS + checks.size() + inputs.size();
  }

  String name(double[] row) {
    return prefix + (long) row[STEP] + "/" + (int) row[COLUMN];
  }

  /** Whether this names a row, and not one that a release with other inputs drew. */
  public boolean isRow(String name) {
    return name.startsWith(prefix);
  }

  /**
   * The columns whose profiles a step carries, spread evenly: many in a run's first steps, and then
   * as many as add a hundredth to its size.
   */
  IntStream profiled(long step) {
    int columns = spec.grid().whole().size();
    double later = Math.min(profilesPerStep / 8.0, 0.01 * columns / spec.levels().count());
    int count =
        step * profilesPerStep < PROFILED ? profilesPerStep : (int) (later + hash(~step, -1));
    return IntStream.range(0, count)
        .map(n -> (int) ((n + hash(~step, n)) * columns / count))
        .distinct();
  }

  /** Tells the columns that a step gives whether they leak or not. Later steps give fewer. */
  IntPredicate drawn(long step) {
    double count = Math.min(rowsPerStep, Math.max(4, EVEN / (2.0 * (step >> 1) + 2)));
    double share = count / spec.grid().whole().size();
    return column -> lot(step, column) < share;
  }

  /**
   * A column has the lot of its mirror image, and in two steps running, to compare their fluxes.
   */
  double lot(long step, int column) {
    return hash(step >> 1, Math.min(column, mirror(column)));
  }

  private double lot(double[] row) {
    return lot((long) row[STEP], (int) row[COLUMN]);
  }

  /** The column in the row that is as far from the grid's other end. */
  int mirror(int column) {
    Tile whole = spec.grid().whole();
    return (whole.rows() - 1 - column / whole.cols()) * whole.cols() + column % whole.cols();
  }

  /** Even between 0 and 1, by SplitMix64's mixing. */
  private static double hash(long step, int column) {
    long z = ((step << 24) + column + 1) * 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return ((z ^ (z >>> 31)) >>> 11) * 0x1p-53;
  }

  /** Drops from the clues of one step's tiles the rows that the step does not need. */
  public void trimStep(Map<String, double[]> clues) {
    List<double[]> rows = rows(clues);
    retain(clues, Stream.concat(rows.stream().filter(this::isUnconditional), leaksOfStep(rows)));
  }

  private boolean isUnconditional(double[] row) {
    return hasProfile(row) || isDrawn(row);
  }

  /** Rows need hold no more than their leaks for this. */
  Stream<double[]> leaksOfStep(List<double[]> rows) {
    int each = Math.max(3, Math.min(24, rowsPerStep / checks.size()));
    return groups().stream()
        .flatMap(group -> leaks(leaking(rows, group), group, each - each / 3, each / 3));
  }

  /** Drops the rows that the run does not need. The result is the same however often it is done. */
  public void trimRun(Map<String, double[]> kept) {
    List<double[]> rows = rows(kept);
    List<Stream<double[]>> chosen = new ArrayList<>(List.of(even(rows), profiles(rows, PROFILED)));
    for (int[] group : groups()) {
      List<double[]> leaking = leaking(rows, group);
      chosen.add(leaks(leaking, group, LEAKING, LEAKING / 8));
      chosen.add(profiles(leaking, LEAKING / 4));
      chosen.add(least(leaking.stream(), row -> row[STEP], 1));
    }
    retain(kept, chosen.stream().flatMap(some -> some));
  }

  /** The rows that stand for all columns and steps alike. */
  Stream<double[]> even(List<double[]> rows) {
    return least(rows.stream().filter(this::isDrawn), this::lot, EVEN);
  }

  private Stream<double[]> profiles(List<double[]> rows, int count) {
    return least(rows.stream().filter(this::hasProfile), this::lot, count);
  }

  private Stream<double[]> leaks(List<double[]> leaking, int[] group, int byLot, int worst) {
    return Stream.concat(
        least(leaking.stream(), this::lot, byLot),
        least(leaking.stream(), row -> -excess(row, group), worst));
  }

  /** Each check is sampled by itself, unless there are too many for that. */
  private List<int[]> groups() {
    int count = Math.max(1, Math.min(checks.size(), rowsPerStep / 3));
    return IntStream.range(0, count)
        .mapToObj(first -> IntStream.iterate(first, c -> c < checks.size(), c -> c + count))
        .map(IntStream::toArray)
        .toList();
  }

  private List<double[]> leaking(List<double[]> rows, int[] group) {
    return rows.stream().filter(row -> excess(row, group) > 1).toList();
  }

  private double excess(double[] row, int[] group) {
    double most = 0;
    for (int c : group) {
      most = Math.max(most, Math.abs(row[LEAKS + c]) / checks.get(c).tolerance().limit());
    }
    return most;
  }

  /** Of equals, the first is taken. */
  private static Stream<double[]> least(
      Stream<double[]> rows, ToDoubleFunction<double[]> key, int count) {
    List<double[]> all = rows.toList();
    double[] keys = all.stream().mapToDouble(key).toArray();
    double[] sorted = keys.clone();
    Arrays.sort(sorted);
    return IntStream.range(0, keys.length)
        .filter(n -> keys.length <= count || keys[n] <= sorted[count - 1])
        .boxed()
        .sorted(Comparator.comparingDouble(n -> keys[n]))
        .limit(count)
        .map(all::get);
  }

  private boolean isDrawn(double[] row) {
    return drawn((long) row[STEP]).test((int) row[COLUMN]);
  }

  boolean hasProfile(double[] row) {
    return row.length > profileStart();
  }

  /** The rows among these fields, in the order of their steps and columns. */
  List<double[]> rows(Map<String, double[]> fields) {
    return fields.entrySet().stream()
        .filter(field -> isRow(field.getKey()))
        .map(Map.Entry::getValue)
        .sorted(
            Comparator.<double[]>comparingDouble(row -> row[STEP])
                .thenComparingDouble(row -> row[COLUMN]))
        .toList();
  }

  private void retain(Map<String, double[]> fields, Stream<double[]> rows) {
    Set<String> names = rows.map(this::name).collect(Collectors.toSet());
    fields.keySet().removeIf(name -> name.startsWith("row") && !names.contains(name));
  }
}
