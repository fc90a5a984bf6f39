package org.msebudget.shim.publish;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.msebudget.shim.Run;

/**
 * Publishes the steps of one patch. Column integrals are held until the step is whole and then sent
 * tile by tile, so that the topology seldom has to store half a join. Profiles are too large to
 * hold, and go at once. Either way the fluxes go last.
 */
public final class PatchRun implements Run, HaloWatch {
  private static final Set<Field> WINDS = EnumSet.of(Field.U, Field.V);
  private static final Set<Side> ALL_SIDES = EnumSet.allOf(Side.class);

  private final OpenPatch patch;
  private final RunSpec spec;
  private final Sink sink;
  private final long attempt;
  private final Reduction reduction;
  private final List<Map<String, double[]>> integrals = new ArrayList<>();
  private final Map<String, double[]> fluxes = new LinkedHashMap<>();
  private final Seams seams;

  /** The boundaries of the current step that have come, and after them its fluxes. */
  private final BitSet given = new BitSet();

  private long current = -1;
  private long lastSent = Long.MIN_VALUE;
  private long stepsTaken;
  private boolean plausible;
  private boolean closed;

  /** Sends the openings. */
  public PatchRun(OpenPatch patch, List<TileOpened> openings, Sink sink, int threads) {
    this.patch = patch;
    this.sink = sink;
    spec = patch.spec;
    attempt = openings.get(0).getAttempt();
    Tile owned = patch.layout.owned();
    reduction = new Reduction(spec, owned, threads);
    for (int b = 0; spec.detail() == Detail.COLUMNS && b < spec.schemes().boundaries(); b++) {
      integrals.add(reduction.allocate(b));
    }
    spec.fluxNames().forEach(name -> fluxes.put(name, new double[owned.size()]));
    seams = new Seams(patch.layout);
    for (TileOpened opened : openings) {
      byte[] bytes = Wire.encode(opened);
      sink.send(Topic.SNAPSHOTS, Keys.of(opened.getAddress()), bytes);
      sink.send(Topic.RUNS, spec.id(), bytes);
    }
  }

  @Override
  public void snapshot(long step, int boundary, Map<Field, double[]> state) {
    Limits.check("the boundary", boundary, 0, spec.schemes().all().size());
    Map<Field, double[]> needed = needed(step, boundary, state);
    begin(step);
    requireNew(boundary, "boundary " + boundary);
    boolean halo = spec.readsNeighbours(boundary);
    if (halo) {
      needed.forEach(
          (field, values) -> {
            if (spec.differentiates(field)
                || (spec.comparesAt(boundary) && WINDS.contains(field))) {
              seams.add(boundary, field.label(), values, ALL_SIDES);
            }
          });
    }
    if (spec.detail() == Detail.COLUMNS) {
      reduction.reduce(boundary, patch.layout, patch.zs, needed, integrals.get(boundary));
    } else {
      for (Tile tile : patch.tiles) {
        Map<String, double[]> profiles = new LinkedHashMap<>();
        needed.forEach(
            (f, values) -> profiles.put(f.label(), patch.layout.extract(values, tile, halo)));
        sendSnapshot(patch.address(tile), boundary, profiles);
      }
    }
    arrived(boundary);
  }

  private Map<Field, double[]> needed(long step, int boundary, Map<Field, double[]> state) {
    try {
      for (Field field : state.keySet()) {
        if (!spec.fields().contains(field)) {
          throw new BadInputException(field.label() + " was not declared when the run was opened");
        }
      }
      Map<Field, double[]> needed = new EnumMap<>(Field.class);
      for (Field field : spec.fieldsAt(boundary)) {
        double[] values = state.get(field);
        if (values == null) {
          throw new BadInputException(field.label() + " is missing");
        }
        int layers = field == Field.PS ? 1 : spec.levels().count();
        InputCheck.requireSize(field.label(), values, patch.layout, layers);
        needed.put(field, values);
      }
      if (!plausible) {
        InputCheck.requireState(patch.layout, spec.levels(), needed);
        plausible = true;
      }
      return needed;
    } catch (BadInputException e) {
      throw new BadInputException(
          "step " + step + ", boundary " + boundary + ": " + e.getMessage(), e);
    }
  }

  @Override
  public void fluxes(long step, Map<Flux, double[]> reported) {
    Map<String, double[]> named = new HashMap<>();
    reported.forEach((flux, values) -> named.put(flux.label(), values));
    namedFluxes(step, named);
  }

  @Override
  public void namedFluxes(long step, Map<String, double[]> reported) {
    if (!reported.keySet().equals(fluxes.keySet())) {
      throw new BadInputException(
          "step "
              + step
              + " has the fluxes "
              + Text.oneLine(new TreeSet<>(reported.keySet()).toString())
              + ", but the run declared "
              + fluxes.keySet());
    }
    reported.forEach(
        (name, values) -> InputCheck.requireSize(name, values, patch.withoutHalo(), 1));
    begin(step);
    int part = spec.schemes().boundaries();
    requireNew(part, "the fluxes");
    reported.forEach(
        (name, values) -> System.arraycopy(values, 0, get(fluxes, name), 0, values.length));
    arrived(part);
  }

  @Override
  public void watchHalo(long step, int boundary, String name, double[] values, Set<Side> read) {
    begin(step);
    seams.add(boundary, name, values, read);
  }

  private void begin(long step) {
    if (closed) {
      throw new IllegalStateException("the run " + spec.id() + " is closed");
    }
    Limits.check("the step", step, 0, Limits.STEPS);
    if (step != current) {
      current = step;
      given.clear();
      seams.clear();
      stepsTaken = Math.max(stepsTaken, step + 1);
    }
  }

  private void requireNew(int part, String what) {
    if (given.get(part)) {
      throw new BadInputException(
          what + " of step " + current + " came twice before the step was whole");
    }
  }

  private void arrived(int part) {
    given.set(part);
    if (given.cardinality() > spec.schemes().boundaries()) {
      try {
        sendStep();
        lastSent = current;
      } finally {
        current = -1;
      }
    }
  }

  private void sendStep() {
    long now = System.currentTimeMillis();
    for (Tile tile : patch.tiles) {
      Address address = patch.address(tile);
      for (int b = 0; b < integrals.size(); b++) {
        sendSnapshot(address, b, patch.cut(integrals.get(b), tile));
      }
      send(
          address,
          new Fluxes(
              address,
              attempt,
              current,
              lastSent == current - 1,
              now,
              Packed.pack(patch.cut(fluxes, tile)),
              tile.equals(patch.tiles.get(0)) ? seams.records() : List.of()));
    }
  }

  private void sendSnapshot(Address address, int boundary, Map<String, double[]> fields) {
    send(address, new Snapshot(address, attempt, current, boundary, Packed.pack(fields)));
  }

  private void send(Address address, SpecificRecord record) {
    sink.send(Topic.SNAPSHOTS, Keys.of(address), Wire.encode(record));
  }

  @Override
  public void close() {
    closeAfter(0);
  }

  @Override
  public void closeAfter(long steps) {
    if (closed) {
      return;
    }
    Limits.check("the number of steps", steps, 0, Limits.STEPS + 1);
    closed = true;
    long taken = Math.max(steps, stepsTaken);
    for (Tile tile : patch.tiles) {
      send(patch.address(tile), new EndOfRun(patch.address(tile), attempt, taken));
    }
    sink.send(
        Topic.RUNS,
        spec.id(),
        Wire.encode(new EndOfRun(patch.address(patch.layout.owned()), attempt, taken)));
    sink.flush();
  }
}
