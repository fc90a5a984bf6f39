package org.msebudget.archive.snapshots.vocabulary;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * One value as it was written.
 *
 * @param origin where, as messages start: a file and line, an attribute or an option
 */
public record Setting(String origin, String text) {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eEdD][+-]?\\d+)?");

  /** The value as {@code reader} takes it; a refusal names the origin. */
  public <T> T as(Function<String, T> reader) {
    try {
      return reader.apply(text);
    } catch (BadInputException e) {
      throw bad(String.valueOf(e.getMessage()));
    }
  }

  public BadInputException bad(String problem) {
    return new BadInputException(Text.oneLine(origin + ": " + problem));
  }

  /** A number as C or Fortran writes it. */
  public double number() {
    return number(text);
  }

  private double number(String word) {
    String plain = word.replace('\u2212', '-');
    if (plain.length() > 64 || !NUMBER.matcher(plain).matches()) {
      throw bad(Text.quote(word) + " is not a number like 9.81 or 2.5e6, with no units or commas");
    }
    return Double.parseDouble(plain.replaceAll("[dD]", "e"));
  }

  /** The words between commas or blanks. */
  public List<String> words() {
    return Arrays.stream(text.split("[\\s,]+", -1)).filter(word -> !word.isEmpty()).toList();
  }

  public double[] numbers() {
    return words().stream().mapToDouble(this::number).toArray();
  }

  /** Whether it is true, yes or on, and not false, no or off. */
  public boolean isOn() {
    return text.matches("(?i)yes|on") || (!text.matches("(?i)no|off") && is("true", "false"));
  }

  /** The file that it names. */
  public Path path() {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw bad(Text.quote(text) + " is not the name of a file");
    }
  }

  /** Whether it is the first of two words, in any letter case, and not the second. */
  public boolean is(String first, String second) {
    String word = text.toLowerCase(Locale.ROOT);
    if (!word.equals(first) && !word.equals(second)) {
      throw bad("must be " + first + " or " + second + ", not " + Text.quote(text));
    }
    return word.equals(first);
  }
}
