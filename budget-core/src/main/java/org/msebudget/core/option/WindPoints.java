package org.msebudget.core.option;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * Where in its cell a model has u and v, as the option winds says.
 *
 * @param arakawa A for the centre, B for a corner, or C for the two faces that meet in that corner
 */
public record WindPoints(char arakawa, boolean north, boolean east) {
  public static final WindPoints CENTRES = new WindPoints('A', false, false);

  private static final Pattern FORM = Pattern.compile("([bc]) +(north|south)[ -]?(east|west)");

  /** Reads {@code A}, or a text such as {@code C southwest}. */
  public static WindPoints parse(String text) {
    if (text.equalsIgnoreCase("A")) {
      return CENTRES;
    }
    Matcher words = FORM.matcher(text.toLowerCase(Locale.ROOT));
    if (!words.matches()) {
      throw new BadInputException(
          Text.quote(text)
              + " must be A, or B or C with the side of a cell on which its winds lie,"
              + " as in 'B southeast' or 'C southwest'");
    }
    return new WindPoints(
        Character.toUpperCase(words.group(1).charAt(0)),
        words.group(2).equals("north"),
        words.group(3).equals("east"));
  }

  /** What {@link #parse} reads. */
  public String text() {
    return arakawa == 'A'
        ? "A"
        : arakawa + (north ? " north" : " south") + (east ? "east" : "west");
  }
}
