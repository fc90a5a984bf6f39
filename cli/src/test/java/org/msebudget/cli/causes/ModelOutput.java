package org.msebudget.cli.causes;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.msebudget.archive.snapshots.ReadOptions;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.avro.RunDescription;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.causes.Diagnosis;
import org.msebudget.core.causes.ProfileTaker;
import org.msebudget.core.causes.Sample;
import org.msebudget.core.causes.Sampling;
import org.msebudget.core.causes.TileSample;
import org.msebudget.core.causes.Totals;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.StepInput;
import org.msebudget.model.ModelSettings;
import org.msebudget.model.ReferenceModel;
import org.msebudget.schemas.Descriptions;
import org.msebudget.shim.Declared;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;

/** A few steps of a model in three dimensions, held in memory for faults to be planted in. */
final class ModelOutput {
  RunSpec spec;
  final double[] zs;
  final double[] land;

  /** By step, and then by boundary. A field's layers come one after another, top first. */
  final List<List<Map<Field, double[]>>> states = new ArrayList<>();

  final List<Map<String, double[]>> fluxes = new ArrayList<>();

  private ModelOutput(RunSpec spec, double[] zs, double[] land) {
    this.spec = spec;
    this.zs = zs;
    this.land = land;
  }

  static ModelOutput ofFile(Path file, Map<String, String> options) {
    try (SnapshotFiles files =
        SnapshotFiles.open(List.of(file), new ReadOptions(Optional.empty(), options))) {
      return take(
          files.settings("planted"),
          files.patch(),
          run -> IntStream.range(0, files.steps().length).forEach(n -> files.publish(n, run, n)));
    }
  }

  /** The demo with its detailed physics, once it has begun to rain and snow. */
  static ModelOutput ofDemo() {
    ReferenceModel model =
        new ReferenceModel(
            new ModelSettings(16, 8, List.of(), false, ModelSettings.Physics.DETAILED));
    IntStream.range(0, 5 * ReferenceModel.STEPS_PER_DAY).forEach(step -> model.step());
    return take(
        model.runSettings("planted"),
        model.patch(),
        run -> IntStream.range(0, 4).forEach(step -> model.step(run)));
  }

  private static ModelOutput take(RunSettings settings, Patch patch, Consumer<Run> steps) {
    double[] zs = Declared.surfaceAltitude(patch);
    double[] land = Objects.requireNonNullElse(Declared.landFraction(patch), new double[zs.length]);
    ModelOutput output = new ModelOutput(Declared.spec(settings, patch), zs, land);
    steps.accept(output.new Taker());
    return output;
  }

  private final class Taker implements Run {
    @Override
    public void snapshot(long step, int boundary, Map<Field, double[]> state) {
      if (boundary == 0) {
        states.add(new ArrayList<>());
      }
      Map<Field, double[]> copy = new EnumMap<>(state);
      copy.replaceAll((field, values) -> values.clone());
      states.get(states.size() - 1).add(copy);
    }

    @Override
    public void fluxes(long step, Map<Flux, double[]> reported) {
      namedFluxes(
          step, reported.keySet().stream().collect(Collectors.toMap(Flux::label, reported::get)));
    }

    @Override
    public void namedFluxes(long step, Map<String, double[]> reported) {
      fluxes.add(new HashMap<>(reported));
      fluxes.get(fluxes.size() - 1).replaceAll((name, values) -> values.clone());
    }

    @Override
    public void close() {}

    @Override
    public void closeAfter(long steps) {}
  }

  /** One whose maps may be changed. The arrays are shared, so a fault must put new ones. */
  ModelOutput copy() {
    ModelOutput copy = new ModelOutput(spec, zs, land);
    for (List<Map<Field, double[]>> step : states) {
      copy.states.add(
          step.stream().<Map<Field, double[]>>map(EnumMap::new).collect(Collectors.toList()));
    }
    fluxes.forEach(step -> copy.fluxes.add(new HashMap<>(step)));
    return copy;
  }

  void declare(Consumer<RunDescription> change) {
    RunDescription description = Descriptions.describe(spec);
    change.accept(description);
    spec = Descriptions.spec(description);
  }

  private StepInput input(int step) {
    Reduction reduction = Reduction.withoutNeighbours(spec, zs.length, 1);
    ArrayLayout row = new ArrayLayout(spec.grid(), new Tile(0, 0, 1, zs.length), 0);
    List<Map<String, double[]>> integrals = new ArrayList<>();
    for (Map<Field, double[]> state : states.get(step)) {
      Map<String, double[]> out = reduction.allocate(integrals.size());
      reduction.reduce(integrals.size(), row, zs, state, out);
      integrals.add(out);
    }
    return new StepInput(spec, zs, integrals, fluxes.get(step));
  }

  /** As the topology finds them, but for the gap, and with columns of equal area. */
  List<Cause> causes() {
    Sampling sampling = new Sampling(spec);
    TileSample tile =
        new TileSample(sampling, spec.grid().whole(), new double[zs.length], land, column -> true);
    Tile whole = spec.grid().whole();
    ProfileTaker taker =
        new ProfileTaker(spec, new ArrayLayout(spec.grid(), whole, 0), spec.grid().numbers(whole));
    Map<String, double[]> kept = new HashMap<>();
    List<Map<String, double[]>> terms = new ArrayList<>();
    for (int step = 0; step < states.size(); step++) {
      StepInput in = input(step);
      terms.add(new Budget(in, Map.of()).values());
      for (int boundary = 0; boundary < spec.schemes().boundaries(); boundary++) {
        taker.take(step, boundary, states.get(step).get(boundary));
      }
      tile.of(step, in, terms.get(step), taker.taken())
          .forEach(
              (name, values) ->
                  kept.merge(
                      name,
                      values,
                      (a, b) -> new ColumnValues(a).plus(new ColumnValues(b)).values()));
    }
    sampling.trimRun(kept);
    Map<Check, Totals> leaking = new HashMap<>();
    Check.of(spec)
        .forEach(check -> totals(check, terms).ifPresent(totals -> leaking.put(check, totals)));
    return new Diagnosis(new Sample(sampling, kept), leaking, kept.get(TileSample.CHANGED))
        .causes();
  }

  private Optional<Totals> totals(Check check, List<Map<String, double[]>> terms) {
    double worst = 0;
    double mean = 0;
    double squares = 0;
    double ofMeans = 0;
    for (Map<String, double[]> step : terms) {
      double[] watts = new ColumnValues(step.get(check.term())).times(check.watts()).values();
      double areaMean = Arrays.stream(watts).average().orElseThrow();
      worst = Math.max(worst, Arrays.stream(watts).map(Math::abs).max().orElseThrow());
      mean += areaMean / terms.size();
      squares += Arrays.stream(watts).map(x -> x * x).average().orElseThrow() / terms.size();
      ofMeans += areaMean * areaMean / terms.size();
    }
    double limit =
        check
            .tolerance()
            .ofMean(zs.length, terms.size(), Math.sqrt(Math.max(0, squares - ofMeans)));
    Totals totals = new Totals(terms.size(), worst, mean, Math.sqrt(squares), Math.sqrt(ofMeans));
    return Optional.of(totals)
        .filter(any -> check.exceeds(any.worst()) || Math.abs(any.mean()) > limit);
  }
}
