package org.msebudget.app.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KeyValue;
import org.msebudget.avro.Piece;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.msebudget.schemas.released.InputForms;
import org.msebudget.shim.publish.OpenPatch;
import org.msebudget.shim.publish.PatchRun;
import org.msebudget.shim.publish.Sink;

/** One batch job of a toy model on one patch, whose real shim sends its records to a list. */
final class Job implements Sink {
  static final AtomicLong ATTEMPTS = new AtomicLong();

  final List<KeyValue<String, byte[]>> records = new ArrayList<>();
  final PatchRun run;
  private final ToyRun toy;
  private final Tile patch;
  private final boolean halo;
  private boolean inParts;

  Job(ToyRun toy) {
    this(toy, toy.spec().grid().whole());
  }

  Job(ToyRun toy, Tile patch) {
    this(toy, Geometry.of(toy.spec().grid()), patch, true);
  }

  /** On the whole of any grid, with no halo. */
  Job(ToyRun toy, Geometry geometry) {
    this(toy, geometry, geometry.grid().whole(), false);
  }

  private Job(ToyRun toy, Geometry geometry, Tile patch, boolean halo) {
    this.halo = halo;
    this.toy = toy;
    this.patch = patch;
    OpenPatch open =
        new OpenPatch(
            toy.spec(), geometry, patch, halo ? 1 : 0, toy.cut(toy.zs(), patch, halo), fractions());
    run = new PatchRun(open, open.openings(ATTEMPTS.incrementAndGet()), this, 1);
  }

  /** Each of the run's regions is all but the first row. */
  private Map<String, double[]> fractions() {
    Map<String, double[]> fractions = new HashMap<>(Map.of("sftlf", toy.landFraction()));
    Grid grid = toy.spec().grid();
    double[] mask =
        IntStream.range(0, grid.whole().size()).mapToDouble(n -> n < grid.cols() ? 0 : 1).toArray();
    toy.spec().masks().forEach(name -> fractions.put(Regions.MASK + name, mask));
    fractions.replaceAll((name, values) -> toy.cut(values, patch, false));
    return fractions;
  }

  /** From now on, sends a record for each boundary and one for the fluxes, as format 1 does. */
  Job inParts() {
    inParts = true;
    return this;
  }

  /** Steps from {@code first} up to, but without, {@code end}. */
  Job steps(long first, long end) {
    return steps(first, end, (boundary, state) -> {});
  }

  /** The same, with each state changed before it is handed over. */
  Job steps(long first, long end, BiConsumer<Integer, Map<Field, double[]>> change) {
    for (long step = first; step < end; step++) {
      for (int b = 0; b < toy.spec().schemes().boundaries(); b++) {
        Map<Field, double[]> state = halo ? toy.state(step, b, patch) : toy.state(step, b);
        change.accept(b, state);
        run.snapshot(step, b, state);
      }
      run.fluxes(step, toy.fluxes(step, patch));
    }
    return this;
  }

  Job end() {
    run.close();
    return this;
  }

  /** Changes each piece that has not been taken yet. */
  Job edit(Consumer<StepPiece> change) {
    records.replaceAll(
        record -> {
          if (!(Wire.decode(record.value) instanceof Piece sent)) {
            return record;
          }
          StepPiece piece = StepPiece.of(sent);
          change.accept(piece);
          return KeyValue.pair(record.key, piece.encode());
        });
    return this;
  }

  /** The records since the last call. */
  List<KeyValue<String, byte[]>> take() {
    List<KeyValue<String, byte[]>> taken = new ArrayList<>(records);
    records.clear();
    return taken;
  }

  @Override
  public void send(Topic topic, String key, byte[] value) {
    if (inParts && Wire.decode(value) instanceof Piece piece) {
      InputForms.plain(StepPiece.of(piece), toy.spec(), false)
          .forEach(part -> records.add(KeyValue.pair(key, Wire.encode(part))));
    } else if (topic == Topic.SNAPSHOTS) {
      records.add(KeyValue.pair(key, value));
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
