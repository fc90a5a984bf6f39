package org.msebudget.core.grid;

import java.util.List;
import java.util.Map;

/** Where a run's columns lie: their places, the cells around them, and whether air can leave. */
public sealed interface Domain permits Rectilinear, Mesh {
  /** The centres and corners of a tile's cells, which are counted from the tile's first. */
  interface Outlines {
    double y(int n);

    double x(int n);

    /** Corners run anticlockwise, and a cell with fewer than the others repeats one. */
    double cornerY(int n, int corner);

    double cornerX(int n, int corner);

    /** The cell's share of the whole area, where the model has given no areas. */
    double share(int n);
  }

  /** All columns, as rows of equal length. */
  Tile whole();

  Coordinates coordinates();

  /** Whether it has no open side, so that transport adds up to 0 over it. */
  boolean closed();

  /** The most corners that a cell has. */
  int corners();

  /** How many cells on each side of a rectangle hold its neighbours; 0 if they lie elsewhere. */
  int halo();

  /** The names of the fixed fields in which a tile carries its {@link #outlines}. */
  List<String> outlineFields();

  Outlines outlines(Tile tile, Map<String, double[]> fixed);

  /** Its size in words, such as {@code 96 x 48}. */
  String describe();

  /** A tile in words, for messages. */
  String describe(Tile tile);

  /** A column's place in words, with its number where the place alone would not find it. */
  String describe(int column, double y, double x);
}
