package org.msebudget.core.option;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * What an option takes as its value.
 *
 * @param label a number's units, or else what stands for the value in the help of a flag
 * @param words those that it takes, with the default first
 * @param plausible which numbers can be in its units
 * @param usual the number that holds if none is given
 */
public record ValueForm(
    Kind kind, String label, List<String> words, DoublePredicate plausible, OptionalDouble usual) {
  /** The kinds of value. */
  public enum Kind {
    NUMBER,
    WORD,
    /** Yes or no. */
    SWITCH,
    TEXT,
    /** Text whose flag may be repeated. */
    LIST,
    /** The name of a file. */
    PATH,
    /** Numbers, which a model may give as an array of any length. */
    ARRAY,
    /** A value for each of several things, under names such as {@code var.T}. */
    PAIRS
  }

  private static final Pattern NUMBER =
      Pattern.compile(
          "(?i)[+-]?((\\d+\\.?\\d*|\\.\\d+)([ed][+-]?\\d+)?|0x\\p{XDigit}+\\.?\\p{XDigit}*p[+-]?\\d+)[fd]?");

  private static ValueForm of(Kind kind, String label, String... words) {
    return new ValueForm(kind, label, List.of(words), value -> true, OptionalDouble.empty());
  }

  static ValueForm number(String units) {
    return of(Kind.NUMBER, units);
  }

  static ValueForm word(String... words) {
    return of(Kind.WORD, String.join("|", words), words);
  }

  static ValueForm on() {
    return of(Kind.SWITCH, "", "yes", "no");
  }

  static ValueForm off() {
    return of(Kind.SWITCH, "", "no", "yes");
  }

  static ValueForm text(String label) {
    return of(Kind.TEXT, label);
  }

  static ValueForm list(String label) {
    return of(Kind.LIST, label);
  }

  static ValueForm path() {
    return of(Kind.PATH, "FILE");
  }

  static ValueForm array() {
    return of(Kind.ARRAY, "NUMBERS");
  }

  static ValueForm pairs(String label) {
    return of(Kind.PAIRS, label);
  }

  ValueForm within(double least, double below) {
    return new ValueForm(kind, label, words, value -> value >= least && value < below, usual);
  }

  ValueForm orZero() {
    return new ValueForm(kind, label, words, plausible.or(value -> value == 0), usual);
  }

  ValueForm usually(double value) {
    return new ValueForm(kind, label, words, plausible, OptionalDouble.of(value));
  }

  /** Names and words mean the same in any letter case, and with - for _. */
  static String plain(String word) {
    return word.strip().toLowerCase(Locale.ROOT).replace('-', '_');
  }

  /** A number as C or Fortran writes it. */
  public static double readNumber(String text) {
    String plain = text.strip().replace('\u2212', '-');
    if (plain.length() > 400 || !NUMBER.matcher(plain).matches()) {
      throw new BadInputException(
          Text.quote(text) + " is not a number like 9.81 or 2.5e6, with no units or commas");
    }
    return Double.parseDouble(
        plain.matches("(?i).?0x.*") ? plain : plain.replaceAll("[dD](?=.)", "e"));
  }

  /** The one of its words that a text means. */
  public String readWord(String text) {
    String plain = plain(text);
    String meant =
        kind == Kind.SWITCH
            ? plain.replaceAll("^(true|on)$", "yes").replaceAll("^(false|off)$", "no")
            : plain;
    return words.stream()
        .filter(word -> plain(word).equals(meant))
        .findAny()
        .orElseThrow(
            () ->
                new BadInputException(
                    "must be " + String.join(" or ", words) + ", not " + Text.quote(text)));
  }
}
