package org.msebudget.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.msebudget.avro.Address;
import org.msebudget.avro.Piece;
import org.msebudget.cli.bench.Workload;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.StepInput;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.Wire;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Each benchmark does one step's worth of its work, on one thread. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
public class StepBenchmarks {
  private final Workload workload = new Workload(144, 90, 110);
  private final RunSpec spec = workload.spec();
  private final Tile grid = spec.grid().whole();
  private final Reduction reduction = new Reduction(spec, grid, 1);
  private final List<Map<String, double[]>> integrals = new ArrayList<>();
  private final Map<String, double[]> fluxes = new LinkedHashMap<>();
  private final List<double[]> arrays = new ArrayList<>();
  private final List<double[]> copies;
  private final List<StepPiece> pieces = new ArrayList<>();
  private final List<byte[]> records = new ArrayList<>();

  public StepBenchmarks() {
    workload.advance();
    for (int b = 0; b <= Workload.SCHEMES; b++) {
      integrals.add(reduction.allocate(b));
      arrays.addAll(workload.state(b).values());
    }
    copies = arrays.stream().map(double[]::clone).toList();
    workload.fluxes().forEach((flux, values) -> fluxes.put(flux.label(), values));
    reduce();
    for (Tile tile : Tiling.of(spec, grid)) {
      StepPiece piece = StepPiece.empty(new Address(spec.id(), 0L, Keys.rectangle(tile)), 0, 0, "");
      for (int n = 0; n <= integrals.size(); n++) {
        Map<String, double[]> part =
            new LinkedHashMap<>(n < integrals.size() ? integrals.get(n) : fluxes);
        part.replaceAll((name, values) -> grid.cut(values, tile));
        piece.parts().put(n, part);
      }
      pieces.add(piece);
    }
    records.addAll(encodeSteps());
  }

  /** The peer of {@link #reduce}. */
  @Benchmark
  public final void copy() {
    for (int n = 0; n < arrays.size(); n++) {
      System.arraycopy(arrays.get(n), 0, copies.get(n), 0, arrays.get(n).length);
    }
  }

  @Benchmark
  public final void reduce() {
    for (int b = 0; b <= Workload.SCHEMES; b++) {
      reduction.reduce(
          b,
          new ArrayLayout(spec.grid(), grid, 0),
          workload.surfaceAltitude(),
          workload.state(b),
          integrals.get(b));
    }
  }

  @Benchmark
  public final Budget terms() {
    return new Budget(new StepInput(spec, workload.surfaceAltitude(), integrals, fluxes), Map.of());
  }

  @Benchmark
  public final List<byte[]> encodeSteps() {
    return pieces.stream().map(StepPiece::encode).toList();
  }

  @Benchmark
  public final void decodeSteps(Blackhole sink) {
    records.forEach(bytes -> sink.consume(StepPiece.of((Piece) Wire.view(bytes))));
  }
}
