package org.msebudget.app.topology.join;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageTask;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.TileClaims;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.UnownedColumns;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Topic;

/**
 * Those who publish to one tile: a rectangle that has it to itself, or nodes that share it. To the
 * run a shared tile looks like any other. It ends, under its latest opening, once all who own its
 * columns and their neighbours have.
 */
final class Publishers {
  private static final String CLAIMS = "claims";

  private final OpenTile tile;
  private final StageTask task;
  private final PrefixedStore store;
  private final StepJoin steps;

  /** Its attempt is 0 unless the tile's latest opening was a node's. */
  private final TileClaims kept;

  /** Null until a node has opened the tile. */
  private @Nullable Ownership ownership;

  /** The number of unowned columns that the run has heard of, or -1. */
  private int reportedUnowned = -1;

  Publishers(OpenTile tile, StageTask task, StepJoin steps) {
    this.tile = tile;
    this.task = task;
    this.steps = steps;
    store = task.store().within(tile.key);
    Optional<TileClaims> claims = store.find(CLAIMS, TileClaims.class);
    kept =
        claims.orElseGet(
            () -> new TileClaims(List.of(), ByteBuffer.allocate(0), List.of(), 0L, null));
    claims.ifPresent(found -> ownership());
  }

  private Ownership ownership() {
    if (ownership == null) {
      ownership = new Ownership(tile.columns(), kept, tile.claimedFields(), tile.fixedFields());
      tile.setFixedFields(ownership.fixed);
    }
    return ownership;
  }

  private boolean isShared() {
    return kept.getAttempt() > 0;
  }

  /** Takes an opening, and passes it to the run under the attempt that the tile goes by. */
  void open(TileOpened opened) {
    TileOpened first = store.find(OpenTile.OPENED, TileOpened.class).orElse(null);
    if (first == null) {
      store.put(OpenTile.OPENED, opened);
    }
    boolean changed =
        first != null
            && !opened.getShared()
            && Registry.checksum(first) != Registry.checksum(opened);
    if (opened.getShared()) {
      kept.setAttempt(Math.max(kept.getAttempt(), opened.getAttempt()));
      opened.setAttempt(kept.getAttempt());
    } else if (isShared() && opened.getAttempt() > kept.getAttempt()) {
      kept.setAttempt(0);
      ownership().clear();
      reportedUnowned = -1;
      steps.clear();
    }
    if (opened.getShared() || ownership != null) {
      kept.setEnding(null);
      save();
    }
    steps.waitAfresh();
    opened.setFields(List.of());
    send(opened);
    if (changed) {
      report(Incidents.CONFLICT, "the fixed fields of " + tile.describe());
    }
  }

  void claim(ColumnClaim claim) {
    ownership()
        .take(claim)
        .ifPresent(
            at -> report(Incidents.CONFLICT, "the fixed fields of " + tile.columns().describe(at)));
    tile.setFixedFields(ownership().fixed);
    steps.waitAfresh();
    save();
    if (unowned().length == 0) {
      reportUnowned();
    }
  }

  /** Takes a piece, which came in the record {@code source}. */
  void offer(StepPiece piece, byte[] source) {
    if (ownership != null && !piece.parts().isEmpty()) {
      ownership
          .ownedTwice(piece.head().getAttempt(), piece.head().getPublishedAt())
          .ifPresent(place -> report(Incidents.OWNED_TWICE, place));
    }
    if (steps.offer(piece)) {
      endIfDone();
    } else {
      task.reject(
          tile.key,
          source,
          "step "
              + piece.step()
              + " came late, after its tile had gone on without it; only its leaks are checked");
    }
  }

  void end(EndOfRun end) {
    if (!isShared()) {
      steps.end(end.getAttempt(), true);
      send(end);
      return;
    }
    ownership().end(end.getAttempt());
    kept.setEnding(Math.max(end.getSteps(), kept.getEnding() == null ? 0 : kept.getEnding()));
    save();
    endIfDone();
  }

  private void endIfDone() {
    Long taken = kept.getEnding();
    if (taken == null || !ownership().allEnded()) {
      return;
    }
    // Steps wait on for a node that may yet open the tile again.
    steps.end(kept.getAttempt(), !ownership().awaitsClaims());
    reportUnowned();
    send(new EndOfRun(tile.address, kept.getAttempt(), taken));
    if (!steps.isWaiting()) {
      kept.setEnding(null);
      save();
    }
  }

  /** Whether {@link #tick} has anything left to do. */
  boolean needsClock() {
    return steps.isWaiting()
        || (isShared() && reportedUnowned != 0 && reportedUnowned != unowned().length);
  }

  void tick(Duration patience) {
    if (isShared()) {
      reportUnowned();
    }
    boolean waited = steps.isWaiting();
    steps.tick(patience);
    if (waited && !steps.isWaiting()) {
      endIfDone();
    }
  }

  private int[] unowned() {
    return ownership().unowned().filter(position -> position < tile.tile.size()).toArray();
  }

  private void reportUnowned() {
    int[] unowned = unowned();
    if (unowned.length != reportedUnowned) {
      reportedUnowned = unowned.length;
      String first = unowned.length == 0 ? "" : tile.columns().describe(unowned[0]);
      send(new UnownedColumns(tile.address, unowned.length, first));
    }
  }

  private void report(String kind, String what) {
    task.report(tile.spec.id(), kind, -1, what);
  }

  private void send(SpecificRecord record) {
    task.send(Topic.SHARES, tile.spec.id(), record);
  }

  private void save() {
    ownership().saveIn(kept);
    store.put(CLAIMS, kept);
  }
}
