package org.msebudget.core.grid;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A run's columns, numbered along each row in turn: their {@link Domain}, and the model's own areas
 * where it gave them.
 */
public final class Grid {

  /** Of one cell of a mesh. */
  public static final int MOST_CORNERS = 32;

  public static final int MOST_NEIGHBOURS = 20;

  private final Domain domain;
  private final Tile whole;
  private final @Nullable GeometryDigest digest;

  /** A latitude-longitude grid, from its cell centres in degrees. Longitudes increase. */
  public Grid(double[] lat, double[] lon) {
    this(new LatLonAxes(lat, lon));
  }

  public Grid(Rectilinear domain) {
    this(domain, null);
  }

  private Grid(Domain domain, @Nullable GeometryDigest digest) {
    this.domain = domain;
    this.digest = digest;
    whole = domain.whole();
  }

  /** A mesh whose cells have up to this many corners. */
  public static Grid mesh(int columns, int corners, boolean global, GeometryDigest digest) {
    return new Grid(new Mesh(columns, corners, global), digest);
  }

  /** The same columns with the model's own areas. */
  public Grid withAreas(GeometryDigest areas) {
    return new Grid(domain, areas);
  }

  public Domain domain() {
    return domain;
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
    return domain.describe(tile);
  }

  /** The most corners that a cell has. */
  public int corners() {
    return domain.corners();
  }

  /** Whether transport adds up to 0 over it: on a globe, and on a doubly periodic plane. */
  public boolean closed() {
    return domain.closed();
  }

  /** Whether it lies on a sphere, and so has latitudes. */
  public boolean spherical() {
    return domain.coordinates() == Coordinates.DEGREES;
  }

  /** Whether it covers the sphere. */
  public boolean global() {
    return closed() && spherical();
  }

  /** The area of all columns of a spherical grid together. */
  public double steradians() {
    return digest == null ? axes().steradians() : digest.steradians();
  }

  /** The rows and columns of any grid but a mesh. */
  public Rectilinear rectilinear() {
    if (domain instanceof Rectilinear rows) {
      return rows;
    }
    throw new IllegalStateException("a mesh has no axes; its cells give each column's place");
  }

  /** The axes of a latitude-longitude grid. The methods below that read them need one too. */
  public LatLonAxes axes() {
    if (domain instanceof LatLonAxes axes) {
      return axes;
    }
    throw new IllegalStateException("the grid has no axes of latitude and longitude");
  }

  public double lat(int row) {
    return axes().y(row);
  }

  public double lon(int col) {
    return axes().x(col);
  }

  public double[] latitudes() {
    return axes().ys();
  }

  public double[] longitudes() {
    return axes().xs();
  }

  public double[] latitudeEdges() {
    return axes().yEdges();
  }

  public double[] longitudeEdges() {
    return axes().xEdges();
  }

  /** Whether the first cell of a row follows its last. */
  public boolean periodic() {
    return rectilinear().periodicX();
  }

  public double secant(int row) {
    return axes().secant(row);
  }

  /** The place of a column of any grid but a mesh, such as {@code 5.567S 82.5E}. */
  public String place(int row, int col) {
    return domain.coordinates().place(rectilinear().y(row), rectilinear().x(col));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Grid grid
        && domain.equals(grid.domain)
        && Objects.equals(digest, grid.digest);
  }

  @Override
  public int hashCode() {
    return Objects.hash(domain, digest);
  }
}
