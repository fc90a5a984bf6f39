package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.stats.ExactSum;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.StepInput;

/**
 * One tile's clues in one step. Only the columns that leak and the probes are looked at, so a
 * closed run costs next to nothing. Clues of one name add up, to the same bits in any order.
 */
public final class TileClues {
  private final CluePlan plan;
  private final Tile tile;
  private final double[] latitudes;
  private final double[] land;

  /** Takes each column's latitude, and its land fraction or else 0. */
  public TileClues(CluePlan plan, Tile tile, double[] latitudes, double[] land) {
    this.plan = plan;
    this.tile = tile;
    this.latitudes = latitudes;
    this.land = land;
  }

  /** Adds one tile's clues to those of others. */
  public static void add(Map<String, double[]> total, Map<String, double[]> more) {
    more.forEach(
        (name, values) ->
            total.merge(
                name, values, (a, b) -> new ColumnValues(a).plus(new ColumnValues(b)).values()));
  }

  /** Takes the step's input, and its terms with NaN in the columns that do not count. */
  public Map<String, double[]> of(StepInput in, Map<String, double[]> terms) {
    Map<String, double[]> clues = new LinkedHashMap<>();
    for (int c = 0; c < plan.checks.size(); c++) {
      Check check = plan.checks.get(c);
      int[] leaking = leaking(check, get(terms, check.term()));
      if (leaking.length > 0) {
        StepInput some = in.select(leaking);
        List<double[]> variables = variables(c, some, terms, leaking);
        clues.put(CluePlan.PRODUCTS + c, products(variables));
        clues.put(CluePlan.PLACES + c, places(variables.get(0), some, leaking));
      }
    }
    probes(in, terms, clues);
    clues.put(CluePlan.CHANGED, Suspicions.changed(in));
    return clues;
  }

  /** A check's leak and candidates in every column, by name, for a plot of one against another. */
  public Map<String, double[]> fields(int check, StepInput in, Map<String, double[]> terms) {
    List<double[]> variables =
        variables(check, in, terms, IntStream.range(0, tile.size()).toArray());
    Map<String, double[]> fields = new LinkedHashMap<>();
    for (int v = 0; v < variables.size(); v++) {
      fields.put(
          v == 0 ? CluePlan.LEAK : plan.candidates(check).get(v - 1).name(), variables.get(v));
    }
    return fields;
  }

  private static int[] leaking(Check check, double[] term) {
    int[] columns = new int[term.length];
    int count = 0;
    for (int i = 0; i < term.length; i++) {
      if (check.exceeds(term[i] * check.watts())) {
        columns[count++] = i;
      }
    }
    return Arrays.copyOf(columns, count);
  }

  private List<double[]> variables(
      int c, StepInput some, Map<String, double[]> terms, int[] columns) {
    Check check = plan.checks.get(c);
    List<double[]> variables = new ArrayList<>();
    variables.add(
        new ColumnValues(get(terms, check.term())).select(columns).times(check.watts()).values());
    plan.candidates(c).forEach(candidate -> variables.add(candidate.values().apply(some).values()));
    return variables;
  }

  private static double[] products(List<double[]> variables) {
    List<ExactSum> sums = new ArrayList<>();
    for (int a = 0; a < variables.size(); a++) {
      for (int b = 0; b <= a; b++) {
        sums.add(ExactSum.of(variables.get(a), variables.get(b), CluePlan.SCALE));
      }
    }
    return ExactSum.pairs(sums);
  }

  private double[] places(double[] leak, StepInput some, int[] columns) {
    double[] rain = some.total(FluxKind.PR).values();
    List<ExactSum> sums = new ArrayList<>();
    double[] ones = new double[columns.length];
    Arrays.fill(ones, 1);
    for (Place place : Place.values()) {
      double[] part = new double[columns.length];
      Arrays.setAll(
          part, i -> place.part(leak[i], latitudes[columns[i]], land[columns[i]], rain[i]));
      sums.add(ExactSum.of(ones, part, CluePlan.SCALE));
    }
    return ExactSum.pairs(sums);
  }

  private void probes(StepInput in, Map<String, double[]> terms, Map<String, double[]> clues) {
    double[] anyLeak = get(terms, plan.checks.get(0).term());
    int[] probes =
        IntStream.range(0, plan.probes.count())
            .filter(
                p ->
                    plan.probes.within(tile, p) >= 0
                        && !Double.isNaN(anyLeak[plan.probes.within(tile, p)]))
            .toArray();
    if (probes.length == 0) {
      return;
    }
    int[] columns = Arrays.stream(probes).map(p -> plan.probes.within(tile, p)).toArray();
    StepInput some = in.select(columns);
    List<double[]> values = new ArrayList<>();
    values.add(some.total(FluxKind.PR).values());
    values.add(Suspicions.crossing(some, new ColumnValues(latitudes).select(columns).values()));
    for (int c = 0; c < plan.checks.size(); c++) {
      values.addAll(variables(c, some, terms, columns));
    }
    for (int n = 0; n < probes.length; n++) {
      int column = n;
      clues.put(
          CluePlan.PROBE + probes[n],
          values.stream().mapToDouble(field -> field[column]).toArray());
    }
  }
}
