package org.msebudget.core.option;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * One value as it was written.
 *
 * @param origin where, as messages start: a file and line, an attribute or an option
 */
public record Setting(String origin, String text) {
  private static final Pattern PRESSURE =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{0,20})?(?:[eE]\\d)?) *(h?)Pa");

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
    return as(ValueForm::readNumber);
  }

  /** The words between commas or blanks. */
  public List<String> words() {
    return words(text);
  }

  private static List<String> words(String text) {
    return Arrays.stream(text.split("[\\s,]+", -1)).filter(word -> !word.isEmpty()).toList();
  }

  public double[] numbers() {
    return as(Setting::numbers);
  }

  /** The numbers between commas or blanks. */
  public static double[] numbers(String text) {
    return words(text).stream().mapToDouble(ValueForm::readNumber).toArray();
  }

  /** Numbers as a text that is read back to the same bits. */
  public static String textOf(double... numbers) {
    return Arrays.stream(numbers).mapToObj(Double::toString).collect(Collectors.joining(" "));
  }

  /** A pressure above 0 with its units, such as {@code 1000 hPa}, in Pa. */
  public double pascals() {
    Matcher pressure = PRESSURE.matcher(text);
    if (!pressure.matches() || Double.parseDouble(pressure.group(1)) == 0) {
      throw bad("must be a reference pressure, such as '1000 hPa'");
    }
    return Double.parseDouble(pressure.group(1)) * (pressure.group(2).isEmpty() ? 1 : 100);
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
    return as(ValueForm.word(first, second)::readWord).equals(first);
  }
}
