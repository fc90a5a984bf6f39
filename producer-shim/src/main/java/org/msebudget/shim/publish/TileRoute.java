package org.msebudget.shim.publish;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Address;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.Seam;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/**
 * The route of a rectangle that has its tiles to itself. Column integrals are held until the step
 * is whole, and then go in one record a tile if they fit. Profiles are too large to hold, and go at
 * once, with the fluxes last.
 */
final class TileRoute implements Route {
  private final OpenPatch patch;
  private final RunSpec spec;
  private final Sink sink;
  private final long attempt;
  private final List<Tile> tiles = new ArrayList<>();
  private final Reduction reduction;
  private final StepCoder coder;
  private final List<Map<String, double[]>> integrals = new ArrayList<>();
  private final Map<String, double[]> fluxes = new LinkedHashMap<>();
  private long lastSent = Long.MIN_VALUE;

  /** Sends the openings. */
  TileRoute(OpenPatch patch, List<TileOpened> openings, Sink sink, int threads) {
    this.patch = patch;
    this.sink = sink;
    spec = patch.spec;
    attempt = openings.get(0).getAttempt();
    reduction = patch.reduction(threads);
    coder = new StepCoder(spec);
    for (int b = 0; spec.detail() == Detail.COLUMNS && b < spec.schemes().boundaries(); b++) {
      integrals.add(reduction.allocate(b));
    }
    spec.fluxNames().forEach(name -> fluxes.put(name, new double[patch.size()]));
    for (TileOpened opened : openings) {
      tiles.add(Keys.tile(opened.getAddress().getTile()));
      byte[] bytes = Wire.encode(opened);
      sink.send(Topic.SNAPSHOTS, Keys.of(opened.getAddress()), bytes);
      sink.send(Topic.RUNS, spec.id(), bytes);
    }
  }

  @Override
  public void snapshot(long step, int boundary, Map<Field, double[]> state) {
    if (spec.detail() == Detail.COLUMNS) {
      reduction.reduce(boundary, patch.layout, patch.zs, state, integrals.get(boundary));
      return;
    }
    boolean halo = spec.readsNeighbours(boundary);
    for (Tile tile : tiles) {
      Map<String, double[]> profiles = new LinkedHashMap<>();
      state.forEach(
          (f, values) -> profiles.put(f.label(), patch.layout.extract(values, tile, halo)));
      Packed.lend(profiles, sender(patch.address(tile), step, boundary));
    }
  }

  @Override
  public void fluxes(Map<String, double[]> given) {
    fluxes.forEach((name, kept) -> System.arraycopy(get(given, name), 0, kept, 0, kept.length));
  }

  @Override
  public void finish(long step, List<Seam> seams) {
    long now = System.currentTimeMillis();
    for (Tile tile : tiles) {
      Address address = patch.address(tile);
      List<Map<String, double[]>> parts = new ArrayList<>();
      integrals.forEach(boundary -> parts.add(patch.cut(boundary, tile)));
      parts.add(patch.cut(fluxes, tile));
      List<Seam> ownSeams = tile.equals(tiles.get(0)) ? seams : List.of();
      Fluxes last =
          new Fluxes(address, attempt, step, lastSent == step - 1, now, List.of(), ownSeams);
      if (coder.fits(tile)) {
        send(address, coder.record(parts, last));
      } else {
        for (int b = 0; b < integrals.size(); b++) {
          Packed.lend(parts.get(b), sender(address, step, b));
        }
        last.setFields(Packed.pack(parts.get(integrals.size())));
        send(address, last);
      }
    }
    lastSent = step;
  }

  private Consumer<List<PackedField>> sender(Address address, long step, int boundary) {
    return fields -> send(address, new Snapshot(address, attempt, step, boundary, fields));
  }

  private void send(Address address, SpecificRecord record) {
    sink.send(Topic.SNAPSHOTS, Keys.of(address), Wire.encode(record));
  }

  @Override
  public void whenSent(Consumer<@Nullable RuntimeException> sent) {
    sent.accept(null);
  }

  @Override
  public void close(long steps) {
    for (Tile tile : tiles) {
      send(patch.address(tile), new EndOfRun(patch.address(tile), attempt, steps));
    }
    sink.send(
        Topic.RUNS,
        spec.id(),
        Wire.encode(new EndOfRun(patch.address(patch.layout.owned()), attempt, steps)));
    sink.flush();
  }
}
