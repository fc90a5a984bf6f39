package org.msebudget.shim.sidecar.convert;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Rectilinear;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.Patch;
import org.msebudget.shim.sidecar.convert.PatchExtent.Span;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.HostOptions;
import org.msebudget.shim.sidecar.wire.Shape;

/** A rectangle of a latitude-longitude grid or a plane, with a halo or without. */
final class RectangleLayout extends HostLayout {
  private record Use(Shape shape, int margin, boolean halo) {}

  private final Grid grid;
  private final PatchExtent columns;
  private final PatchExtent rows;
  private final boolean polesAtFirstLongitude;
  private final Map<Field, Stagger> staggers = new EnumMap<>(Field.class);
  private final Map<Use, Gather> gathers = new HashMap<>();

  /** The halo of the Java API's state: one cell, or none if the host has none or needs none. */
  private final int margin;

  RectangleLayout(HostOptions options, Grid grid) {
    super(options);
    options.forbid(
        "the winds of a latitude-longitude grid need no turning", Option.SINALPHA, Option.COSALPHA);
    boolean sphere = grid.spherical();
    this.grid = grid;
    for (Field field : Field.values()) {
      staggers.put(field, Stagger.of(field, options.winds(), grid));
    }
    polesAtFirstLongitude = options.is(Option.POLES, "first");
    int[] halo = halo(options);
    int[] i = range(options, Option.COLUMNS, grid.cols());
    int[] j = range(options, Option.ROWS, grid.rows());
    columns =
        new PatchExtent(
            sphere ? "longitude" : "x",
            i[0],
            i[1],
            grid.cols(),
            halo[0],
            halo[1],
            grid.periodic(),
            false,
            false);
    boolean poleBefore = sphere && (grid.global() || grid.secant(0) == 0);
    boolean poleAfter = sphere && (grid.global() || grid.secant(grid.rows() - 1) == 0);
    rows =
        new PatchExtent(
            sphere ? "latitude" : "y",
            j[0],
            j[1],
            grid.rows(),
            halo[2],
            halo[3],
            grid.rectilinear().periodicY(),
            poleBefore,
            poleAfter);
    if (polesAtFirstLongitude && (!grid.global() || columns.count() < grid.cols())) {
      throw Option.POLES.refusal("can be first only on a global grid, whole or in bands");
    }
    margin = owned().equals(grid.whole()) || Arrays.stream(halo).sum() == 0 ? 0 : 1;
  }

  private static int[] halo(HostOptions options) {
    int[] widths =
        options.has(Option.HALO) ? options.integers(Option.HALO, 0, Limits.AXIS) : new int[] {0};
    return switch (widths.length) {
      case 1 -> new int[] {widths[0], widths[0], widths[0], widths[0]};
      case 2 -> new int[] {widths[0], widths[0], widths[1], widths[1]};
      case 4 -> widths;
      default -> throw Option.HALO.refusal("must have 1, 2 or 4 widths");
    };
  }

  /** The first cell, from 0, and the number of cells. */
  private static int[] range(HostOptions options, Option option, int total) {
    int base = indexBase(options);
    if (!options.has(option)) {
      return new int[] {0, total};
    }
    int[] ends = options.integers(option, base, base + total - 1);
    if (ends.length != 2 || ends[0] > ends[1]) {
      throw option.refusal("must be the first and the last index that this rank owns");
    }
    return new int[] {ends[0] - base, ends[1] - ends[0] + 1};
  }

  private Tile owned() {
    return new Tile(rows.first(), columns.first(), rows.count(), columns.count());
  }

  @Override
  public String describe() {
    return owned().describe();
  }

  @Override
  int columns() {
    return owned().size();
  }

  @Override
  public int cells() {
    return (columns.count() + 2 * margin) * (rows.count() + 2 * margin);
  }

  @Override
  public List<Long> blocks() {
    return List.of(
        (columns.before() + columns.count() + columns.after() + 1L)
            * (rows.before() + rows.count() + rows.after() + 1L));
  }

  @Override
  public double[] fixed(HostArray array, int layers) {
    return gather(array.shape(), layers, Stagger.CENTRE, margin, true)
        .into(new double[cells() * layers], array);
  }

  @Override
  public String place(int cell) {
    int width = columns.count() + 2 * margin;
    Rectilinear axes = grid.rectilinear();
    return grid.place(
        axes.rowAt(rows.first() - margin + cell / width),
        axes.colAt(columns.first() - margin + cell % width));
  }

  @Override
  public Patch patch(double[] zs) {
    Tile owned = owned();
    if (margin > 0) {
      return Patch.withHalo(owned.row(), owned.col(), owned.rows(), owned.cols(), zs);
    }
    return owned.equals(grid.whole())
        ? Patch.wholeGrid(zs)
        : Patch.columns(grid.numbers(owned), zs);
  }

  @Override
  public double[] ownedPart(HostArray array) {
    return gather(array.shape(), 1, Stagger.CENTRE, 0, false).into(new double[columns()], array);
  }

  @Override
  void readField(
      List<HostArray> blocks, Field field, boolean halo, RimWatch watch, double[] cells) {
    HostArray array = blocks.get(0);
    Gather gather =
        gathers.computeIfAbsent(
            new Use(array.shape(), margin, halo),
            use -> gather(use.shape, cells.length / cells(), get(staggers, field), margin, halo));
    gather.showHalo(array, cells, watch);
    gather.into(cells, array);
  }

  @Override
  void readFlux(List<HostArray> blocks, double[] owned) {
    HostArray array = blocks.get(0);
    gathers
        .computeIfAbsent(
            new Use(array.shape(), 0, false), use -> gather(use.shape, 1, Stagger.CENTRE, 0, false))
        .into(owned, array);
  }

  /** Checks an array's shape, and finds the way to the cells. */
  private Gather gather(Shape shape, int layers, Stagger stagger, int margin, boolean halo) {
    boolean kij = levelFastest && layers > 1;
    int across = kij ? shape.second() : shape.first();
    boolean ikj = levelBetween && layers > 1;
    int down = kij || ikj ? shape.third() : shape.second();
    Span i = columns.span(across, stagger.alongLongitude(), stagger.averaged()).orElse(null);
    Span j = rows.span(down, stagger.alongLatitude(), stagger.averaged()).orElse(null);
    if (i == null
        || j == null
        || layers != (kij ? shape.first() : ikj ? shape.second() : shape.third())) {
      List<String> extents = new ArrayList<>(List.of(columns.extents(), rows.extents()));
      if (layers > 1) {
        extents.add(kij ? 0 : ikj ? 1 : 2, Integer.toString(layers));
      }
      throw new BadInputException(
          shape.name()
              + " has the shape "
              + shape.extents()
              + ", but the options columns, rows, halo and order, and the layers, give ("
              + String.join(", ", extents)
              + ")"
              + (layers == 1 && down == 1
                  ? "; for a rank with flat arrays, list its columns in the option column_numbers"
                  : ""));
    }
    Gather.Strides strides =
        kij
            ? new Gather.Strides(layers, layers * across, 1, layers, bottomFirst())
            : new Gather.Strides(
                1,
                ikj ? across * layers : across,
                ikj ? across : across * down,
                layers,
                bottomFirst());
    // The components of one wind at a pole differ from longitude to longitude.
    boolean wind = shape.name().equals("u") || shape.name().equals("v");
    return new Gather(shape.name(), i, j, strides, margin, halo, polesAtFirstLongitude && !wind);
  }
}
