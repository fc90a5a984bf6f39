package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.stats.ExactSum;
import org.msebudget.core.terms.Check;

/** A run's clues, added up step by step in order. Its size does not grow with the run. */
public final class Evidence {
  /** The number of latest steps in which a period is looked for. */
  private static final int STEPS_REMEMBERED = 96;

  /** What a check did in one step. */
  enum Activity {
    ZERO,
    QUIET,
    LEAKS
  }

  private static final String TOTALS = "totals";
  private static final int STEPS = 0;
  private static final int NEXT_STEP = 1;
  private static final int PROBES = 2;
  private static final int RAINING = 3;
  private static final int WINDY = 4;
  private static final int CROSSING = 5;

  final CluePlan plan;
  private final Map<String, double[]> fields;

  /** Goes on from earlier {@link #fields}, or starts from an empty map. */
  public Evidence(CluePlan plan, Map<String, double[]> fields) {
    this.plan = plan;
    this.fields = new LinkedHashMap<>(fields);
  }

  public Map<String, double[]> fields() {
    return fields;
  }

  /** Takes the clues of all tiles of a step, and each check's largest leak in it. */
  public void add(long step, Map<String, double[]> clues, double[] largest) {
    double[] totals = totals();
    boolean follows = totals[STEPS] > 0 && totals[NEXT_STEP] == (double) step;
    totals[STEPS]++;
    totals[NEXT_STEP] = (double) (step + 1);
    for (int c = 0; c < plan.checks.size(); c++) {
      addExact(CluePlan.PRODUCTS + c, clues);
      addExact(CluePlan.PLACES + c, clues);
      remember(c, largest[c], follows);
    }
    double[] changes = get(clues, CluePlan.CHANGED);
    double[] changed = field(CluePlan.CHANGED, changes.length);
    Arrays.setAll(changed, scheme -> changed[scheme] + changes[scheme]);
    Map<Integer, double[]> now = probes(clues);
    Map<Integer, double[]> before = follows ? probes(fields) : Map.of();
    addProbes(now, before);
    for (int c = 0; c < plan.checks.size(); c++) {
      addQuiet(c, now.values());
      pair(Pairing.NEXT_STEP, c, before, now::get);
      pair(Pairing.STEP_BEFORE, c, now, before::get);
      pair(Pairing.MIRRORED_ROW, c, now, p -> now.get(plan.probes.mirrored(p)));
    }
    fields.keySet().removeIf(name -> name.startsWith(CluePlan.PROBE));
    now.forEach((p, values) -> fields.put(CluePlan.PROBE + p, values));
  }

  private Map<Integer, double[]> probes(Map<String, double[]> among) {
    Map<Integer, double[]> probes = new TreeMap<>();
    for (int p = 0; p < plan.probes.count(); p++) {
      double[] values = among.get(CluePlan.PROBE + p);
      if (values != null) {
        probes.put(p, values);
      }
    }
    return probes;
  }

  private void addExact(String name, Map<String, double[]> clues) {
    double[] pairs = clues.get(name);
    if (pairs != null) {
      double[] sums = field(name, pairs.length / 2);
      Arrays.setAll(sums, n -> sums[n] + ExactSum.at(pairs, n).value() / CluePlan.SCALE);
    }
  }

  private void remember(int c, double largest, boolean follows) {
    Check check = plan.checks.get(c);
    double[] earlier = follows ? field("history/" + c, 0) : new double[0];
    int kept = Math.min(earlier.length, STEPS_REMEMBERED - 1);
    double[] history = Arrays.copyOfRange(earlier, earlier.length - kept, earlier.length + 1);
    history[kept] = Math.abs(largest) / check.tolerance().limit();
    fields.put("history/" + c, history);
  }

