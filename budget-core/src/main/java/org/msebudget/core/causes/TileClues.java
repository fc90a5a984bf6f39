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

  /** The probes that lie in this tile: their places in its fields, and the names of their clues. */
  private final int[] probeColumns;

  private final List<String> probeNames;

  /** Takes each column's latitude, and its land fraction or else 0. */
  public TileClues(CluePlan plan, Tile tile, double[] latitudes, double[] land) {
    this.plan = plan;
    this.tile = tile;
    this.latitudes = latitudes;
    this.land = land;
    int[] probes =
        IntStream.range(0, plan.probes.count())
            .filter(p -> plan.probes.within(tile, p) >= 0)
            .toArray();
    probeColumns = Arrays.stream(probes).map(p -> plan.probes.within(tile, p)).toArray();
    probeNames = Arrays.stream(probes).mapToObj(p -> CluePlan.PROBE + p).toList();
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
    double watts = check.watts();
    int count = 0;
    for (double value : term) {
      count += check.exceeds(value * watts) ? 1 : 0;
    }
    int[] columns = new int[count];
    for (int i = 0, n = 0; n < count; i++) {
      if (check.exceeds(term[i] * watts)) {
        columns[n++] = i;
      }
    }
    return columns;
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
    double[][] parts =
        Place.parts(
            leak,
            new ColumnValues(latitudes).select(columns).values(),
            new ColumnValues(land).select(columns).values(),
            some.total(FluxKind.PR).values());
    List<ExactSum> sums = new ArrayList<>();
    double[] ones = parts[0];
    for (double[] part : parts) {
      sums.add(ExactSum.of(ones, part, CluePlan.SCALE));
    }
    return ExactSum.pairs(sums);
  }

  private void probes(StepInput in, Map<String, double[]> terms, Map<String, double[]> clues) {
    if (probeColumns.length == 0) {
      return;
    }
    StepInput some = in.select(probeColumns);
    List<double[]> values = new ArrayList<>();
    values.add(some.total(FluxKind.PR).values());
    values.add(
        Suspicions.crossing(some, new ColumnValues(latitudes).select(probeColumns).values()));
    for (int c = 0; c < plan.checks.size(); c++) {
      values.addAll(variables(c, some, terms, probeColumns));
    }
    double[] anyLeak = get(terms, plan.checks.get(0).term());
    for (int n = 0; n < probeColumns.length; n++) {
      if (!Double.isNaN(anyLeak[probeColumns[n]])) {
        double[] probe = new double[values.size()];
        for (int v = 0; v < probe.length; v++) {
          probe[v] = values.get(v)[n];
        }
        clues.put(probeNames.get(n), probe);
      }
    }
  }
}
