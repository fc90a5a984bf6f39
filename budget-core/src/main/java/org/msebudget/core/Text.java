package org.msebudget.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** How numbers and users' words are written in messages, whatever the locale. */
public final class Text {
  private static final int LONGEST_QUOTE = 140;

  private Text() {}

  /** Quotes a user's text so that it cannot break a log line or steer a terminal. */
  public static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTE;
    return "'" + oneLine(cut ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
  }

  /** Replaces control and formatting characters by their escapes. */
  public static String oneLine(String text) {
    StringBuilder line = new StringBuilder();
    for (int n = 0; n < text.length(); n++) {
      char c = text.charAt(n);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            line.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
        default -> line.append(c);
      }
    }
    return line.toString();
  }

  /** Three significant digits, with an exponent only for the very small and the very large. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    double size = Math.abs(value);
    if (size != 0 && (size < 1e-3 || size >= 1e7)) {
      return String.format(Locale.ROOT, "%.2e", value);
    }
    return size >= 100 ? Long.toString(Math.round(value)) : number(value, 3);
  }

  /** At most so many significant digits, in full. */
  public static String number(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** A number as users write it, in Fortran too; empty for anything else. */
  public static OptionalDouble decimal(String text) {
    String number = text.strip();
    return number.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eEdD][+-]?\\d+)?")
        ? OptionalDouble.of(Double.parseDouble(number.replaceAll("[dD]", "e")))
        : OptionalDouble.empty();
  }

  /** Words as in a sentence: {@code a, b and c}. */
  public static String list(List<String> words) {
    int last = words.size() - 1;
    return last < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, last)) + " and " + words.get(last);
  }

  /** A place such as {@code 5.567S 82.5E}. */
  public static String place(double lat, double lon) {
    return degrees(lat) + (lat < 0 ? "S " : "N ") + degrees(lon) + (lon < 0 ? "W" : "E");
  }

  private static String degrees(double value) {
    return BigDecimal.valueOf(Math.round(Math.abs(value) * 1000), 3)
        .stripTrailingZeros()
        .toPlainString();
  }
}