  private void addProbes(Map<Integer, double[]> now, Map<Integer, double[]> before) {
    double[] totals = totals();
    now.forEach(
        (p, probe) -> {
          totals[PROBES]++;
          totals[RAINING] += probe[CluePlan.RAINS] > 0 ? 1 : 0;
          totals[WINDY] += Double.isNaN(probe[CluePlan.CROSSING]) ? 0 : 1;
          totals[CROSSING] += probe[CluePlan.CROSSING] > Suspicions.CROSSES ? 1 : 0;
          double[] leaks = new double[plan.checks.size()];
          Arrays.setAll(leaks, c -> probe[plan.start(c)]);
          leaksOfSchemes().add(leaks, plan.probes.weight());
          if (before.containsKey(p)) {
            leaksWithGap().add(leaks, plan.probes.weight());
          }
        });
  }

  /** A probe that leaks is left out, since it is among the exact sums already. */
  private void addQuiet(int c, Collection<double[]> probes) {
    Moments moments = moments(c);
    for (double[] probe : probes) {
      if (!plan.checks.get(c).exceeds(probe[plan.start(c)])) {
        moments.add(
            Arrays.copyOfRange(probe, plan.start(c), plan.start(c + 1)), plan.probes.weight());
      }
    }
  }

  private void pair(
      Pairing pairing,
      int check,
      Map<Integer, double[]> probes,
      IntFunction<double @Nullable []> partner) {
    int[] fluxes = plan.fluxVariables(check);
    int start = plan.start(check);
    Moments moments = paired(pairing, check);
    double[] row = new double[1 + fluxes.length];
    probes.forEach(
        (p, own) -> {
          double[] other = partner.apply(p);
          if (other != null) {
            row[0] = own[start];
            for (int f = 0; f < fluxes.length; f++) {
              row[1 + f] = other[start + fluxes[f]] - own[start + fluxes[f]];
            }
            moments.add(row, plan.probes.weight());
          }
        });
  }

  /** Of a check's leak and candidates: exact where it leaks, and from the probes elsewhere. */
  Moments moments(int check) {
    return moments(CluePlan.PRODUCTS + check, plan.variables(check));
  }

  /** Of a check's leak, and of each flux's difference from the other step or row, at the probes. */
  Moments paired(Pairing pairing, int check) {
    return moments(pairing + "/" + check, 1 + plan.fluxVariables(check).length);
  }

  /** Of the leaks of all checks, at the probes. */
  Moments leaksOfSchemes() {
    return moments("leaks", plan.checks.size());
  }

  /** The same in the steps that have a gap, which the first has not. */
  Moments leaksWithGap() {
    return moments("leaks/gap", plan.checks.size());
  }

  double sum(int check, Place place) {
    return field(CluePlan.PLACES + check, Place.values().length)[
        List.of(Place.values()).indexOf(place)];
  }

  /** The check's latest steps, with none missing between them. */
  List<Activity> history(int check) {
    return Arrays.stream(field("history/" + check, 0))
        .mapToObj(
            share -> share > 1 ? Activity.LEAKS : share < 1e-4 ? Activity.ZERO : Activity.QUIET)
        .toList();
  }

  /** Whether the n-th scheme has changed the state anywhere. */
  boolean changed(int scheme) {
    return field(CluePlan.CHANGED, plan.spec.schemes().all().size())[scheme] > 0;
  }

  long steps() {
    return (long) totals()[STEPS];
  }

  /** The columns of all steps. */
  double columns() {
    return totals()[STEPS] * plan.spec.grid().whole().size();
  }

  /** The share of the probes in which it has rained. */
  double raining() {
    return totals()[RAINING] / totals()[PROBES];
  }

  /** The probes in which the wind could be held against the isobars, over all steps. */
  double windy() {
    return totals()[WINDY];
  }

  /** Those among them in which it crosses the isobars. */
  double crossing() {
    return totals()[CROSSING];
  }

  private double[] totals() {
    return field(TOTALS, CROSSING + 1);
  }

  private Moments moments(String name, int size) {
    return new Moments(size, field(name, Moments.length(size)));
  }

  private double[] field(String name, int length) {
    return fields.computeIfAbsent(name, key -> new double[length]);
  }
}
