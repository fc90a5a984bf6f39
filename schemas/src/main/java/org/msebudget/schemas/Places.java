package org.msebudget.schemas;

import org.msebudget.avro.Extreme;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;

/** Where an extreme is, in degrees. On a mesh the record says; elsewhere the grid's axes do. */
public final class Places {
  private Places() {}

  public static double lat(Grid grid, Extreme at) {
    return at.getLat() != null ? at.getLat() : grid.lat(at.getRow());
  }

  public static double lon(Grid grid, Extreme at) {
    return at.getLon() != null ? at.getLon() : grid.lon(at.getCol());
  }

  /** Such as {@code 5.567S 82.5E}, and on a mesh the column's number too. */
  public static String text(Grid grid, Extreme at) {
    String place = Text.place(lat(grid, at), lon(grid, at));
    return grid.isMesh() ? place + " (column " + at.getCol() + ", counted from 0)" : place;
  }
}
