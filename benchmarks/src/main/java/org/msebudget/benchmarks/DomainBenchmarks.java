package org.msebudget.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.msebudget.cli.bench.Workload;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.StepInput;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One step's reduction and terms on each kind of domain and layers. The globe is the others' peer.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter, and then calls prepare.
public class DomainBenchmarks {
  private static final int COLS = 144;
  private static final int ROWS = 90;
  private static final int LAYERS = 110;
  private static final double DEPTH = 200;

  /** The globe and the plane have hybrid levels, and the anelastic plane has its winds on faces. */
  @Param({"globe", "plane", "anelastic", "heights"})
  public String kind;

  private final Workload workload = new Workload(COLS, ROWS, LAYERS);
  private final List<Map<Field, double[]>> states = new ArrayList<>();
  private final List<Map<String, double[]>> integrals = new ArrayList<>();
  private final Map<String, double[]> fluxes = new HashMap<>();
  private RunSpec spec;
  private Reduction reduction;

  @Setup
  public void prepare() {
    workload.advance();
    spec = spec(workload.spec());
    reduction = new Reduction(spec, spec.grid().whole(), 1);
    double[] z = ofCells(k -> (LAYERS - k - 0.5) * DEPTH);
    double[] dz = ofCells(k -> DEPTH);
    for (int b = 0; b <= Workload.SCHEMES; b++) {
      Map<Field, double[]> state = workload.state(b);
      state.putAll(
          Map.of(
              Field.Z,
              z,
              Field.DZ,
              dz,
              Field.RHO,
              ofCells(DomainBenchmarks::density),
              Field.WI,
              ofCells(k -> 0.1)));
      state.keySet().retainAll(spec.fieldsAt(b));
      states.add(state);
      integrals.add(reduction.allocate(b));
    }
    workload.fluxes().forEach((flux, values) -> fluxes.put(flux.label(), values));
  }

  private RunSpec spec(RunSpec globe) {
    Plane.Winds winds = kind.equals("anelastic") ? Plane.Winds.SOUTHWEST : Plane.Winds.CENTRES;
    Plane plane =
        new Plane(
            sampled(COLS, i -> 3000.0 * i), sampled(ROWS, j -> 3000.0 * j), true, true, winds);
    Levels levels =
        switch (kind) {
          case "anelastic" ->
              new AnelasticLevels(
                  sampled(LAYERS, k -> (LAYERS - k - 0.5) * DEPTH),
                  sampled(LAYERS + 1, k -> (LAYERS - k) * DEPTH),
                  sampled(LAYERS, DomainBenchmarks::density),
                  null);
          case "heights" -> new HeightLevels(LAYERS);
          default -> globe.levels();
        };
    return new RunSpec(
        globe.id(),
        kind.equals("globe") ? globe.grid() : new Grid(plane),
        levels,
        globe.constants(),
        globe.options(),
        SchemeList.parse("turbulence cloud=pr+prsn radiation dynamics"),
        globe.timeline(),
        kind.equals("heights") ? Set.of(Field.QI, Field.WI) : Set.of(Field.QI),
        globe.fluxes(),
        globe.thresholds(),
        globe.detail(),
        false,
        Optional.empty(),
        false,
        List.of(),
        true,
        List.of());
  }

  private static double density(int layer) {
    return 1.2 * Math.exp((layer - LAYERS) * DEPTH / 8000);
  }

  private static double[] sampled(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  private static double[] ofCells(IntToDoubleFunction ofLayer) {
    return sampled(COLS * ROWS * LAYERS, at -> ofLayer.applyAsDouble(at / (COLS * ROWS)));
  }

  @Benchmark
  public final Budget step() {
    ArrayLayout layout = new ArrayLayout(spec.grid(), spec.grid().whole(), 0);
    for (int b = 0; b < states.size(); b++) {
      reduction.reduce(b, layout, workload.surfaceAltitude(), states.get(b), integrals.get(b));
    }
    return new Budget(new StepInput(spec, workload.surfaceAltitude(), integrals, fluxes), Map.of());
  }
}
