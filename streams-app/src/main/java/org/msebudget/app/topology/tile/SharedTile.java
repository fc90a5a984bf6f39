package org.msebudget.app.topology.tile;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.Incident;
import org.msebudget.avro.RimProfiles;
import org.msebudget.avro.StepRange;
import org.msebudget.avro.TileClaims;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.UnownedColumns;
import org.msebudget.schemas.Topic;

/**
 * A tile that nodes send fragments to. To the run's stage it looks like a tile with one publisher:
 * it ends, under its latest opening, once all who own its columns and their neighbours have.
 */
final class SharedTile {
  private static final String CLAIMS = "claims";
  private static final int RANGES_KEPT = 1000;

  final FragmentCheck checks;
  private final StepCount counter;
  private final OpenTile tile;
  private final PrefixedStore store;
  private final StageOutput output;
  private final TileColumns columns;
  private final TileClaims kept;
  private final Ownership ownership;
  private final FragmentJoin join;

  /** The number of unowned columns that the run's stage has heard of, or -1. */
  private int reportedUnowned = -1;

  SharedTile(StepCount counter) {
    this.counter = counter;
    tile = counter.tile();
    store = counter.store();
    output = counter.output();
    columns = tile.columns();
    checks = new FragmentCheck(tile, columns);
    kept =
        store
            .find(CLAIMS, TileClaims.class)
            .orElseGet(
                () ->
                    new TileClaims(
                        List.of(), ByteBuffer.allocate(0), List.of(), 0L, null, new ArrayList<>()));
    ownership = new Ownership(columns, kept, tile.claimedFields(), tile.fixedFields());
    tile.setFixedFields(ownership.fixed);
    join = new FragmentJoin(counter, columns, ownership, this::noteGivenUp);
  }

  static boolean exists(PrefixedStore store) {
    return store.find(CLAIMS, TileClaims.class).isPresent();
  }

  /** Takes an opening, and gives it the attempt that the run's stage knows the tile by. */
  void open(TileOpened opened) {
    if (opened.getShared()) {
      kept.setAttempt(Math.max(kept.getAttempt(), opened.getAttempt()));
      opened.setAttempt(kept.getAttempt());
    } else if (opened.getAttempt() > kept.getAttempt()) {
      kept.setAttempt(0);
      ownership.clear();
      join.clear();
    }
    kept.setEnding(null);
    save();
  }

  void claim(ColumnClaim claim) {
    OptionalInt changed = ownership.take(claim);
    changed.ifPresent(
        at -> report(Incidents.CONFLICT, "the fixed fields of " + columns.describe(at)));
    tile.setFixedFields(ownership.fixed);
    join.waitAfresh();
    save();
    if (unowned().length == 0) {
      reportUnowned();
    }
  }

  /** Takes a fragment, or returns false if its step has counted without it. */
  boolean offer(Fragment fragment, byte[] encoded) {
    notePublisher(fragment.getAttempt(), fragment.getPublishedAt());
    if (isGivenUp(fragment.getStep())) {
      join.judgeLate(fragment);
      return false;
    }
    join.offer(fragment.getStep(), fragment, encoded);
    endIfDone();
    return true;
  }

  /** The same, for a step that one publisher has finished alone. */
  boolean offer(JoinedStep step, byte[] encoded) {
    notePublisher(step.head().getAttempt(), step.head().getPublishedAt());
    if (isShared() && isGivenUp(step.step())) {
      join.judgeLate(step);
      return false;
    }
    boolean taken = join.offerWhole(step, encoded);
    endIfDone();
    return taken;
  }

  private boolean isGivenUp(long step) {
    return kept.getGivenUp().stream().anyMatch(r -> r.getFirst() <= step && step <= r.getLast());
  }

  void offer(RimProfiles profiles, byte[] encoded) {
    join.offer(profiles.getStep(), profiles, encoded);
    endIfDone();
  }

  /** Reports a column that this opening still publishes after another has claimed it. */
  void notePublisher(long attempt, long publishedAt) {
    ownership.ownedTwice(attempt, publishedAt).ifPresent(at -> report(Incidents.OWNED_TWICE, at));
  }

  private void noteGivenUp(long step) {
    List<StepRange> ranges = kept.getGivenUp();
    if (!ranges.isEmpty() && ranges.get(ranges.size() - 1).getLast() == step - 1) {
      ranges.get(ranges.size() - 1).setLast(step);
    } else {
      ranges.add(new StepRange(step, step));
    }
    ranges.subList(0, Math.max(0, ranges.size() - RANGES_KEPT)).clear();
    save();
  }

  /** Whether its latest opening was a node's, and not that of a rectangle which has it whole. */
  boolean isShared() {
    return kept.getAttempt() > 0;
  }

  void end(EndOfRun end) {
    ownership.end(end.getAttempt());
    kept.setEnding(Math.max(end.getSteps(), kept.getEnding() == null ? 0 : kept.getEnding()));
    save();
    endIfDone();
  }

  private void endIfDone() {
    Long steps = kept.getEnding();
    if (steps == null || !ownership.allEnded()) {
      return;
    }
    if (!ownership.awaitsClaims()) {
      join.giveUpBefore(Long.MAX_VALUE);
    }
    join.judgeBefore(Long.MAX_VALUE);
    reportUnowned();
    // Steps that are left wait on for a node that may yet open the tile again.
    new StepJoin(counter).end(kept.getAttempt());
    send(new EndOfRun(tile.address, kept.getAttempt(), steps));
    if (!join.isWaiting()) {
      kept.setEnding(null);
      save();
    }
  }

  /** Does what is due by the clock, and returns whether anything more will be. */
  boolean tick(Duration patience) {
    if (isShared()) {
      reportUnowned();
      boolean waited = join.isWaiting();
      join.judgeBefore(output.now() - FragmentJoin.JUDGE_AFTER.toMillis());
      join.giveUpBefore(output.now() - patience.toMillis());
      if (waited && !join.isWaiting()) {
        endIfDone();
      }
    }
    return join.isWaiting();
  }

  private int[] unowned() {
    return ownership.unowned().filter(position -> position < columns.ownCount()).toArray();
  }

  private void reportUnowned() {
    int[] unowned = unowned();
    if (unowned.length != reportedUnowned) {
      reportedUnowned = unowned.length;
      String first = unowned.length == 0 ? "" : columns.describe(unowned[0]);
      send(new UnownedColumns(tile.address, unowned.length, first));
    }
  }

  private void report(String kind, String what) {
    send(new Incident(tile.spec.id(), kind, -1L, what));
  }

  private void send(SpecificRecord record) {
    output.send(Topic.SHARES, tile.spec.id(), record);
  }

  private void save() {
    ownership.saveIn(kept);
    store.put(CLAIMS, kept);
  }
}
