package org.msebudget.schemas;

import java.util.List;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Estimates;

/**
 * Cuts a patch into tiles whose largest record, in any topic or changelog, stays under a broker's
 * default limit of 1 MB. A run that continues must get the same tiles again.
 */
public final class Tiling {
  /** The name of the surface altitude among a tile's fixed fields. */
  public static final String SURFACE_ALTITUDE = "zs";

  private static final int VALUES_PER_RECORD = 960_000 / Double.BYTES;

  /** An open month keeps a sum and two moments of each term. */
  private static final int FIELDS_PER_TERM = 3;

  /** Room for the daily means of the fields on one pressure level. */
  private static final int FIELDS_PER_PRESSURE = 5;

  /** Room for the two-dimensional fields beside those. */
  private static final int OTHER_INTEGRALS = 32;

  private Tiling() {}

  public static List<Tile> of(RunSpec spec, Tile patch) {
    int columns = mostColumns(spec);
    if (spec.detail() == Detail.COLUMNS) {
      int cols =
          patch.split(patch.rows(), columns).stream().mapToInt(Tile::cols).max().orElseThrow();
      return patch.split(columns / cols, cols);
    }
    int side = Math.min((int) Math.sqrt(columns), (int) Math.sqrt(mostProfileCells(spec)) - 2);
    return patch.split(side, side);
  }

  /** Whether the records of this tile stay under the limit. */
  public static boolean fits(RunSpec spec, Tile tile) {
    return tile.size() <= mostColumns(spec)
        && (spec.detail() == Detail.COLUMNS
            || (tile.rows() + 2) * (tile.cols() + 2) <= mostProfileCells(spec));
  }

  private static int mostColumns(RunSpec spec) {
    int opening = spec.masks().size() + 8;
    int description = spec.grid().rows() + spec.grid().cols() + 3 * spec.levels().count();
    return Math.min(
        VALUES_PER_RECORD
            / (FIELDS_PER_TERM * (Budget.terms(spec).size() + Estimates.methods(spec).size()) + 2),
        (VALUES_PER_RECORD - description) / opening);
  }

  private static int mostProfileCells(RunSpec spec) {
    int state = (spec.fields().size() - 1) * spec.levels().count() + 1;
    int means =
        spec.comparison()
            .map(c -> FIELDS_PER_PRESSURE * c.pressures().size() + OTHER_INTEGRALS)
            .orElse(0);
    return VALUES_PER_RECORD / Math.max(state, means);
  }
}
