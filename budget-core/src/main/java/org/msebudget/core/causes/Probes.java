package org.msebudget.core.causes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;

/**
 * A few fixed columns, spread over the grid, whose values go to the run's stage in every step. They
 * show where there is no leak, and what joins two steps, two rows or two schemes.
 */
final class Probes {
  private static final int MOST = 96;
  private static final int FEWEST = 12;
  private static final int VALUES_PER_STEP = 12_000;

  /** The plastic number's sequence covers a rectangle evenly, however many points are taken. */
  private static final double ACROSS = 0.7548776662466927;

  private static final double ALONG = 0.5698402909980532;

  private final Tile whole;
  private final int[] columns;

  /** Takes the number of values that a probe has. Mirrored rows have probes alike. */
  Probes(Grid grid, int values) {
    whole = grid.whole();
    int count = Math.max(FEWEST, Math.min(MOST, VALUES_PER_STEP / values));
    IntStream spread =
        IntStream.rangeClosed(1, whole.rows() > 1 ? count / 2 : count)
            .map(n -> cell(n * ALONG, whole.rows()) * whole.cols() + cell(n * ACROSS, whole.cols()))
            .flatMap(column -> IntStream.of(column, mirror(column)));
    columns =
        (whole.size() <= count ? IntStream.range(0, whole.size()) : spread)
            .distinct()
            .sorted()
            .toArray();
  }

  private static int cell(double turns, int cells) {
    return (int) (turns % 1 * cells);
  }

  int count() {
    return columns.length;
  }

  /** The columns of the grid that each stands for. */
  double weight() {
    return (double) whole.size() / columns.length;
  }

  /** Where a probe is in a tile's fields; negative if it is in another tile. */
  int within(Tile tile, int probe) {
    Tile cell = new Tile(columns[probe] / whole.cols(), columns[probe] % whole.cols(), 1, 1);
    return tile.contains(cell) ? tile.offset(cell, 0) : -1;
  }

  /** The probe at the same longitude in the row that is as far from the other end. */
  int mirrored(int probe) {
    return Arrays.binarySearch(columns, mirror(columns[probe]));
  }

  private int mirror(int column) {
    return (whole.rows() - 1 - column / whole.cols()) * whole.cols() + column % whole.cols();
  }
}
