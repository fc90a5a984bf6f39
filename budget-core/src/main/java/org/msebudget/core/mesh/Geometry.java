package org.msebudget.core.mesh;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.GeometryDigest;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;

/**
 * All that a publisher knows of the whole grid. A run's description holds only the {@link Grid};
 * the rest travels with each tile, as its {@link #fields}.
 */
public final class Geometry {
  private static final double SPHERE = 4 * Math.PI;

  /** How far the model's areas may be from the grid's in their sum. */
  private static final double SUM_SLACK = 0.01;

  /** The same where the grid's border is a guess, from the centres alone. */
  private static final double GUESS_SLACK = 0.25;

  /** The factor by which one area may differ. Models disagree about the cells at a pole. */
  private static final double CELL_FACTOR = 5;

  /** The ranks of a node all declare the same mesh, which need be built only once. */
  private static WeakReference<@Nullable Geometry> lastMesh = new WeakReference<>(null);

  private final Grid grid;
  private final @Nullable ColumnMesh mesh;
  private final double @Nullable [] steradians;

  /** The geometry that this one gave areas to, which stays in the cache as long as this lives. */
  private final @Nullable Geometry plain;

  private Geometry(
      Grid grid, @Nullable ColumnMesh mesh, double @Nullable [] areas, @Nullable Geometry plain) {
    this.grid = grid;
    this.mesh = mesh;
    this.steradians = areas;
    this.plain = plain;
  }

  /** That of a latitude-longitude grid or a plane. */
  public static Geometry of(Grid grid) {
    if (grid.digest().isPresent()) {
      throw new IllegalArgumentException("the grid's axes are not all of its geometry");
    }
    return new Geometry(grid, null, null, null);
  }

  /**
   * That of a mesh, from each column's centre in degrees. Corners come column by column, as many
   * for each. Without them the cells are the centres' Voronoi cells.
   */
  public static synchronized Geometry ofMesh(
      double[] lat, double[] lon, double @Nullable [] cornerLat, double @Nullable [] cornerLon) {
    long hash = hash(hash(hash(hash(0, lat), lon), cornerLat), cornerLon);
    Geometry known = lastMesh.get();
    if (known == null || known.hash() != hash) {
      ColumnMesh mesh = new ColumnMesh(lat, lon, cornerLat, cornerLon);
      double sum = sum(mesh.steradians);
      // Even the smallest cell's absence leaves a hole.
      double hole = 0.5 * Arrays.stream(mesh.steradians).min().orElseThrow();
      boolean global = sum > SPHERE - Math.max(hole, 1e-4);
      Grid grid = Grid.mesh(lat.length, mesh.corners(), global, new GeometryDigest(hash, sum));
      known = new Geometry(grid, mesh, mesh.steradians, null);
      lastMesh = new WeakReference<>(known);
    }
    return known;
  }

  private long hash() {
    return grid.digest().map(GeometryDigest::hash).orElse(0L);
  }

  private static long hash(long hash, double @Nullable [] values) {
    for (int n = 0; values != null && n < values.length; n++) {
      hash = (hash + Double.doubleToLongBits(values[n] + 0.0) + 1) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    return hash;
  }

  /** In plain order, since the library's compensated sum differs between Java versions. */
  private static double sum(double[] values) {
    return Arrays.stream(values).reduce(0, Double::sum);
  }

  /** The same with the model's own area of each column, in m2 or steradians. */
  public Geometry withAreas(double[] areas, double radius) {
    if (plain != null) {
      return plain.withAreas(areas, radius);
    }
    if (!grid.spherical()) {
      throw new BadInputException("a plane's areas follow from x and y; do not give any");
    }
    int columns = grid.whole().size();
    if (areas.length != columns) {
      throw new BadInputException(
          "there are " + areas.length + " areas for " + columns + " columns");
    }
    for (int n = 0; n < columns; n++) {
      if (!(areas[n] > 0) || Double.isInfinite(areas[n])) {
        throw new BadInputException("the area of " + place(n) + " is " + Text.number(areas[n]));
      }
    }
    double unit = sum(areas) < 10 * SPHERE ? 1 : radius * radius;
    double[] own = Arrays.stream(areas).map(area -> area / unit).toArray();
    requireAddingUp(own, radius * radius);
    GeometryDigest digest = new GeometryDigest(hash(hash(), own), sum(own));
    return new Geometry(grid.withAreas(digest), mesh, own, this);
  }

  private void requireAddingUp(double[] own, double squareMetres) {
    Cells cells = cells();
    int worst = 0;
    double most = 0;
    for (int n = 0; n < own.length; n++) {
      double factor = Math.max(own[n] / cells.steradians(n), cells.steradians(n) / own[n]);
      worst = factor > most ? n : worst;
      most = Math.max(most, factor);
    }
    boolean guessed = mesh != null && !mesh.ownCorners && !grid.global();
    double ratio = sum(own) / grid.steradians();
    if (Math.abs(ratio - 1) > (guessed ? GUESS_SLACK : SUM_SLACK)
        || (most > CELL_FACTOR && !guessed)) {
      throw new BadInputException(
          "the areas do not fit the grid: they add up to "
              + Text.number(ratio)
              + " times its area, and "
              + place(worst)
              + " has "
              + Text.number(own[worst] * squareMetres)
              + " m2 where its cell covers "
              + Text.number(cells.steradians(worst) * squareMetres)
              + "; are they in m2 or steradians, in the columns' order, and of this planet?");
    }
  }

  public Grid grid() {
    return grid;
  }

  public Neighbourhood neighbourhood() {
    return mesh == null ? new AxisNeighbours(grid) : mesh;
  }

  /** A column's number and place, for messages. */
  public String place(int column) {
    return neighbourhood().describe(column);
  }

  /** The cells of the whole grid. */
  public Cells cells() {
    return new Cells(grid, grid.whole(), cellFields(grid.whole()));
  }

  /** The fixed fields that tell a tile its {@link Cells} and {@link TileNeighbours}. */
  public Map<String, double[]> fields(Tile tile) {
    Map<String, double[]> fields = cellFields(tile);
    if (mesh != null) {
      fields.putAll(TileNeighbours.pack(mesh, grid.numbers(tile)));
    }
    return fields;
  }

  private Map<String, double[]> cellFields(Tile tile) {
    Map<String, double[]> fields = new LinkedHashMap<>();
    if (steradians != null) {
      fields.put(Cells.AREA, grid.whole().cut(steradians, tile));
    }
    if (mesh != null) {
      fields.put(Cells.LAT, grid.whole().cut(mesh.lat, tile));
      fields.put(Cells.LON, grid.whole().cut(mesh.lon, tile));
      int from = tile.col() * mesh.corners();
      int to = tile.endCol() * mesh.corners();
      fields.put(Cells.CORNER_LAT, Arrays.copyOfRange(mesh.cornerLat, from, to));
      fields.put(Cells.CORNER_LON, Arrays.copyOfRange(mesh.cornerLon, from, to));
    }
    return fields;
  }
}
