package org.msebudget.app.topology.run;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.Rectangle;
import org.msebudget.avro.UnownedColumns;
import org.msebudget.core.grid.Tile;
import org.msebudget.schemas.Keys;

/** The columns that nobody publishes: those between the patches, and those within shared tiles. */
record Holes(RunContext run) {
  private PrefixedStore inTiles() {
    return run.store().within("unowned");
  }

  void note(UnownedColumns unowned) {
    if (unowned.getCount() == 0) {
      forget(unowned.getAddress().getTile());
    } else {
      inTiles().put(Keys.of(unowned.getAddress().getTile()), unowned);
    }
  }

  void forget(Rectangle tile) {
    if (inTiles().find(Keys.of(tile), UnownedColumns.class).isPresent()) {
      inTiles().remove(Keys.of(tile));
    }
  }

  /** In words, given patches that do not overlap. */
  Optional<String> describe(List<Tile> patches) {
    long between = run.spec().grid().whole().size() - patches.stream().mapToLong(Tile::size).sum();
    List<UnownedColumns> within =
        inTiles().keys(Integer.MAX_VALUE).stream()
            .map(key -> inTiles().get(key, UnownedColumns.class))
            .toList();
    long count = between + within.stream().mapToLong(UnownedColumns::getCount).sum();
    if (!within.isEmpty()) {
      String many = count == 1 ? "" : count + " columns, such as ";
      return Optional.of(
          "the patches leave a hole: nobody owns " + many + within.get(0).getFirst());
    }
    return count == 0
        ? Optional.empty()
        : Optional.of(
            "the patches leave a hole of "
                + count
                + " columns, starting with "
                + run.spec().grid().describe(firstBetween(patches)));
  }

  private Tile firstBetween(List<Tile> patches) {
    Tile grid = run.spec().grid().whole();
    // Between two of these rows, every row is covered alike.
    TreeSet<Integer> edges = new TreeSet<>(List.of(0, grid.rows()));
    patches.forEach(patch -> edges.addAll(List.of(patch.row(), patch.endRow())));
    for (int row : edges.headSet(grid.rows())) {
      int col = 0;
      int next = grid.cols();
      for (Tile patch :
          patches.stream()
              .filter(p -> p.row() <= row && row < p.endRow())
              .sorted(Comparator.comparingInt(Tile::col))
              .toList()) {
        if (patch.col() > col) {
          next = patch.col();
          break;
        }
        col = patch.endCol();
      }
      if (col < next) {
        return new Tile(row, col, edges.tailSet(row + 1).first() - row, next - col);
      }
    }
    throw new IllegalStateException("patches overlap");
  }
}
