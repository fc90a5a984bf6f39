package org.msebudget.cli.bench;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Patch;
import org.msebudget.shim.RunSettings;

/**
 * A stand-in for ModelE3 that costs almost nothing to step: its levels, its four schemes, and as
 * many distinct arrays a step. Five states take the five boundaries in rotation, and each gets a
 * new lowest temperature and surface pressure at its turn, so no two steps are alike.
 *
 * <p>A state's energy is linear in its surface pressure, with coefficients that are summed once, in
 * plain loops. That gives the fluxes that close the budget, and the answers to check.
 */
public final class Workload {
  public static final int STEPS_PER_DAY = 48;
  public static final int SCHEMES = 4;

  private static final double STEP_SECONDS = 86_400.0 / STEPS_PER_DAY;
  private static final Constants C = Constants.PAPER;

  /** ModelE3's layers follow the ground up to here, Pa, and are flat above. */
  private static final double SIGMA_TOP = 15_000;

  /** A state, and the energy {@code fixed + perPs ps} of all but its lowest temperature. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record State(Map<Field, double[]> fields, double[] fixed, double[] perPs) {}

  private final int cols;
  private final int rows;
  private final int layers;
  private final int columns;
  private final double[] ak;
  private final double[] bk;
  private final double[] zs;
  private final double[] meanPs;
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<State> states = new ArrayList<>();
  private final List<Map<Field, double[]>> winds = new ArrayList<>();
  private final Map<Flux, double[]> fluxes = new EnumMap<>(Flux.class);
  private long step = -1;

  public Workload(int cols, int rows, int layers) {
    this.cols = cols;
    this.rows = rows;
    this.layers = layers;
    columns = cols * rows;
    ak = new double[layers + 1];
    bk = new double[layers + 1];
    int flat = layers / 3;
    for (int k = 0; k <= layers; k++) {
      bk[k] = k <= flat ? 0 : (double) (k - flat) / (layers - flat);
      ak[k] = k < flat ? 10 * Math.pow(SIGMA_TOP / 10, (double) k / flat) : SIGMA_TOP * (1 - bk[k]);
    }
    zs = noise(1, 0, 2000);
    meanPs = Arrays.stream(zs).map(z -> 1e5 * Math.exp(-z / 8000)).toArray();
    for (int n = 0; n <= SCHEMES; n++) {
      states.add(newState());
    }
    for (int n = 0; n < 2; n++) {
      winds.add(Map.of(Field.U, noise(layers, -5, 20), Field.V, noise(layers, -5, 5)));
    }
    for (Flux flux :
        List.of(Flux.HFLS, Flux.HFSS, Flux.RAD, Flux.PR, Flux.PRSN, Flux.DISSIPATION)) {
      fluxes.put(flux, noise(1, 0, flux == Flux.PR ? 1e-4 : 10));
    }
    renew(states.get(0), noisyPs());
  }

  private State newState() {
    Map<Field, double[]> fields = new EnumMap<>(Field.class);
    double[] t = noise(layers, 250, 251);
    double[] qv = noise(layers, 1e-3, 1.1e-3);
    double[] qi = noise(layers, 0, 1e-5);
    fields.putAll(Map.of(Field.T, t, Field.QV, qv, Field.QI, qi, Field.PS, new double[columns]));
    double[] fixed = new double[columns];
    double[] perPs = zs.clone();
    for (int k = 0; k < layers; k++) {
      for (int i = 0, at = k * columns; i < columns; i++, at++) {
        double energy = (k < layers - 1 ? C.cp() * t[at] : 0) + C.lv() * qv[at] - C.lf() * qi[at];
        fixed[i] += energy * (ak[k + 1] - ak[k]) / C.gravity();
        perPs[i] += energy * (bk[k + 1] - bk[k]) / C.gravity();
      }
    }
    return new State(fields, fixed, perPs);
  }

  private double[] noise(int layerCount, double least, double most) {
    double[] values = new double[layerCount * columns];
    Arrays.setAll(values, i -> random.nextDouble(least, most));
    return values;
  }

  private double[] noisyPs() {
    double[] ps = noise(1, -20, 20);
    Arrays.setAll(ps, i -> ps[i] + meanPs[i]);
    return ps;
  }

  private void renew(State state, double[] ps) {
    System.arraycopy(
        noise(1, 280, 281), 0, get(state.fields(), Field.T), (layers - 1) * columns, columns);
    state.fields().put(Field.PS, ps);
  }

  /** All but the grid. */
  RunSettings settings(String id) {
    return new RunSettings(id)
        .levels(ak, bk)
        .time("standard", "2000-01-01", STEP_SECONDS)
        .fields(Field.QI)
        .fluxes(fluxes.keySet().toArray(Flux[]::new));
  }

  /** The same settings as the pipeline holds them, for timing its parts alone. */
  public RunSpec spec() {
    return onGlobe(settings("bench"), cols, rows)
        .spec(Patch.wholeGrid(zs).landFraction(landFraction()));
  }

  static RunSettings onGlobe(RunSettings settings, int cols, int rows) {
    return settings.grid(
        IntStream.range(0, rows).mapToDouble(j -> -90 + (j + 0.5) * 180 / rows).toArray(),
        IntStream.range(0, cols).mapToDouble(i -> i * 360.0 / cols).toArray());
  }

  double[] landFraction() {
    return Arrays.stream(zs).map(z -> z / 2000).toArray();
  }

  public double[] surfaceAltitude() {
    return zs;
  }

  /** Moves to the next step, and returns its number. */
  public long advance() {
    step++;
    double[] ps = get(at(0).fields(), Field.PS);
    for (int b = 1; b <= SCHEMES; b++) {
      renew(at(b), b < SCHEMES ? ps : noisyPs());
    }
    double[][] energy = IntStream.range(0, SCHEMES).mapToObj(this::energy).toArray(double[][]::new);
    double[] hfls = get(fluxes, Flux.HFLS);
    Arrays.setAll(
        get(fluxes, Flux.HFSS), i -> (energy[1][i] - energy[0][i]) / STEP_SECONDS - hfls[i]);
    Arrays.setAll(
        get(fluxes, Flux.PRSN), i -> (energy[2][i] - energy[1][i]) / STEP_SECONDS / C.lf());
    Arrays.setAll(get(fluxes, Flux.RAD), i -> (energy[3][i] - energy[2][i]) / STEP_SECONDS);
    return step;
  }

  private State at(int boundary) {
    return states.get((int) ((step * SCHEMES + boundary) % states.size()));
  }

  /** The arrays that the current step hands over at a boundary. */
  public Map<Field, double[]> state(int boundary) {
    Map<Field, double[]> state = new EnumMap<>(at(boundary).fields());
    if (boundary >= SCHEMES - 1) {
      state.putAll(winds.get((int) ((step + boundary) % 2)));
    }
    return state;
  }

  public Map<Flux, double[]> fluxes() {
    return fluxes;
  }

  /** Each column's moist static energy at a boundary of the current step, J m-2. */
  double[] energy(int boundary) {
    State state = at(boundary);
    double[] ps = get(state.fields(), Field.PS);
    double[] t = get(state.fields(), Field.T);
    int lowest = layers - 1;
    double[] energy = new double[columns];
    for (int i = 0; i < columns; i++) {
      double mass = (ak[layers] - ak[lowest] + (bk[layers] - bk[lowest]) * ps[i]) / C.gravity();
      energy[i] =
          state.fixed()[i] + state.perPs()[i] * ps[i] + C.cp() * t[lowest * columns + i] * mass;
    }
    return energy;
  }
}
