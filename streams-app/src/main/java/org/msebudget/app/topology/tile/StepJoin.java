package org.msebudget.app.topology.tile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Incident;
import org.msebudget.avro.PendingStep;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.TileProgress;
import org.msebudget.avro.WholeStep;
import org.msebudget.schemas.Packed;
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

  private final StepCount counter;
  private final OpenTile tile;
  private final PrefixedStore store;
  private final StageOutput output;
  private final Repeats repeats;
  private final int parts;
  private final List<PendingStep> pending;
  private long lastStep;

  StepJoin(StepCount counter) {
    this.counter = counter;
    tile = counter.tile();
    store = counter.store();
    output = counter.output();
    parts = tile.fluxesPart() + 1;
    repeats = new Repeats(store, parts);
    TileProgress progress =
        store.find(PROGRESS, TileProgress.class).orElse(new TileProgress(-1L, List.of()));
    lastStep = progress.getLastStep();
    pending = new ArrayList<>(progress.getPending());
  }

  /** Takes a record, or returns false if its step has been given up. */
  boolean offer(Part part) {
    if (isKnown(part.step())) {
      int checksum = tile.checksum(part.index(), Packed.unpack(part.fields()));
      return repeat(part.step(), part.index(), checksum);
    }
    PendingStep step = pending(part.step(), part.attempt());
    step.setParts(step.getParts() | 1L << part.index());
    if (part.index() == tile.fluxesPart()) {
      step.setFollowsOn(part.followsOn());
    }
    store.put(key(step, part.index()), part.encoded());
    advanceAndSave();
    return true;
  }

  /** The same, for a step that has come in one record, which is {@code encoded}. */
  boolean offer(JoinedStep joined, byte[] encoded) {
    long number = joined.step();
    if (isKnown(number)) {
      return repeat(joined) == parts;
    }
    boolean due = number == lastStep + 1 || !joined.head().getFollowsOn();
    if (due && find(p -> isWhole(p) && p.getStep() < number).isEmpty()) {
      count(joined);
    } else {
      PendingStep step = pending(number, joined.head().getAttempt());
      step.setParts(-1L >>> -parts);
      step.setFollowsOn(joined.head().getFollowsOn());
      store.put(key(step, tile.fluxesPart()), encoded);
    }
    advanceAndSave();
    return true;
  }

  /** Takes a step that has been put together from fragments, after all earlier ones. */
  void offerAssembled(JoinedStep joined) {
    if (joined.step() > lastStep) {
      advance(true);
    }
    if (joined.step() > lastStep) {
      count(joined);
    } else {
      String run = tile.spec.id();
      for (int late = parts - repeat(joined); late > 0; late--) {
        output.send(
            Topic.SHARES, run, new Incident(run, Incidents.REJECTED, -1L, cameLate(joined.step())));
      }
    }
    save();
  }

  private boolean isKnown(long step) {
    return step <= lastStep || findWhole(step).isPresent();
  }

  /**
   * Openings are joined apart, so that half a step from before a crash is never blended with the
   * rest of it from after the restart.
   */
  private PendingStep pending(long number, long attempt) {
    PendingStep step = find(p -> p.getStep() == number && p.getAttempt() == attempt).orElse(null);
    if (step == null) {
      step = new PendingStep(number, attempt, 0L, false);
      pending.add(step);
    }
    return step;
  }

  private void advanceAndSave() {
    advance(false);
    if (pending.size() > HORIZON) {
      PendingStep oldest = pending.get(0);
      drop(oldest::equals);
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
    counter.flush();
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
      count(load(next));
    }
  }

  private void count(JoinedStep joined) {
    counter.count(joined, joined.step() == lastStep + 1);
    repeats.remember(joined.step(), joined.checksums());
    lastStep = joined.step();
    drop(p -> p.getStep() <= lastStep);
  }

  private JoinedStep load(PendingStep step) {
    SpecificRecord last = store.get(key(step, tile.fluxesPart()), SpecificRecord.class);
    if (last instanceof WholeStep whole) {
      return JoinedStep.of(tile, whole, OptionalLong.empty());
    }
    List<Map<String, double[]>> fields = new ArrayList<>();
    for (int boundary = 0; boundary < tile.fluxesPart(); boundary++) {
      fields.add(Packed.unpack(store.get(key(step, boundary), Snapshot.class).getFields()));
    }
    fields.add(Packed.unpack(((Fluxes) last).getFields()));
    return JoinedStep.of(tile, (Fluxes) last, fields);
  }

  /** Reports the parts of a known step, and returns how many of them were repeats. */
  private int repeat(JoinedStep joined) {
    int repeated = 0;
    for (int part = 0; part < parts; part++) {
      repeated += repeat(joined.step(), part, joined.checksums().get(part)) ? 1 : 0;
    }
    return repeated;
  }

  /** Reports a part of a known step as a repeat, or returns false if the step was given up. */
  private boolean repeat(long step, int part, int checksum) {
    int first;
    if (step > lastStep) {
      first = Repeats.kept(load(findWhole(step).orElseThrow()).checksums().get(part));
    } else {
      boolean forgotten = step < lastStep - Repeats.STEPS_KEPT;
      first = forgotten ? Repeats.kept(checksum) : repeats.recall(step, part);
    }
    if (first == Repeats.NEVER_DONE) {
      return false;
    }
    String what = part == tile.fluxesPart() ? "the fluxes" : "boundary " + part;
    String kind = first == Repeats.kept(checksum) ? Incidents.REPEATED : Incidents.CONFLICT;
    String run = tile.spec.id();
    output.send(Topic.SHARES, run, new Incident(run, kind, step, what + " of " + tile.describe()));
    return true;
  }

  private Optional<PendingStep> findWhole(long step) {
    return find(p -> p.getStep() == step && isWhole(p));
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
