package org.msebudget.core.testing;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/**
 * A run of seeded noise on the whole grid, any step of which can be made alone. Its fluxes are
 * worked out from its states, so its water closes, and but on heights its energy: it is for testing
 * the plumbing.
 */
public record ToyRun(RunSpec spec, long seed) {
  /** The top of layers of height, m. */
  private static final double LID = 12_000;

  public double[] zs() {
    return spec.levels().vertical() == Vertical.ANELASTIC
        ? new double[spec.grid().whole().size()]
        : noise(-1, 1, 0, 1500);
  }

  public double[] landFraction() {
    return noise(-2, 1, 0, 1);
  }

  public Map<Field, double[]> state(long step, int boundary) {
    int schemes = spec.schemes().all().size();
    long instant = step * schemes + boundary;
    long massChanges =
        step * schemes
            + spec.schemes().all().stream().limit(boundary).filter(s -> !s.isPhysics()).count();
    // Elsewhere the density is given, and must fit the temperature.
    boolean onPressure = spec.levels().vertical() == Vertical.PRESSURE;
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    for (Field field : spec.fields()) {
      int layers = spec.levels().count();
      state.put(
          field,
          switch (field) {
            case T ->
                sum(
                    onPressure ? noise(-3, layers, 220, 300) : noise(-3, layers, 278, 282),
                    noise(8 * instant, layers, 0, 0.3));
            case QV -> sum(noise(-4, layers, -1e-4, 8e-3), noise(8 * instant + 1, layers, 0, 1e-4));
            case QI -> noise(8 * instant + 2, layers, 0, 1e-4);
            case QL -> noise(8 * instant + 3, layers, 0, 1e-4);
            case U -> noise(8 * instant + 4, layers, -20, 30);
            case V -> noise(8 * instant + 5, layers, -10, 10);
            case RHO ->
                sum(
                    ofLayers(layers, (k, ground) -> Specs.density(height(k, ground))),
                    noise(8 * (boundary == schemes ? instant : massChanges) + 7, layers, 0, 1e-4));
            case Z -> ofLayers(layers, this::height);
            case DZ -> ofLayers(layers, (k, ground) -> (LID - ground) / layers);
            case OMEGA, W, WI -> noise(8 * instant + 6, layers, -0.1, 0.1);
            case DP -> new double[0];
            case PS ->
                sum(
                    Arrays.stream(zs()).map(z -> 1e5 * Math.exp(-z / 8000)).toArray(),
                    noise(8 * (boundary == schemes ? instant : massChanges) + 7, 1, 0, 50));
          });
    }
    if (spec.fields().contains(Field.DP)) {
      bury(state);
    }
    return state;
  }

  private double height(int layer, double ground) {
    return LID - (layer + 0.5) * (LID - ground) / spec.levels().count();
  }

  private double[] ofLayers(int layers, BiFunction<Integer, Double, Double> byLayerAndGround) {
    double[] zs = zs();
    return IntStream.range(0, layers * zs.length)
        .mapToDouble(at -> byLayerAndGround.apply(at / zs.length, zs[at % zs.length]))
        .toArray();
  }

  /** Gives even layers, the lowest of which is under the ground, and NaN, above 1000 m. */
  private void bury(Map<Field, double[]> state) {
    double[] zs = zs();
    double[] ps = state.get(Field.PS);
    int layers = spec.levels().count();
    double[] dp = new double[layers * zs.length];
    for (int at = 0; at < dp.length; at++) {
      int above = zs[at % zs.length] > 1000 ? layers - 1 : layers;
      dp[at] = at / zs.length < above ? (ps[at % zs.length] - spec.levels().top()) / above : 0;
      for (double[] field : state.values()) {
        if (dp[at] == 0 && field.length == dp.length) {
          field[at] = Double.NaN;
        }
      }
    }
    state.put(Field.DP, dp);
  }

  /** A cell's share of a field's mass integral. */
  private double weighed(Map<Field, double[]> state, Field field, int at) {
    int columns = spec.grid().whole().size();
    int k = at / columns;
    double thickness;
    if (spec.levels() instanceof HybridLevels levels) {
      double ps = state.get(Field.PS)[at % columns];
      thickness = levels.pressure(k + 1, ps) - levels.pressure(k, ps);
    } else if (spec.levels() instanceof AnelasticLevels levels) {
      thickness = spec.constants().gravity() * levels.mass(k);
    } else {
      thickness =
          state.containsKey(Field.DP)
              ? state.get(Field.DP)[at]
              : spec.constants().gravity() * state.get(Field.RHO)[at] * state.get(Field.DZ)[at];
    }

    return thickness == 0 || !state.containsKey(field)
        ? 0
        : state.get(field)[at] * thickness / spec.constants().gravity();
  }

