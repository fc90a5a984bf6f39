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
import org.msebudget.shim.sidecar.wire.Shape;

/** Which columns a rank owns, and how they lie in its arrays. */
public abstract class HostLayout {
  final boolean levelFastest;

  /** Whether the layer is the second of three indices, as in WRF. */
  final boolean levelBetween;

  private final boolean bottomFirst;

  /** Sees the rim of a staggered array, whose halo the mean at the centres has used up. */
  interface RimWatch {
    void show(String part, Set<Side> read);
  }

  HostLayout(HostOptions options) {
    levelFastest = options.settings().word(Option.ORDER).startsWith("k");
    levelBetween = options.is(Option.ORDER, "ikj");
    bottomFirst = options.is(Option.LEVELS, "bottom_first");
  }

  /** On a latitude-longitude grid or a plane, a rank owns a rectangle or lists its columns. */
  public static HostLayout onAxes(HostOptions options, Grid grid) {
    // Flat arrays have every column of the grid along one index.
    boolean flat =
        !options.has(Option.ROWS)
            && !options.has(Option.COLUMNS)
            && grid.rows() > 1
            && options
                .shape(Option.ZS)
                .filter(zs -> zs.first() == grid.whole().size() && zs.second() == 1)
                .isPresent();
    return flat || options.has(Option.COLUMN_NUMBERS) || options.has(Option.BLOCK_SIZES)
        ? new ListLayout(options, grid.whole().size(), !grid.spherical())
        : new RectangleLayout(options, grid);
  }

  public static HostLayout onMesh(HostOptions options, int columns) {
    return new ListLayout(options, columns, false);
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
  public abstract Patch patch(double[] zs);

  /** An array of all blocks together, in the order of the Java API's state. */
  public abstract double[] fixed(HostArray array, int layers);

  /** The layers of such an array, if it has several. */
  public int layers(Shape shape) {
    return levelFastest
        ? shape.first()
        : levelBetween || shape.third() == 1 ? shape.second() : shape.third();
  }

  /** Where one of the {@link #cells} is, for messages. */
  public abstract String place(int cell);

  /** A two-dimensional field of all blocks together, without its halo. */
  public abstract double[] ownedPart(HostArray array);

  /** The number of columns. */
  abstract int columns();

  /** The cells in one layer of the Java API's state, which may have a halo. */
  public abstract int cells();

  /** Checks the shape of each block, and brings a field to the order of the Java API. */
  abstract void readField(
      List<HostArray> blocks, Field field, boolean halo, RimWatch watch, double[] cells);

  abstract void readFlux(List<HostArray> blocks, double[] columns);
}
