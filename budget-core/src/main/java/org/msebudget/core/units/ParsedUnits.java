package org.msebudget.core.units;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Units as SI: a value in them is {@code value * scale + offset} in kg, m, s and K to these powers.
 *
 * <p>The spellings are those of model output, which UDUNITS refuses or reads as something else: to
 * it {@code mb} is a millibarn, {@code C} a coulomb and {@code ms-1} a frequency.
 */
public record ParsedUnits(double scale, double offset, int kg, int m, int s, int kelvin) {
  public static final ParsedUnits ONE = new ParsedUnits(1, 0, 0, 0, 0, 0);

  private static final int LONGEST = 80;
  private static final int HIGHEST_POWER = 99;
  private static final Pattern CELSIUS =
      Pattern.compile("(?:(?:°|º|deg(?:rees?)?\\.?)[ _]?)?(?:c|celsius|centigrade)|℃");
  private static final Pattern KELVIN = Pattern.compile("(?:°|deg(?:rees?)?\\.?)[ _]?(?:k|kelvin)");
  private static final Pattern PURE =
      Pattern.compile(
          "\\(?0 ?(?:-|to|\\.\\.) ?1\\)?|[-~]|none|unitless|(?:dimension|unit)less|frac(?:tion)?");
  private static final Pattern SUBSTANCE =
      Pattern.compile("[ _]?\\(?(?:of )?(?:h2o|water(?: equivalent)?|(?:moist )?air)\\)?");
  private static final Pattern FACTOR =
      Pattern.compile(
          " *(/|[*.·](?!\\d))? *(?:(\\()|(?:(\\))|([a-z%]+)|(\\d*\\.?\\d+(?:e[+-]?\\d{1,2})?|\\d+\\.))"
              + "(?: ?\\^ ?(?:[{(]([+-]?\\d{1,2})[})]|([+-]?\\d{1,2}))|([+-]?\\d{1,2}))?)");
  private static final Map<String, ParsedUnits> SYMBOLS = new HashMap<>();

  static {
    define(1, 1, 0, 0, "kg kilogram kilograms");
    define(1e-3, 1, 0, 0, "g gram grams");
    define(1e-6, 1, 0, 0, "mg");
    define(1, 0, 1, 0, "m meter meters metre metres gpm");
    define(1e3, 0, 1, 0, "km kilometer kilometers kilometre kilometres");
    define(1e-2, 0, 1, 0, "cm centimeter centimeters centimetre centimetres");
    define(1e-3, 0, 1, 0, "mm millimeter millimeters millimetre millimetres");
    define(1e-9, 0, 0, 1, "nanosecond nanoseconds");
    define(1e-6, 0, 0, 1, "microsecond microseconds");
    define(1e-3, 0, 0, 1, "millisecond milliseconds");
    define(1, 0, 0, 1, "s sec secs second seconds");
    define(60, 0, 0, 1, "min mins minute minutes");
    define(3600, 0, 0, 1, "h hr hrs hour hours");
    define(86_400, 0, 0, 1, "d dy day days");
    define(1, 1, -1, -2, "pa pascal pascals");
    define(100, 1, -1, -2, "hpa hectopascal hectopascals mb mbar mbars millibar millibars");
    define(1e3, 1, -1, -2, "kpa kilopascal kilopascals");
    define(1e5, 1, -1, -2, "bar bars");
    define(1, 1, 1, -2, "n");
    define(1, 1, 2, -2, "j joule joules");
    define(1, 1, 2, -3, "w watt watts");
    define(1e-2, 0, 0, 0, "% percent percentage");
    for (String name : new String[] {"k", "kelvin", "kelvins"}) {
      SYMBOLS.put(name, new ParsedUnits(1, 0, 0, 0, 0, 1));
    }
  }

  private static void define(double scale, int kg, int m, int s, String names) {
    for (String name : names.split(" ", -1)) {
      SYMBOLS.put(name, new ParsedUnits(scale, 0, kg, m, s, 0));
    }
  }

  /** The units that a text spells, in any letter case, if it spells any. */
  public static Optional<ParsedUnits> parse(String spelled) {
    if (spelled.length() > LONGEST) {
      return Optional.empty();
    }
    String text = plain(spelled);
    if (CELSIUS.matcher(text).matches()) {
      return Optional.of(new ParsedUnits(1, 273.15, 0, 0, 0, 1));
    }
    if (PURE.matcher(text).matches()) {
      return Optional.of(ONE);
    }
    text = KELVIN.matcher(text).matches() ? "k" : SUBSTANCE.matcher(text).replaceAll("").strip();
    return Optional.ofNullable(product(FACTOR.matcher(text), false))
        .filter(units -> units.scale >= 1e-30 && units.scale <= 1e30);
  }

