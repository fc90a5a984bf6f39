package org.msebudget.app.topology.tile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Incident;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.PendingStep;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.TileProgress;
import org.msebudget.schemas.Topic;

/**
 * Joins the records of a tile's steps, in whatever order they come, and lets each step count once.
 *
 * <p>Steps count in order, since the gap needs the step before and a sum's last bits depend on its
 * order. So a whole step waits for the one before it, unless its publisher never sent that, has
 * ended, or is {@link #HORIZON} steps further on.
 */
final class StepJoin {
  static final int HORIZON = 64;

  private static final String PROGRESS = "progress";

  private final OpenTile tile;
  private final PrefixedStore store;
  private final StageOutput output;
  private final Repeats repeats;
  private final int parts;
  private final List<PendingStep> pending;
  private long lastStep;

  StepJoin(OpenTile tile, PrefixedStore store, StageOutput output) {
    this.tile = tile;
    this.store = store;
    this.output = output;
    parts = tile.fluxesPart() + 1;
    repeats = new Repeats(store, parts);
    TileProgress progress =
        store.find(PROGRESS, TileProgress.class).orElse(new TileProgress(-1L, List.of()));
    lastStep = progress.getLastStep();
    pending = new ArrayList<>(progress.getPending());
  }

  /** Takes a record, or returns false if its step has been given up. */
  boolean offer(Part part) {
    if (part.step() <= lastStep) {
      int checksum = Repeats.checksum(tile.essential(part.index(), part.fields()));
      boolean forgotten = part.step() < lastStep - Repeats.STEPS_KEPT;
      int counted = forgotten ? checksum : repeats.recall(part.step(), part.index());
      if (counted != Repeats.NEVER_DONE) {
        reportRepeat(part, counted == checksum);
      }
      return counted != Repeats.NEVER_DONE;
    }
    Optional<PendingStep> whole = find(p -> p.getStep() == part.step() && isWhole(p));
    if (whole.isPresent()) {
      List<PackedField> first = tile.essential(part.index(), fields(whole.get(), part.index()));
      reportRepeat(part, first.equals(tile.essential(part.index(), part.fields())));
      return true;
    }
    // Openings are joined apart, so that half a step from before a crash is never blended with
    // the rest of it from after the restart.
    PendingStep step =
        find(p -> p.getStep() == part.step() && p.getAttempt() == part.attempt()).orElse(null);
    if (step == null) {
      step = new PendingStep(part.step(), part.attempt(), 0L, false);
      pending.add(step);
    }
    step.setParts(step.getParts() | 1L << part.index());
    if (part.index() == tile.fluxesPart()) {
      step.setFollowsOn(part.followsOn());
    }
    store.put(key(step, part.index()), part.encoded());
    advance(false);
    if (pending.size() > HORIZON) {
      PendingStep oldest = pending.get(0);
      drop(oldest::equals);
    }
    save();
    return true;
  }

  /** Takes a step that has been put together from fragments, after all earlier ones. */
  void offerWhole(List<List<PackedField>> boundaries, Fluxes fluxes) {
    long step = fluxes.getStep();
    if (step > lastStep) {
      advance(true);
    }
    if (step > lastStep) {
      count(boundaries, fluxes, step == lastStep + 1);
      lastStep = step;
      drop(p -> p.getStep() <= step);
    } else {
      for (int part = 0; part < parts; part++) {
        List<PackedField> fields =
            part < boundaries.size() ? boundaries.get(part) : fluxes.getFields();
        if (!offer(new Part(step, fluxes.getAttempt(), part, false, fields, new byte[0]))) {
          String reason = cameLate(step);
          output.send(
              Topic.SHARES,
              tile.spec.id(),
              new Incident(tile.spec.id(), Incidents.REJECTED, -1L, reason));
        }
      }
    }
    save();
  }

  static String cameLate(long step) {
    return "step " + step + " came late, after later steps had been counted without it";
  }

  /** The last step that has counted, or -1. */
  long lastStep() {
    return lastStep;
  }

  /** Counts what is whole, forgets what this opening left unfinished, and flushes the windows. */
  void end(long attempt) {
    advance(true);
    drop(p -> p.getAttempt() == attempt);
    save();
    new Windows(tile, store, output).flush();
    new MonthlyComposites(tile, store, output).flush();
  }

  private void advance(boolean ending) {
    while (true) {
      PendingStep next =
          pending.stream()
              .filter(this::isWhole)
              .min(Comparator.comparingLong(PendingStep::getStep))
              .orElse(null);
      if (next == null) {
        return;
      }
      boolean inTurn = next.getStep() == lastStep + 1;
      if (!inTurn && next.getFollowsOn() && !ending && pending.size() <= HORIZON) {
        return;
      }
      count(next, inTurn);
      lastStep = next.getStep();
      drop(p -> p.getStep() <= lastStep);
    }
  }

  private void count(PendingStep step, boolean inTurn) {
    List<List<PackedField>> fields = new ArrayList<>();
    IntStream.range(0, tile.fluxesPart()).forEach(boundary -> fields.add(fields(step, boundary)));
    count(fields, store.get(key(step, tile.fluxesPart()), Fluxes.class), inTurn);
  }

  private void count(List<List<PackedField>> boundaries, Fluxes fluxes, boolean inTurn) {
    new StepCount(tile, store, output).count(boundaries, fluxes, inTurn);
    List<List<PackedField>> fields = new ArrayList<>(boundaries);
    fields.add(fluxes.getFields());
    repeats.remember(
        fluxes.getStep(),
        IntStream.range(0, parts)
            .mapToObj(part -> tile.essential(part, fields.get(part)))
            .toList());
  }

  private List<PackedField> fields(PendingStep step, int part) {
    return part == tile.fluxesPart()
        ? store.get(key(step, part), Fluxes.class).getFields()
        : store.get(key(step, part), Snapshot.class).getFields();
  }

  private void reportRepeat(Part part, boolean same) {
    String what = part.index() == tile.fluxesPart() ? "the fluxes" : "boundary " + part.index();
    String run = tile.spec.id();
    output.send(
        Topic.SHARES,
        run,
        new Incident(
            run,
            same ? Incidents.REPEATED : Incidents.CONFLICT,
            part.step(),
            what + " of " + tile.describe()));
  }

  private void drop(Predicate<PendingStep> which) {
    for (PendingStep step : pending.stream().filter(which).toList()) {
      for (int part = 0; part < parts; part++) {
        if ((step.getParts() >> part & 1) != 0) {
          store.remove(key(step, part));
        }
      }
      pending.remove(step);
    }
  }

  private Optional<PendingStep> find(Predicate<PendingStep> which) {
    return pending.stream().filter(which).findFirst();
  }

  private boolean isWhole(PendingStep step) {
    return Long.bitCount(step.getParts()) == parts;
  }

  private static String key(PendingStep step, int part) {
    return "part/" + step.getStep() + "/" + step.getAttempt() + "/" + part;
  }

  private void save() {
    store.put(PROGRESS, new TileProgress(lastStep, pending));
  }
}
