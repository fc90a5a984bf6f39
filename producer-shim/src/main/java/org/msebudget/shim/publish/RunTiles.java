package org.msebudget.shim.publish;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Tiling;

/**
 * The tiles that a run's state lies in, whoever owns their columns now.
 *
 * @param patches the rectangles that the run's first job registered, which cover the grid
 * @param registered the tiles whose geometry the runs topic already has
 * @param attempt for a node that opens now
 */
public record RunTiles(Collection<Tile> patches, Set<Tile> registered, long attempt) {
  /** Those of a run that begins with lists of columns, in which each tile is its own patch. */
  public static RunTiles forColumns(RunSpec spec, Set<Tile> registered, long attempt) {
    List<Tile> tiles = Tiling.of(spec, spec.grid().whole());
    return new RunTiles(tiles, registered, attempt);
  }
}