  /** Units that the program itself spells. */
  public static ParsedUnits of(String spelled) {
    return parse(spelled).orElseThrow();
  }

  private static String plain(String spelled) {
    StringBuilder text = new StringBuilder();
    for (int n = 0; n < spelled.length(); n++) {
      int at = "⁻−¹²³\u00a0\t".indexOf(spelled.charAt(n));
      text.append(at < 0 ? spelled.charAt(n) : "--123  ".charAt(at));
    }
    return text.toString()
        .strip()
        .toLowerCase(Locale.ROOT)
        .replaceAll("^\\[(.*)]$", "$1")
        .replace("**", "^")
        .replace(" per ", "/");
  }

  /** Reads factors to the end, or to the bracket that closes them, which stays the last match. */
  private static @Nullable ParsedUnits product(Matcher next, boolean inBrackets) {
    ParsedUnits all = null;
    while (next.regionStart() < next.regionEnd()) {
      if (!next.lookingAt()) {
        return null;
      }
      if (next.group(3) != null) {
        return inBrackets && next.group(1) == null ? all : null;
      }
      boolean divides = "/".equals(next.group(1));
      if (next.group(2) != null) {
        ParsedUnits inner = product(next.region(next.end(), next.regionEnd()), true);
        all = times(all, inner, power(next, inner != null), divides);
      } else if (next.group(4) != null) {
        all = times(all, symbols(next.group(4), power(next, true)), 1, divides);
      } else if (next.group(8) == null) {
        ParsedUnits number = new ParsedUnits(Double.parseDouble(next.group(5)), 0, 0, 0, 0, 0);
        all = times(all, number, power(next, true), divides);
      } else {
        return null;
      }
      if (all == null) {
        return null;
      }
      next.region(next.end(), next.regionEnd());
    }
    return inBrackets ? null : all;
  }

  private static int power(Matcher factor, boolean matched) {
    for (int group = 6; matched && group <= 8; group++) {
      if (factor.group(group) != null) {
        return Integer.parseInt(factor.group(group));
      }
    }
    return 1;
  }

  /** One symbol, or two run together as in {@code Wm-2}, where the power is the second's. */
  private static @Nullable ParsedUnits symbols(String word, int power) {
    if (SYMBOLS.containsKey(word)) {
      return times(null, SYMBOLS.get(word), power, false);
    }
    for (int cut = word.length() - 1; cut > 0 && power < 0; cut--) {
      ParsedUnits first = SYMBOLS.get(word.substring(0, cut));
      if (first != null && SYMBOLS.containsKey(word.substring(cut))) {
        return times(first, SYMBOLS.get(word.substring(cut)), power, false);
      }
    }
    return null;
  }

  private static @Nullable ParsedUnits times(
      @Nullable ParsedUnits earlier, @Nullable ParsedUnits factor, int power, boolean divides) {
    if (factor == null) {
      return null;
    }
    ParsedUnits a = earlier == null ? ONE : earlier;
    int p = divides ? -power : power;
    double size = Math.pow(factor.scale, Math.abs(p));
    ParsedUnits all =
        new ParsedUnits(
            p < 0 ? a.scale / size : a.scale * size,
            0,
            a.kg + p * factor.kg,
            a.m + p * factor.m,
            a.s + p * factor.s,
            a.kelvin + p * factor.kelvin);
    int powers = Math.abs(all.kg) + Math.abs(all.m) + Math.abs(all.s) + Math.abs(all.kelvin);
    return powers > HIGHEST_POWER ? null : all;
  }

  /** Whether both measure the same kind of thing. */
  public boolean isLike(ParsedUnits other) {
    return kg == other.kg && m == other.m && s == other.s && kelvin == other.kelvin;
  }

  /** The value in SI units. */
  public double toSi(double value) {
    return offset == 0 ? value * scale : value * scale + offset;
  }

  /** These units with one more factor, such as a density or a latent heat. */
  ParsedUnits times(double value, String units) {
    ParsedUnits by = of(units);
    return new ParsedUnits(
        scale * value, offset, kg + by.kg, m + by.m, s + by.s, kelvin + by.kelvin);
  }

  /** The same units for values from which this much, in SI units, has been taken. */
  public ParsedUnits plus(double more) {
    return new ParsedUnits(scale, offset + more, kg, m, s, kelvin);
  }
}