  /** The state of a patch, with its halo. */
  public Map<Field, double[]> state(long step, int boundary, Tile patch) {
    Map<Field, double[]> state = state(step, boundary);
    state.replaceAll((field, values) -> cut(values, patch, true));
    return state;
  }

  public Map<Flux, double[]> fluxes(long step, Tile patch) {
    Map<Flux, double[]> fluxes = fluxes(step);
    fluxes.replaceAll((flux, values) -> cut(values, patch, false));
    return fluxes;
  }

  public double[] cut(double[] field, Tile patch, boolean halo) {
    return new ArrayLayout(spec.grid(), spec.grid().whole(), 0).extract(field, patch, halo);
  }

  public Map<Flux, double[]> fluxes(long step) {
    Map<Flux, double[]> fluxes = new EnumMap<>(Flux.class);
    long salt = -100 * (step + 1);
    for (Flux flux : spec.fluxes()) {
      fluxes.put(flux, noise(salt--, 1, 0, flux == Flux.PR || flux == Flux.PRSN ? 1e-4 : 100));
    }
    for (int n = 0; n < spec.schemes().all().size(); n++) {
      Scheme scheme = spec.schemes().all().get(n);
      List<Flux> its =
          scheme.fluxes().stream()
              .flatMap(f -> f.standard().stream())
              .filter(f -> f != Flux.PR)
              .toList();
      if (!its.isEmpty() && spec.fluxes().containsAll(its)) {
        double[] before = energy(state(step, n));
        double[] after = energy(state(step, n + 1));
        Flux last = its.get(its.size() - 1);
        double[] other = its.size() > 1 ? fluxes.get(Flux.HFLS) : new double[before.length];
        double unit = last == Flux.PRSN ? spec.constants().lf() : 1;
        Arrays.setAll(
            fluxes.get(last),
            i -> ((after[i] - before[i]) / spec.timeline().stepSeconds() - other[i]) / unit);
      }
    }
    if (spec.fluxes().containsAll(List.of(Flux.HFLS, Flux.PR))) {
      Arrays.setAll(fluxes.get(Flux.PR), i -> fluxes.get(Flux.HFLS)[i] / spec.constants().lv());
      for (int n = 0; n < spec.schemes().all().size(); n++) {
        if (spec.schemes().all().get(n).isPhysics()) {
          double[] before = water(state(step, n));
          double[] after = water(state(step, n + 1));
          Arrays.setAll(
              fluxes.get(Flux.PR),
              i -> fluxes.get(Flux.PR)[i] - (after[i] - before[i]) / spec.timeline().stepSeconds());
        }
      }
    }
    return fluxes;
  }

  private double[] water(Map<Field, double[]> state) {
    double[] water = new double[spec.grid().whole().size()];
    for (Field field : List.of(Field.QV, Field.QI, Field.QL)) {
      for (int at = 0; state.containsKey(field) && at < state.get(field).length; at++) {
        water[at % water.length] += weighed(state, field, at);
      }
    }
    return water;
  }

  private double[] energy(Map<Field, double[]> state) {
    Constants c = spec.constants();
    Levels levels = spec.levels();
    double[] energy = zs();
    double[] ps = state.getOrDefault(Field.PS, new double[energy.length]);
    for (int i = 0; i < ps.length; i++) {
      energy[i] *= ps[i];
      for (int k = 0; k < levels.count(); k++) {
        int at = k * ps.length + i;
        energy[i] +=
            c.cp() * weighed(state, Field.T, at)
                + c.lv() * weighed(state, Field.QV, at)
                - c.lf() * weighed(state, Field.QI, at);
      }
    }
    return energy;
  }

  private double[] noise(long salt, int layers, double least, double most) {
    Grid grid = spec.grid();
    return new SplittableRandom(seed * 1_000_003 + salt)
        .doubles((long) layers * grid.whole().size(), least, most)
        .toArray();
  }

  private static double[] sum(double[] a, double[] b) {
    Arrays.setAll(a, i -> a[i] + b[i]);
    return a;
  }
}
