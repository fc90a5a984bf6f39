package org.msebudget.core.grid;

import static org.msebudget.core.Lookup.get;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.msebudget.core.Text;

/**
 * The centre, area and corners of each column of a tile, on any grid. Columns are counted from the
 * tile's first. Latitudes and longitudes are in degrees, and are NaN on a plane.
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
  private final Domain.Outlines outlines;

  /** Takes the tile's fixed fields by name. */
  public Cells(Grid grid, Tile tile, Map<String, double[]> fixed) {
    this.grid = grid;
    this.tile = tile;
    area = grid.digest().isPresent() ? get(fixed, AREA) : NONE;
    outlines = grid.domain().outlines(tile, fixed);
  }

  /** The names of the fixed fields that this grid's cells are made from. */
  public static List<String> fields(Grid grid) {
    return Stream.concat(
            grid.digest().map(own -> AREA).stream(), grid.domain().outlineFields().stream())
        .toList();
  }

  /** How many values a fixed field has for each column. */
  public static int valuesPerColumn(Grid grid, String field) {
    return field.equals(CORNER_LAT) || field.equals(CORNER_LON) ? grid.corners() : 1;
  }

  public Coordinates coordinates() {
    return grid.domain().coordinates();
  }

  public int size() {
    return tile.size();
  }

  /** The centre in the domain's own {@link Coordinates}. */
  public double y(int n) {
    return outlines.y(n);
  }

  public double x(int n) {
    return outlines.x(n);
  }

  public double lat(int n) {
    return angle(y(n));
  }

  public double lon(int n) {
    return angle(x(n));
  }

  private double angle(double coordinate) {
    return grid.spherical() ? coordinate : Double.NaN;
  }

  /** The cell's share of the whole grid's area. */
  public double share(int n) {
    return area.length > 0 ? area[n] / grid.steradians() : outlines.share(n);
  }

  public double steradians(int n) {
    return area.length > 0 ? area[n] : share(n) * grid.steradians();
  }

  /** The corners of each cell. They run anticlockwise, and a cell with fewer repeats one. */
  public int corners() {
    return grid.corners();
  }

  public double cornerLat(int n, int corner) {
    return angle(outlines.cornerY(n, corner));
  }

  public double cornerLon(int n, int corner) {
    return angle(outlines.cornerX(n, corner));
  }

  /** The column's place, such as {@code 5.567S 82.5E}. */
  public String place(int n) {
    return grid.domain().coordinates().place(y(n), x(n));
  }

  /** A column's number in the grid and its place, for messages. */
  public static String describe(int column, double lat, double lon) {
    return describe(column, Text.place(lat, lon));
  }

  public static String describe(int column, String place) {
    return "column " + column + " (counted from 0) at " + place;
  }
}
