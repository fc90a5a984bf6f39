package org.msebudget.shim.sidecar.convert;

import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.shim.sidecar.convert.PatchExtent.Span;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.Options;
import org.msebudget.shim.sidecar.wire.Shape;

/** How the host lays out the arrays of its patch. */
public final class HostLayout {
  private final PatchExtent columns;
  private final PatchExtent rows;
  private final boolean levelFastest;
  private final boolean bottomFirst;
  private final boolean polesAtFirstLongitude;

  public HostLayout(Options options, Grid grid) {
    levelFastest = options.choice("order", "ijk", "kij").equals("kij");
    bottomFirst = options.choice("levels", "top_first", "bottom_first").equals("bottom_first");
    polesAtFirstLongitude = options.choice("poles", "all", "first").equals("first");
    int[] halo = halo(options);
    int[] i = range(options, "columns", grid.cols());
    int[] j = range(options, "rows", grid.rows());
    columns =
        new PatchExtent(
            "longitude", i[0], i[1], grid.cols(), halo[0], halo[1], grid.periodic(), false, false);
    boolean poleBefore = grid.global() || grid.secant(0) == 0;
    boolean poleAfter = grid.global() || grid.secant(grid.rows() - 1) == 0;
    rows =
        new PatchExtent(
            "latitude", j[0], j[1], grid.rows(), halo[2], halo[3], false, poleBefore, poleAfter);
    if (polesAtFirstLongitude && (!grid.global() || columns.count() < grid.cols())) {
      throw Options.refusal("poles", "can be first only on a global grid, whole or in bands");
    }
  }

  private static int[] halo(Options options) {
    int[] widths = options.has("halo") ? options.integers("halo", 0, Limits.AXIS) : new int[] {0};
    return switch (widths.length) {
      case 1 -> new int[] {widths[0], widths[0], widths[0], widths[0]};
      case 2 -> new int[] {widths[0], widths[0], widths[1], widths[1]};
      case 4 -> widths;
      default -> throw Options.refusal("halo", "must have 1, 2 or 4 widths");
    };
  }

  /** The first cell, from 0, and the number of cells. */
  private static int[] range(Options options, String name, int total) {
    int base = Integer.parseInt(options.choice("index_base", "0", "1"));
    if (!options.has(name)) {
      return new int[] {0, total};
    }
    int[] ends = options.integers(name, base, base + total - 1);
    if (ends.length != 2 || ends[0] > ends[1]) {
      throw Options.refusal(name, "must be the first and the last index that this rank owns");
    }
    return new int[] {ends[0] - base, ends[1] - ends[0] + 1};
  }

  public Tile owned() {
    return new Tile(rows.first(), columns.first(), rows.count(), columns.count());
  }

  public boolean bottomFirst() {
    return bottomFirst;
  }

  /** The halo of the Java API's state: none on a whole grid, and else one cell. */
  public int margin() {
    return columns.count() == columns.total() && rows.count() == rows.total() ? 0 : 1;
  }

  /** The cells in one layer of the Java API's state. */
  int cells() {
    return (columns.count() + 2 * margin()) * (rows.count() + 2 * margin());
  }

  /** The most values that one layer of a host's array can have. */
  public long mostValues() {
    return (columns.before() + columns.count() + columns.after() + 1L)
        * (rows.before() + rows.count() + rows.after() + 1L);
  }

  /** The surface altitude, with the halo that the Java API takes. */
  public double[] altitude(HostArray array) {
    Gather gather = gather(array.shape(), 1, Stagger.CENTRE, margin(), true);
    return gather.into(new double[cells()], array, 1);
  }

  /** A two-dimensional field without its halo. */
  public double[] ownedPart(HostArray array) {
    return gather(array.shape(), 1, Stagger.CENTRE, 0, false)
        .into(new double[owned().size()], array, 1);
  }

  /** Checks an array's shape, and finds the way to the cells. */
  Gather gather(Shape shape, int layers, Stagger stagger, int margin, boolean halo) {
    boolean kij = levelFastest && layers > 1;
    int across = kij ? shape.second() : shape.first();
    int down = kij ? shape.third() : shape.second();
    Span i = columns.span(across, stagger.alongLongitude()).orElse(null);
    Span j = rows.span(down, stagger.alongLatitude()).orElse(null);
    if (i == null || j == null || layers != (kij ? shape.first() : shape.third())) {
      String horizontal = columns.extents() + ", " + rows.extents();
      throw new BadInputException(
          shape.name()
              + " has the shape "
              + shape.extents()
              + ", but the options columns, rows, halo and order, and ak, give ("
              + (layers == 1
                  ? horizontal
                  : kij ? layers + ", " + horizontal : horizontal + ", " + layers)
              + ")");
    }
    Gather.Strides strides =
        kij
            ? new Gather.Strides(layers, layers * across, 1, layers, bottomFirst)
            : new Gather.Strides(1, across, across * down, layers, bottomFirst);
    // The components of one wind at a pole differ from longitude to longitude.
    boolean wind = shape.name().equals("u") || shape.name().equals("v");
    return new Gather(shape.name(), i, j, strides, margin, halo, polesAtFirstLongitude && !wind);
  }
}
