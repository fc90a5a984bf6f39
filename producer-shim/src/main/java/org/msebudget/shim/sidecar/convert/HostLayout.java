package org.msebudget.shim.sidecar.convert;

import java.util.List;
import java.util.Set;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.Patch;
import org.msebudget.shim.publish.HaloWatch.Side;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.HostOptions;

/** Which columns a rank owns, and how they lie in its arrays. */
public abstract class HostLayout {
  final boolean levelFastest;
  private final boolean bottomFirst;

  /** Sees the rim of a staggered array, whose halo the mean at the centres has used up. */
  interface RimWatch {
    void show(String part, Set<Side> read);
  }

  HostLayout(HostOptions options) {
    levelFastest = options.settings().word(Option.ORDER).startsWith("k");
    bottomFirst = options.is(Option.LEVELS, "bottom_first");
  }

  /** On a latitude-longitude grid, a rank owns a rectangle or lists its columns. */
  public static HostLayout onAxes(HostOptions options, Grid grid) {
    // Flat arrays have every column of the grid along one index.
    boolean flat =
        !options.has(Option.ROWS)
            && !options.has(Option.COLUMNS)
            && grid.rows() > 1
            && options.array(Option.ZS).shape().first() == grid.whole().size()
            && options.array(Option.ZS).shape().second() == 1;
    return flat || options.has(Option.COLUMN_NUMBERS) || options.has(Option.BLOCK_SIZES)
        ? new ListLayout(options, grid.whole().size())
        : new RectangleLayout(options, grid);
  }

  public static HostLayout onMesh(HostOptions options, int columns) {
    return new ListLayout(options, columns);
  }

  /** The number of the first column, row and block in options and messages. */
  static int indexBase(HostOptions options) {
    return Integer.parseInt(options.settings().word(Option.INDEX_BASE));
  }

  public boolean bottomFirst() {
    return bottomFirst;
  }

  /** The columns, for the log. */
  public abstract String describe();

  /** For each block, the most values that one layer of a host's array can have. */
  public abstract List<Long> blocks();

  /** The columns with their surface altitude. */
  public abstract Patch patch(HostArray altitude);

  /** A two-dimensional field of all blocks together, without its halo. */
  public abstract double[] ownedPart(HostArray array);

  /** The number of columns. */
  abstract int columns();

  /** The cells in one layer of the Java API's state, which may have a halo. */
  abstract int cells();

  /** Checks the shape of each block, and brings a field to the order of the Java API. */
  abstract void readField(
      List<HostArray> blocks, Field field, boolean halo, RimWatch watch, double[] cells);

  abstract void readFlux(List<HostArray> blocks, double[] columns);
}
