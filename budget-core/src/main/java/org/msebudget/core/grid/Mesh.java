package org.msebudget.core.grid;

import static org.msebudget.core.Lookup.get;

import java.util.List;
import java.util.Map;
import org.msebudget.core.Limits;

/**
 * Any list of columns on a sphere, as one row. It is too large for a run's description, so each
 * tile carries its own cells and their neighbours.
 */
public record Mesh(int columns, int corners, boolean closed) implements Domain {
  public Mesh {
    Limits.check("the number of columns", columns, 2, Limits.COLUMNS);
    Limits.check("the number of corners of a cell", corners, 3, Grid.MOST_CORNERS);
  }

  @Override
  public Tile whole() {
    return new Tile(0, 0, 1, columns);
  }

  @Override
  public Coordinates coordinates() {
    return Coordinates.DEGREES;
  }

  @Override
  public int halo() {
    return 0;
  }

  @Override
  public List<String> outlineFields() {
    return List.of(Cells.LAT, Cells.LON, Cells.CORNER_LAT, Cells.CORNER_LON);
  }

  @Override
  public Outlines outlines(Tile tile, Map<String, double[]> fixed) {
    double[] lat = get(fixed, Cells.LAT);
    double[] lon = get(fixed, Cells.LON);
    double[] cornerLat = get(fixed, Cells.CORNER_LAT);
    double[] cornerLon = get(fixed, Cells.CORNER_LON);
    return new Outlines() {
      @Override
      public double y(int n) {
        return lat[n];
      }

      @Override
      public double x(int n) {
        return lon[n];
      }

      @Override
      public double cornerY(int n, int corner) {
        return cornerLat[n * corners + corner];
      }

      @Override
      public double cornerX(int n, int corner) {
        return cornerLon[n * corners + corner];
      }

      @Override
      public double share(int n) {
        throw new IllegalStateException("a mesh always has its areas");
      }
    };
  }

  @Override
  public String describe() {
    return columns + " columns";
  }

  @Override
  public String describe(Tile tile) {
    return "columns " + tile.col() + "-" + (tile.endCol() - 1);
  }

  @Override
  public String describe(int column, double y, double x) {
    return coordinates().place(y, x) + " (column " + column + ", counted from 0)";
  }
}
