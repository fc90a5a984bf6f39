package org.msebudget.shim.publish;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.LiquidIceEnergy;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Run;
import org.msebudget.shim.publish.HaloWatch.Side;

/** Checks the steps of one patch, and passes them to its {@link Route}. */
public final class PatchRun implements Run, HaloWatch, Delivery {
  private static final Set<Field> WINDS = EnumSet.of(Field.U, Field.V);
  private static final Set<Side> ALL_SIDES = EnumSet.allOf(Side.class);

  private final OpenPatch patch;
  private final RunSpec spec;
  private final Route route;
  private final List<String> fluxNames;
  private final Seams seams;

  /** The boundaries whose layers have been seen to add up. */
  private final BitSet addedUp = new BitSet();

  /** The boundaries of the current step that have come, and after them its fluxes. */
  private final BitSet given = new BitSet();

  private long current = -1;

  private long stepsTaken;
  private boolean plausible;

  /** For a rectangle that has its tiles to itself. It sends the openings. */
  public PatchRun(OpenPatch patch, List<TileOpened> openings, Sink sink, int threads) {
    this(
        patch,
        Objects.requireNonNull(
            new Node(new NodeTiles(patch, openings, sink), threads).join(patch)));
  }

  PatchRun(OpenPatch patch, Route route) {
    this.patch = patch;
    this.route = route;
    spec = patch.spec;
    fluxNames = spec.fluxNames();
    seams = new Seams(patch.layout);
  }

  @Override
  public void snapshot(long step, int boundary, Map<Field, double[]> state) {
    Limits.check("the boundary", boundary, 0, spec.schemes().all().size());
    Map<Field, double[]> needed = needed(step, boundary, state);
    begin(step);
    requireNew(boundary, "boundary " + boundary);
    if (spec.readsNeighbours(boundary) && patch.layout.halo() > 0) {
      needed.forEach(
          (field, values) -> {
            if (spec.differentiates(field)
                || (spec.comparesAt(boundary) && WINDS.contains(field))) {
              seams.add(boundary, field.label(), values, ALL_SIDES);
            }
          });
    }
    route.snapshot(step, boundary, needed);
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

        patch.check.requireSize(field.label(), values, patch.layout, spec.layers(field));
        needed.put(field, values);
      }
      if (LiquidIceEnergy.isGiven(spec.options())) {
        needed.put(Field.T, LiquidIceEnergy.temperature(spec.levels(), spec.constants(), needed));
      }
      if (!plausible) {
        patch.check.requireState(patch.layout, needed);
        plausible = true;
      }
      if (!addedUp.get(boundary)) {
        patch.check.requireAddingUp(patch.layout, needed);
        addedUp.set(boundary);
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
    if (reported.size() != fluxNames.size() || !reported.keySet().containsAll(fluxNames)) {
      throw new BadInputException(
          "step "
              + step
              + " has the fluxes "
              + Text.oneLine(new TreeSet<>(reported.keySet()).toString())
              + ", but the run declared "
              + fluxNames);
    }
    reported.forEach(
        (name, values) -> patch.check.requireSize(name, values, patch.withoutHalo(), 1));
    begin(step);
    int part = spec.schemes().boundaries();
    requireNew(part, "the fluxes");
    route.fluxes(reported);
    arrived(part);
  }

  @Override
  public void watchHalo(long step, int boundary, String name, double[] values, Set<Side> read) {
    begin(step);
    if (patch.layout.halo() > 0) {
      seams.add(boundary, name, values, read);
    }
  }

  @Override
  public void whenSent(Consumer<@Nullable RuntimeException> sent) {
    route.whenSent(sent);
  }

  private void begin(long step) {
    if (patch.closed) {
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
        route.finish(current, seams.records());
      } finally {
        current = -1;
      }
    }
  }

  @Override
  public void close() {
    closeAfter(0);
  }

  @Override
  public void closeAfter(long steps) {
    if (patch.closed) {
      return;
    }
    Limits.check("the number of steps", steps, 0, Limits.STEPS + 1);
    patch.closed = true;
    long begun = Math.max(steps, stepsTaken);
    boolean half = current >= 0 && current == begun - 1;
    route.close(half ? current : begun, half);
  }
}
