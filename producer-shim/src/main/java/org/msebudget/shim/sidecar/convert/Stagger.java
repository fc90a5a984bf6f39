package org.msebudget.shim.sidecar.convert;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.sidecar.convert.PatchExtent.Offset;
import org.msebudget.shim.sidecar.wire.HostOptions;

/** Where in its cell a value lies. */
record Stagger(Offset alongLongitude, Offset alongLatitude) {
  static final Stagger CENTRE = new Stagger(Offset.CENTRE, Offset.CENTRE);

  private static final Pattern WINDS = Pattern.compile("([bc]) +(north|south)[ -]?(east|west)");

  /** The place of a field under the option winds, such as {@code B southeast}. */
  static Stagger of(Field field, HostOptions options, Grid grid) {
    String text = options.has(Option.WINDS) ? options.get(Option.WINDS).text() : "A";
    if ((field != Field.U && field != Field.V) || text.equalsIgnoreCase("A")) {
      return CENTRE;
    }
    Matcher winds = WINDS.matcher(text.toLowerCase(Locale.ROOT));
    if (!winds.matches()) {
      throw Option.WINDS.refusal(
          "is "
              + Text.quote(text)
              + ", and must be A, or B or C with the side of a cell on which its winds lie,"
              + " as in 'B southeast' or 'C southwest'");
    }
    boolean corner = winds.group(1).equals("b");
    boolean southFirst = grid.lat(0) < grid.lat(1);
    return new Stagger(
        corner || field == Field.U ? face(winds.group(3).equals("west")) : Offset.CENTRE,
        corner || field == Field.V
            ? face(winds.group(2).equals("south") == southFirst)
            : Offset.CENTRE);
  }

  private static Offset face(boolean before) {
    return before ? Offset.FACE_BEFORE : Offset.FACE_AFTER;
  }
}
