package org.msebudget.core.grid;

import static org.msebudget.core.Lookup.get;

import java.util.List;
import java.util.Map;
import org.msebudget.core.Text;

/**
 * The centre, area and corners of each column of a tile, on any grid. Columns are counted from the
 * tile's first, and angles are in degrees.
 */
public final class Cells {
  // The fixed fields that hold what a grid's axes do not. Areas are in steradians.
  public static final String AREA = "area";
  public static final String LAT = "lat";
  public static final String LON = "lon";
  public static final String CORNER_LAT = "corner_lat";
  public static final String CORNER_LON = "corner_lon";

  private static final double[] NONE = {};

  private final Grid grid;
  private final Tile tile;
  private final double[] area;
  private final double[] lat;
  private final double[] lon;

  /** On a mesh, the corners column by column; otherwise the edges along the axis. */
  private final double[] cornerLat;

  private final double[] cornerLon;

  /** Takes the tile's fixed fields by name. */
  public Cells(Grid grid, Tile tile, Map<String, double[]> fixed) {
    this.grid = grid;
    this.tile = tile;
    area = grid.digest().isPresent() ? get(fixed, AREA) : NONE;
    lat = grid.isMesh() ? get(fixed, LAT) : NONE;
    lon = grid.isMesh() ? get(fixed, LON) : NONE;
    cornerLat = grid.isMesh() ? get(fixed, CORNER_LAT) : grid.latitudeEdges();
    cornerLon = grid.isMesh() ? get(fixed, CORNER_LON) : grid.longitudeEdges();
  }

  /** The names of the fixed fields that this grid's cells are made from. */
  public static List<String> fields(Grid grid) {
    return grid.isMesh()
        ? List.of(AREA, LAT, LON, CORNER_LAT, CORNER_LON)
        : grid.digest().isPresent() ? List.of(AREA) : List.of();
  }

  /** How many values a fixed field has for each column. */
  public static int valuesPerColumn(Grid grid, String field) {
    return field.equals(CORNER_LAT) || field.equals(CORNER_LON) ? grid.corners() : 1;
  }

  public int size() {
    return tile.size();
  }

  public double lat(int n) {
    return grid.isMesh() ? lat[n] : grid.lat(row(n));
  }

  public double lon(int n) {
    return grid.isMesh() ? lon[n] : grid.lon(col(n));
  }

  /** The cell's share of the whole grid's area. */
  public double share(int n) {
    return area.length > 0 ? area[n] / grid.steradians() : grid.axes().area(row(n), col(n));
  }

  public double steradians(int n) {
    return area.length > 0 ? area[n] : share(n) * grid.steradians();
  }

  /** The corners of each cell. They run anticlockwise, and a cell with fewer repeats one. */
  public int corners() {
    return grid.corners();
  }

  public double cornerLat(int n, int corner) {
    if (grid.isMesh()) {
      return cornerLat[n * corners() + corner];
    }
    double a = cornerLat[row(n)];
    double b = cornerLat[row(n) + 1];
    return corner < 2 ? Math.min(a, b) : Math.max(a, b);
  }

  public double cornerLon(int n, int corner) {
    return grid.isMesh()
        ? cornerLon[n * corners() + corner]
        : cornerLon[col(n) + (corner == 1 || corner == 2 ? 1 : 0)];
  }

  /** The column's place, such as {@code 5.567S 82.5E}. */
  public String place(int n) {
    return Text.place(lat(n), lon(n));
  }

  /** A column's number in the grid and its place, for messages. */
  public static String describe(int column, double lat, double lon) {
    return "column " + column + " (counted from 0) at " + Text.place(lat, lon);
  }

  private int row(int n) {
    return tile.row() + n / tile.cols();
  }

  private int col(int n) {
    return tile.col() + n % tile.cols();
  }
}
