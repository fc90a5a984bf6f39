package org.msebudget.cli.causes;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.msebudget.archive.snapshots.ReadOptions;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.avro.RunDescription;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.causes.CluePlan;
import org.msebudget.core.causes.Diagnosis;
import org.msebudget.core.causes.Evidence;
import org.msebudget.core.causes.TileClues;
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

/** A few steps of a model, reduced to columns and held in memory, for faults to be planted in. */
final class ModelOutput {
  RunSpec spec;
  final double[] zs;

  /** By step, and then by boundary. */
  final List<List<Map<String, double[]>>> integrals = new ArrayList<>();

  final List<Map<String, double[]>> fluxes = new ArrayList<>();

  /** The same from states that were rounded to 32 bits. */
  final List<List<Map<String, double[]>>> rounded = new ArrayList<>();

  private ModelOutput(RunSpec spec, double[] zs) {
    this.spec = spec;
    this.zs = zs;
  }

  static ModelOutput ofFile(Path file, String schemes) {
    try (SnapshotFiles files =
        SnapshotFiles.open(
            List.of(file), new ReadOptions(Optional.empty(), Map.of("schemes", schemes)))) {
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
    ModelOutput output =
        new ModelOutput(Declared.spec(settings, patch), Declared.surfaceAltitude(patch));
    steps.accept(output.new Taker());
    return output;
  }

  private final class Taker implements Run {
    private final Reduction reduction = Reduction.withoutNeighbours(spec, zs.length, 1);
    private final ArrayLayout row = new ArrayLayout(spec.grid(), new Tile(0, 0, 1, zs.length), 0);

    @Override
    public void snapshot(long step, int boundary, Map<Field, double[]> state) {
      Map<Field, double[]> single = new EnumMap<>(state);
      for (Field field : List.of(Field.T, Field.QV)) {
        single.put(field, Arrays.stream(state.get(field)).map(x -> (float) x).toArray());
      }
      reduce(boundary, state, integrals);
      reduce(boundary, single, rounded);
    }

    private void reduce(
        int boundary, Map<Field, double[]> state, List<List<Map<String, double[]>>> steps) {
      if (boundary == 0) {
        steps.add(new ArrayList<>());
      }
      Map<String, double[]> out = reduction.allocate(boundary);
      reduction.reduce(boundary, row, zs, state, out);
      steps.get(steps.size() - 1).add(out);
    }

    @Override
    public void fluxes(long step, Map<Flux, double[]> reported) {
      fluxes.add(new HashMap<>());
      reported.forEach(
          (flux, values) -> fluxes.get(fluxes.size() - 1).put(flux.label(), values.clone()));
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
    ModelOutput copy = new ModelOutput(spec, zs);
    integrals.forEach(
        step ->
            copy.integrals.add(
                step.stream()
                    .<Map<String, double[]>>map(HashMap::new)
                    .collect(Collectors.toList())));
    rounded.forEach(
        step -> copy.rounded.add(step.stream().<Map<String, double[]>>map(HashMap::new).toList()));
    fluxes.forEach(step -> copy.fluxes.add(new HashMap<>(step)));
    return copy;
  }

  void declare(Consumer<RunDescription> change) {
    RunDescription description = Descriptions.describe(spec);
    change.accept(description);
    spec = Descriptions.spec(description);
  }

  /** Adds to an integral at a boundary and at all later ones of the step. */
  void add(int step, int boundary, String name, ColumnValues change) {
    for (Map<String, double[]> later :
        integrals.get(step).subList(boundary, spec.schemes().boundaries())) {
      later.computeIfPresent(name, (key, values) -> new ColumnValues(values).plus(change).values());
    }
  }

  StepInput input(int step) {
    return new StepInput(spec, zs, integrals.get(step), fluxes.get(step));
  }

  /** As the topology finds them, but for the gap. */
  List<Cause> causes() {
    CluePlan plan = new CluePlan(spec);
    TileClues clues =
        new TileClues(plan, spec.grid().whole(), new double[zs.length], new double[zs.length]);
    Evidence evidence = new Evidence(plan, Map.of());
    List<Check> checks = Check.of(spec);
    Map<Check, Double> leaking = new HashMap<>();
    for (int step = 0; step < integrals.size(); step++) {
      Map<String, double[]> terms = new Budget(input(step), Map.of()).values();
      double[] largest = new double[checks.size()];
      for (int c = 0; c < largest.length; c++) {
        Check check = checks.get(c);
        for (double value : terms.get(check.term())) {
          largest[c] = Math.max(largest[c], Math.abs(value) * check.watts());
        }
        if (check.exceeds(largest[c])) {
          leaking.merge(check, largest[c], Math::max);
        }
      }
      evidence.add(step, clues.of(input(step), terms), largest);
    }
    return new Diagnosis(evidence, leaking).causes();
  }
}
