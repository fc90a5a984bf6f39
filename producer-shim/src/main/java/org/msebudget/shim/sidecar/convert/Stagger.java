package org.msebudget.shim.sidecar.convert;

import org.msebudget.core.grid.Grid;
import org.msebudget.core.option.WindPoints;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.sidecar.convert.PatchExtent.Offset;

/**
 * Where in its cell a value lies.
 *
 * @param averaged whether it is brought to the centre; on a plane, a wind stays on its face
 */
record Stagger(Offset alongLongitude, Offset alongLatitude, boolean averaged) {
  static final Stagger CENTRE = new Stagger(Offset.CENTRE, Offset.CENTRE, false);

  /** The place of a field under the option winds. */
  static Stagger of(Field field, WindPoints winds, Grid grid) {
    if ((field != Field.U && field != Field.V) || winds.arakawa() == 'A') {
      return CENTRE;
    }
    boolean corner = winds.arakawa() == 'B';
    boolean southFirst = !grid.spherical() || grid.lat(0) < grid.lat(1);
    return new Stagger(
        corner || field == Field.U ? face(!winds.east()) : Offset.CENTRE,
        corner || field == Field.V ? face(winds.north() != southFirst) : Offset.CENTRE,
        corner || grid.spherical());
  }

  private static Offset face(boolean before) {
    return before ? Offset.FACE_BEFORE : Offset.FACE_AFTER;
  }
}
