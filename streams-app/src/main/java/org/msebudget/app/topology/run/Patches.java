package org.msebudget.app.topology.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.PatchEntry;
import org.msebudget.avro.Roster;
import org.msebudget.avro.StepShare;
import org.msebudget.avro.TileEntry;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.UnownedColumns;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Tile;
import org.msebudget.schemas.AlertKind;
import org.msebudget.schemas.Keys;

/**
 * Who publishes a run: its patches and their tiles, whether they cover the grid once, and have
 * ended.
 */
final class Patches {
  static final String OVERLAP = "overlap";

  private static final String ROSTER = "roster";

  private final RunContext run;
  private final PrefixedStore tiles;

  Patches(RunContext run) {
    this.run = run;
    tiles = run.store().within("tile");
  }

  void open(TileOpened opened) {
    List<PatchEntry> patches = roster();
    Tile patch = Keys.tile(opened.getPatch());
    PatchEntry entry =
        patches.stream().filter(p -> area(p).overlaps(patch)).findFirst().orElse(null);
    if (entry == null ? patches.size() >= Limits.PATCHES : !area(entry).equals(patch)) {
      refuse(
          opened,
          entry == null ? "is one too many" : "overlaps another (" + area(entry).describe() + ")");
      return;
    }
    if (entry == null) {
      patches.add(new PatchEntry(opened.getPatch(), opened.getAttempt(), opened.getPatchTiles()));
    } else if (opened.getAttempt() > entry.getAttempt()) {
      entry.setAttempt(opened.getAttempt());
      entry.setTilesOpen(opened.getPatchTiles());
      run.state().setLastConflict(null);
    }
    String key = Keys.of(opened.getAddress().getTile());
    TileEntry known = tiles.find(key, TileEntry.class).orElse(null);
    // A shared tile is opened under its latest attempt by every node, also after the others have
    // ended.
    boolean again =
        opened.getShared()
            && known != null
            && known.getEnded()
            && known.getAttempt() == opened.getAttempt();
    if (again && entry != null && entry.getAttempt() == opened.getAttempt()) {
      entry.setTilesOpen(entry.getTilesOpen() + 1);
    }
    if (!opened.getShared()) {
      new Holes(run).forget(opened.getAddress().getTile());
    }
    if (known == null || again || opened.getAttempt() > known.getAttempt()) {
      long lastStep = known == null ? -1 : known.getLastStep();
      tiles.put(
          key, new TileEntry(opened.getAddress().getTile(), opened.getAttempt(), false, lastStep));
    }
    save(patches);
  }

  private void refuse(TileOpened opened, String why) {
    List<Long> refused = run.status().getRefusedAttempts();
    if (!refused.contains(opened.getAttempt()) && refused.size() < Limits.PATCHES) {
      refused.add(opened.getAttempt());
    }
    String patch = Keys.tile(opened.getPatch()).describe();
    run.alerts()
        .raiseOnce(
            OVERLAP,
            AlertKind.OVERLAP,
            "the patch (" + patch + ") " + why + " and is left out",
            -1);
  }

  void note(UnownedColumns unowned) {
    new Holes(run).note(unowned);
    save(roster());
  }

  void end(EndOfRun end) {
    String key = Keys.of(end.getAddress().getTile());
    TileEntry tile = tiles.find(key, TileEntry.class).orElse(null);
    if (tile == null || tile.getAttempt() != end.getAttempt() || tile.getEnded()) {
      return;
    }
    tile.setEnded(true);
    tiles.put(key, tile);
    run.state().setStepsTaken(Math.max(run.state().getStepsTaken(), end.getSteps()));
    List<PatchEntry> patches = roster();
    for (PatchEntry patch : patches) {
      if (patch.getAttempt() == end.getAttempt()
          && area(patch).contains(Keys.tile(tile.getTile()))) {
        patch.setTilesOpen(patch.getTilesOpen() - 1);
      }
    }
    save(patches);
  }

  /** Notes a tile's step, or returns false if the tile is not of this run or has had the step. */
  boolean advance(StepShare share) {
    String key = Keys.of(share.getAddress().getTile());
    TileEntry tile = tiles.find(key, TileEntry.class).orElse(null);
    if (tile == null || share.getStep() <= tile.getLastStep()) {
      return false;
    }
    tile.setLastStep(share.getStep());
    tiles.put(key, tile);
    return true;
  }

  /** The tiles that the next step is waiting for, in words, unless it waits for all. */
  Optional<String> laggards() {
    List<TileEntry> all =
        tiles.keys(Integer.MAX_VALUE).stream().map(k -> tiles.get(k, TileEntry.class)).toList();
    long front = all.stream().mapToLong(TileEntry::getLastStep).max().orElse(-1);
    List<TileEntry> behind = all.stream().filter(tile -> tile.getLastStep() < front).toList();
    return behind.stream()
        .min(Comparator.comparingLong(TileEntry::getLastStep))
        .map(
            last ->
                behind.size()
                    + " of "
                    + all.size()
                    + " tiles are behind, such as "
                    + run.spec().grid().describe(Keys.tile(last.getTile())));
  }

  private List<PatchEntry> roster() {
    return new ArrayList<>(
        run.store().find(ROSTER, Roster.class).map(Roster::getPatches).orElse(List.of()));
  }

  private void save(List<PatchEntry> patches) {
    run.store().put(ROSTER, new Roster(patches));
    run.status().setEnded(patches.stream().allMatch(patch -> patch.getTilesOpen() <= 0));
    run.status().setAttemptSum(patches.stream().mapToLong(PatchEntry::getAttempt).sum());
    run.status().setUpdatedAt(run.output().now());
    run.state()
        .setHole(
            new Holes(run).describe(patches.stream().map(Patches::area).toList()).orElse(null));
    if (run.state().getHole() == null) {
      run.state().getTroubles().remove(Watchdog.HOLE);
    }
  }

  private static Tile area(PatchEntry entry) {
    return Keys.tile(entry.getPatch());
  }
}
