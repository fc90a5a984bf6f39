package org.msebudget.core.grid;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;

/**
 * A list of columns, numbered along each row in turn. On a latitude-longitude grid, global or
 * regional, the axes give every column's place. Any other grid is a mesh: one row of columns, whose
 * {@link Cells} travel with its tiles, and which has no axes to ask about.
 */
public final class Grid {
  /** Of one cell of a mesh. */
  public static final int MOST_CORNERS = 32;

  public static final int MOST_NEIGHBOURS = 20;

  private final Tile whole;
  private final int corners;
  private final boolean global;
  private final @Nullable LatLonAxes axes;
  private final @Nullable GeometryDigest digest;

  /** A latitude-longitude grid, from its cell centres in degrees. Longitudes increase. */
  public Grid(double[] lat, double[] lon) {
    axes = new LatLonAxes(lat, lon);
    whole = new Tile(0, 0, lat.length, lon.length);
    corners = 4;
    global = axes.global();
    digest = null;
  }

  private Grid(
      Tile whole, int corners, boolean global, @Nullable LatLonAxes axes, GeometryDigest digest) {
    this.whole = whole;
    this.corners = corners;
    this.global = global;
    this.axes = axes;
    this.digest = digest;
  }

  /** A mesh whose cells have up to this many corners. */
  public static Grid mesh(int columns, int corners, boolean global, GeometryDigest digest) {
    Limits.check("the number of columns", columns, 2, Limits.COLUMNS);
    Limits.check("the number of corners of a cell", corners, 3, MOST_CORNERS);
    return new Grid(new Tile(0, 0, 1, columns), corners, global, null, digest);
  }

  /** The same columns with the model's own areas. */
  public Grid withAreas(GeometryDigest areas) {
    return new Grid(whole, corners, global, axes, areas);
  }

  public boolean isMesh() {
    return axes == null;
  }

  /** Present on a mesh, and on any grid that has the model's own areas. */
  public Optional<GeometryDigest> digest() {
    return Optional.ofNullable(digest);
  }

  public int rows() {
    return whole.rows();
  }

  public int cols() {
    return whole.cols();
  }

  public Tile whole() {
    return whole;
  }

  /** The numbers of a tile's columns, in order. */
  public int[] numbers(Tile tile) {
    int[] numbers = new int[tile.size()];
    Arrays.setAll(numbers, n -> whole.offset(tile, n / tile.cols()) + n % tile.cols());
    return numbers;
  }

  /** A tile in words, for messages. */
  public String describe(Tile tile) {
    return isMesh() ? "columns " + tile.col() + "-" + (tile.endCol() - 1) : tile.describe();
  }

  /** The most corners that a cell has. */
  public int corners() {
    return corners;
  }

  /** Whether the grid covers the sphere. */
  public boolean global() {
    return global;
  }

  /** The area of all columns together. */
  public double steradians() {
    return digest == null ? axes().steradians() : digest.steradians();
  }

  /** The axes, which a mesh does not have. */
  public LatLonAxes axes() {
    if (axes == null) {
      throw new IllegalStateException("a mesh has no axes; its cells give each column's place");
    }
    return axes;
  }

  public double lat(int row) {
    return axes().lat(row);
  }

  public double lon(int col) {
    return axes().lon(col);
  }

  public double[] latitudes() {
    return axes().latitudes();
  }

  public double[] longitudes() {
    return axes().longitudes();
  }

  public double[] latitudeEdges() {
    return axes().latitudeEdges();
  }

  public double[] longitudeEdges() {
    return axes().longitudeEdges();
  }

  public boolean periodic() {
    return axes().periodic();
  }

  public double secant(int row) {
    return axes().secant(row);
  }

  /** The place of a column of a latitude-longitude grid, such as {@code 5.567S 82.5E}. */
  public String place(int row, int col) {
    return Text.place(lat(row), lon(col));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Grid grid
        && whole.equals(grid.whole)
        && Objects.equals(axes, grid.axes)
        && Objects.equals(digest, grid.digest);
  }

  @Override
  public int hashCode() {
    return Objects.hash(whole, axes, digest);
  }
}
