package org.msebudget.shim.publish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.avro.Address;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Tiling;

/** A patch whose columns and fixed fields have been checked. */
public final class OpenPatch {
  /** With fewer, waking a thread costs more than it saves. */
  private static final int CELLS_PER_THREAD = 50_000;

  final RunSpec spec;
  final Geometry geometry;

  /** Of its arrays. For a list of columns it is one row, which is not a part of the grid. */
  final ArrayLayout layout;

  final double[] zs;
  final RunDescription description;
  final long fingerprint;
  final InputCheck check;

  /** Set once its run has been closed. */
  volatile boolean closed;

  private final int[] numbers;
  private final boolean list;
  private final Map<String, double[]> fractions;

  /** A rectangle of a latitude-longitude grid that has no areas of its own. */
  public OpenPatch(
      RunSpec spec, Tile owned, int halo, double[] zs, Map<String, double[]> fractions) {
    this(spec, Geometry.of(spec.grid()), owned, halo, zs, fractions);
  }

  /** A rectangle: the surface altitude has the halo, and the land fraction and masks have none. */
  public OpenPatch(
      RunSpec spec,
      Geometry geometry,
      Tile owned,
      int halo,
      double[] zs,
      Map<String, double[]> fractions) {
    this(
        spec,
        geometry,
        new ArrayLayout(spec.grid(), owned, halo),
        numbers(spec.grid(), owned, halo),
        false,
        zs,
        fractions);
  }

  /** A list of columns, by their numbers. */
  public OpenPatch(
      RunSpec spec,
      Geometry geometry,
      int[] numbers,
      double[] zs,
      Map<String, double[]> fractions) {
    this(spec, geometry, row(spec, geometry, numbers), numbers, true, zs, fractions);
  }

  private OpenPatch(
      RunSpec spec,
      Geometry geometry,
      ArrayLayout layout,
      int[] numbers,
      boolean list,
      double[] zs,
      Map<String, double[]> fractions) {
    this.spec = spec;
    this.geometry = geometry;
    this.layout = layout;
    this.numbers = numbers;
    this.list = list;
    this.zs = zs;
    this.fractions = fractions;
    check = new InputCheck(spec, inOneRow(), this::place);
    check.requireAltitude(layout, zs);
    fractions.forEach((name, values) -> check.requireFraction(name, values, withoutHalo()));
    description = Descriptions.describe(spec);
    fingerprint = Descriptions.fingerprint(description);
  }

  private static int[] numbers(Grid grid, Tile owned, int halo) {
    if (halo > 0 && grid.domain().halo() == 0) {
      throw new BadInputException("a mesh has no rectangles with halos; pass a list of columns");
    }
    if (!grid.whole().contains(owned)) {
      throw new BadInputException(
          "the patch ("
              + owned.describe()
              + ") is not within the grid ("
              + grid.whole().describe()
              + ")");
    }
    return grid.numbers(owned);
  }

  private static ArrayLayout row(RunSpec spec, Geometry geometry, int[] numbers) {
    if (spec.detail() == Detail.PROFILES) {
      throw new BadInputException(
          "the comparison of methods, and detail profiles, need the whole grid or rectangles with halos, and not a list of columns");
    }
    Limits.check("the number of a patch's columns", numbers.length, 1, Limits.COLUMNS);
    BitSet seen = new BitSet();
    for (int number : numbers) {
      Limits.check(
          "a column's number (counted from 0)", number, 0, spec.grid().whole().size() - 1L);
      if (seen.get(number)) {
        throw new BadInputException(
            geometry.place(number) + " is owned twice: the patch lists it twice");
      }
      seen.set(number);
    }
    return new ArrayLayout(spec.grid(), new Tile(0, 0, 1, numbers.length), 0);
  }

  /** Whether its columns are known by their numbers, and not by rows. */
  private boolean inOneRow() {
    return list || spec.grid().domain() instanceof Mesh;
  }

  private String place(int position) {
    int column = numbers[position];
    return inOneRow()
        ? geometry.place(column)
        : spec.grid().place(column / spec.grid().cols(), column % spec.grid().cols());
  }

  /** The grid's number of each column, in the order of a field without a halo. */
  int[] numbers() {
    return numbers;
  }

  /** Whether any of its columns lies in a rectangle of the grid. */
  boolean overlaps(Tile other) {
    int cols = spec.grid().cols();
    return list
        ? Arrays.stream(numbers).anyMatch(c -> other.overlaps(new Tile(c / cols, c % cols, 1, 1)))
        : layout.owned().overlaps(other);
  }

  /** In words, for messages. */
  String describe() {
    return list ? size() + " columns, from " + place(0) : spec.grid().describe(layout.owned());
  }

  int size() {
    return numbers.length;
  }

  /** Whether it is a list of columns, whose gradients are left to its node and the tiles. */
  boolean lacksNeighbours() {
    return list;
  }

  Reduction reduction(int mostThreads) {
    long cells = (long) size() * spec.levels().count();
    int threads = (int) Math.max(1, Math.min(mostThreads, cells / CELLS_PER_THREAD));
    if (list) {
      return Reduction.withoutNeighbours(spec, size(), threads);
    }
    return spec.grid().domain() instanceof Mesh
        ? Reduction.ofMesh(spec, geometry.neighbourhood(), threads)
        : new Reduction(spec, layout.owned(), threads);
  }

  void requireSameRun(RunDescription known) {
    if (Descriptions.fingerprint(known) != fingerprint) {
      throw new BadInputException(
          "the run "
              + spec.id()
              + " already exists with another grid or other settings (it differs in "
              + String.join(", ", Descriptions.differences(known, description))
              + "); use a new run id, or replace it");
    }
  }

  /** The surface altitude, land fraction and masks, without a halo. */
  Map<String, double[]> fixedFields() {
    Map<String, double[]> fixed = new LinkedHashMap<>();
    fixed.put(Tiling.SURFACE_ALTITUDE, layout.extract(zs, layout.owned(), false));
    fixed.putAll(fractions);
    return fixed;
  }

  ArrayLayout withoutHalo() {
    return new ArrayLayout(spec.grid(), layout.owned(), 0);
  }

  Address address(Tile tile) {
    return new Address(spec.id(), fingerprint, Keys.rectangle(tile));
  }

  /** The records that open each tile of a rectangle that has them to itself. */
  public List<TileOpened> openings(long attempt) {
    List<TileOpened> openings = new ArrayList<>();
    List<Tile> tiles = Tiling.of(spec, layout.owned());
    for (Tile tile : tiles) {
      Map<String, double[]> fixed = geometry.fields(tile);
      fixed.put(Tiling.SURFACE_ALTITUDE, layout.extract(zs, tile, spec.grid().domain().halo() > 0));
      fractions.forEach((name, values) -> fixed.put(name, layout.owned().cut(values, tile)));
      openings.add(
          new TileOpened(
              address(tile),
              attempt,
              description,
              Keys.rectangle(layout.owned()),
              tiles.size(),
              Packed.pack(fixed),
              false));
    }
    return openings;
  }
}
