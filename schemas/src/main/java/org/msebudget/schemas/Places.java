package org.msebudget.schemas;

import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Extreme;
import org.msebudget.core.grid.Grid;

/** Where an extreme is. On a mesh the record says; elsewhere the grid's axes do. */
public final class Places {
  private Places() {}

  /** In degrees, or on a plane in metres. */
  public static double y(Grid grid, Extreme at) {
    return at.getLat() != null ? at.getLat() : grid.rectilinear().y(at.getRow());
  }

  public static double x(Grid grid, Extreme at) {
    return at.getLon() != null ? at.getLon() : grid.rectilinear().x(at.getCol());
  }

  /** Null on a plane. */
  public static @Nullable Double lat(Grid grid, Extreme at) {
    return grid.spherical() ? y(grid, at) : null;
  }

  public static @Nullable Double lon(Grid grid, Extreme at) {
    return grid.spherical() ? x(grid, at) : null;
  }

  /** Such as {@code 5.567S 82.5E}, and on a mesh the column's number too. */
  public static String text(Grid grid, Extreme at) {
    return grid.domain().describe(at.getCol(), y(grid, at), x(grid, at));
  }
}
