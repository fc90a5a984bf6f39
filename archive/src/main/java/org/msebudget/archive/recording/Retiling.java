package org.msebudget.archive.recording;

import static org.msebudget.core.Lookup.get;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.msebudget.avro.Piece;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.stats.Regions;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Tiling;
import org.msebudget.shim.Run;
import org.msebudget.shim.publish.Admission;
import org.msebudget.shim.publish.OpenPatch;
import org.msebudget.shim.publish.PatchRun;
import org.msebudget.shim.publish.Sink;

/**
 * Replays profiles by putting each step together on the whole grid and handing it to the shim, as a
 * model would. That gives halos at a boundary where the recording has none.
 */
final class Retiling {
  /** Publishers run in step, so more than a few unfinished steps means that some never will be. */
  private static final int MOST_UNFINISHED = 8;

  /** One tile's step from one opening: the fields by part, where the last part is the fluxes. */
  private record Source(Tile tile, long attempt) {}

  private static final class Step {
    final Map<Source, Map<Integer, Map<String, double[]>>> sources = new HashMap<>();
    final Map<Tile, Map<Integer, Map<String, double[]>>> whole = new HashMap<>();
  }

  private final ReplayPlan plan;
  private final Tile grid;
  private final int fluxesPart;
  private final Set<Tile> tiles = new HashSet<>();
  private final TreeMap<Long, Step> unfinished = new TreeMap<>();

  Retiling(ReplayPlan plan) {
    this.plan = plan;
    grid = plan.spec.grid().whole();
    fluxesPart = plan.spec.schemes().boundaries();
    for (TileOpened opened : plan.recording.openings()) {
      tiles.add(Keys.tile(opened.getAddress().getTile()));
    }
    if (tiles.stream().mapToLong(Tile::size).sum() != grid.size()) {
      throw new BadInputException(
          "the recording's patches do not cover the grid, so its detail and comparison are fixed");
    }
  }

  void publish(Cluster cluster, Sink sink, LongConsumer begins) {
    Map<String, double[]> fields = plan.recording.geography().fixed();
    Map<String, double[]> fractions = new LinkedHashMap<>();
    Regions.fixedFields(plan.original).forEach(name -> fractions.put(name, get(fields, name)));
    fractions.putAll(plan.masks);
    Geometry geometry =
        Geometry.of(new Grid(plan.spec.grid().latitudes(), plan.spec.grid().longitudes()));
    if (fields.containsKey(Cells.AREA)) {
      geometry = geometry.withAreas(get(fields, Cells.AREA), plan.spec.constants().radius());
    }
    OpenPatch patch =
        new OpenPatch(
            plan.spec, geometry, grid, 0, get(fields, Tiling.SURFACE_ALTITUDE), fractions);
    try (Admission admission = new Admission(cluster, false);
        Run run = new PatchRun(patch, admission.admit(patch), sink, 1)) {
      plan.recording.read(piece -> take(piece, run, begins), end -> {});
      run.closeAfter(plan.end - plan.first);
    }
  }

  private void take(StepPiece piece, Run run, LongConsumer begins) {
    long number = piece.step();
    Piece head = piece.head();
    if (!plan.sends(number)) {
      return;
    }
    Step step = unfinished.computeIfAbsent(number, n -> new Step());
    Source source = new Source(Keys.tile(head.getAddress().getTile()), head.getAttempt());
    Map<Integer, Map<String, double[]>> parts =
        step.sources.computeIfAbsent(source, s -> new HashMap<>());
    parts.putAll(piece.parts());
    head.getProfiles()
        .forEach(state -> parts.put(state.getBoundary(), Packed.unpack(state.getFields())));
    if (parts.size() > fluxesPart) {
      step.whole.putIfAbsent(source.tile(), Map.copyOf(parts));
    }
    if (step.whole.size() == tiles.size()) {
      begins.accept(number - plan.first);
      hand(number - plan.first, step, run);
      unfinished.headMap(number, true).clear();
    } else if (unfinished.size() > MOST_UNFINISHED) {
      unfinished.pollFirstEntry();
    }
  }

  private void hand(long number, Step step, Run run) {
    for (int boundary = 0; boundary < fluxesPart; boundary++) {
      Map<String, double[]> byLabel =
          assemble(step, boundary, plan.original.readsNeighbours(boundary));
      Map<Field, double[]> state = new EnumMap<>(Field.class);
      plan.original
          .fieldsAt(boundary)
          .forEach(field -> state.put(field, get(byLabel, field.label())));
      run.snapshot(number, boundary, state);
    }
    run.namedFluxes(number, assemble(step, fluxesPart, false));
  }

  private Map<String, double[]> assemble(Step step, int part, boolean halo) {
    Map<String, double[]> fields = new HashMap<>();
    step.whole.forEach(
        (tile, parts) ->
            get(parts, part).forEach((name, values) -> paste(name, values, tile, halo, fields)));
    return fields;
  }

  private void paste(
      String name, double[] values, Tile tile, boolean halo, Map<String, double[]> whole) {
    ArrayLayout layout = new ArrayLayout(plan.spec.grid(), tile, halo ? 1 : 0);

    int layers = values.length / layout.layerSize();
    double[] target = whole.computeIfAbsent(name, key -> new double[layers * grid.size()]);
    if (values.length % layout.layerSize() != 0 || target.length != layers * grid.size()) {
      throw new BadInputException(
          "in the recording, a field of " + tile.describe() + " has the wrong size");
    }
    for (int k = 0; k < layers; k++) {
      layout.copy(values, k, tile, target, k * grid.size() + grid.offset(tile, 0), grid.cols());
    }
  }
}
