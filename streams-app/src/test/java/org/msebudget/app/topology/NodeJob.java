package org.msebudget.app.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KeyValue;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Topic;
import org.msebudget.shim.publish.Nodes;
import org.msebudget.shim.publish.OpenPatch;
import org.msebudget.shim.publish.PatchRun;
import org.msebudget.shim.publish.RunTiles;
import org.msebudget.shim.publish.Sink;

/** One node's part in a batch job of a toy model, whose real shim sends its records to a list. */
final class NodeJob implements Sink {
  final List<PatchRun> runs = new ArrayList<>();
  private final List<KeyValue<String, byte[]>> records = new ArrayList<>();
  private final Nodes nodes = new Nodes(1);
  private final ToyRun toy;
  private final Geometry geometry;
  private final RunTiles tiles;

  /** For each rank, how it cuts a field with its halo, and one without. */
  private final List<Cutter> cutters = new ArrayList<>();

  private interface Cutter {
    double[] cut(double[] field, boolean halo);
  }

  /** A node of a run whose first job registered these patches. */
  NodeJob(ToyRun toy, Geometry geometry, List<Tile> patches) {
    this.toy = toy;
    this.geometry = geometry;
    tiles = new RunTiles(patches, Set.of(), Job.ATTEMPTS.incrementAndGet());
  }

  /** The columns of a grid in shuffled chunks, dealt to some ranks. */
  static List<int[]> deal(int columns, int chunk, int ranks, long seed) {
    List<Integer> chunks =
        new ArrayList<>(IntStream.range(0, (columns + chunk - 1) / chunk).boxed().toList());
    Collections.shuffle(chunks, new Random(seed));
    return IntStream.range(0, Math.min(ranks, chunks.size()))
        .mapToObj(
            rank ->
                IntStream.range(0, chunks.size())
                    .filter(n -> n % ranks == rank)
                    .map(chunks::get)
                    .flatMap(c -> IntStream.range(c * chunk, Math.min(columns, (c + 1) * chunk)))
                    .toArray())
        .toList();
  }

  NodeJob open(int[] columns) {
    int size = toy.spec().grid().whole().size();
    Cutter cutter =
        (field, halo) ->
            IntStream.range(0, field.length / size)
                .flatMap(k -> Arrays.stream(columns).map(column -> k * size + column))
                .mapToDouble(at -> field[at])
                .toArray();
    return open(
        new OpenPatch(toy.spec(), geometry, columns, cutter.cut(toy.zs(), true), land(cutter)),
        cutter);
  }

  NodeJob open(Tile rectangle) {
    Cutter cutter = (field, halo) -> toy.cut(field, rectangle, halo);
    return open(
        new OpenPatch(toy.spec(), geometry, rectangle, 1, cutter.cut(toy.zs(), true), land(cutter)),
        cutter);
  }

  private Map<String, double[]> land(Cutter cutter) {
    return Map.of("sftlf", cutter.cut(toy.landFraction(), false));
  }

  private NodeJob open(OpenPatch patch, Cutter cutter) {
    runs.add(nodes.open(patch, tiles, opening -> this));
    cutters.add(cutter);
    return this;
  }

  /** Steps from {@code first} up to, but without, {@code end}, on each rank in turn. */
  NodeJob steps(long first, long end) {
    return steps(first, end, (boundary, state) -> {});
  }

  /** The same, with each state of the whole grid changed before it is cut. */
  NodeJob steps(long first, long end, BiConsumer<Integer, Map<Field, double[]>> change) {
    for (long step = first; step < end; step++) {
      for (int rank = 0; rank < runs.size(); rank++) {
        step(rank, step, change);
      }
    }
    return this;
  }

  void step(int rank, long step, BiConsumer<Integer, Map<Field, double[]>> change) {
    for (int b = 0; b < toy.spec().schemes().boundaries(); b++) {
      Map<Field, double[]> state = toy.state(step, b);
      change.accept(b, state);
      state.replaceAll((field, values) -> cutters.get(rank).cut(values, true));
      runs.get(rank).snapshot(step, b, state);
    }
    Map<Flux, double[]> fluxes = toy.fluxes(step);
    fluxes.replaceAll((flux, values) -> cutters.get(rank).cut(values, false));
    runs.get(rank).fluxes(step, fluxes);
  }

  NodeJob end() {
    runs.forEach(PatchRun::close);
    close();
    return this;
  }

  /** The records since the last call. */
  synchronized List<KeyValue<String, byte[]>> take() {
    List<KeyValue<String, byte[]>> taken = new ArrayList<>(records);
    records.clear();
    return taken;
  }

  @Override
  public synchronized void send(Topic topic, String key, byte[] value) {
    if (topic == Topic.SNAPSHOTS) {
      records.add(KeyValue.pair(key, value));
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    nodes.close();
  }
}
