package org.msebudget.archive.netcdf;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The attributes of a variable or a file, found in any letter case. */
public final class Attributes {
  private final Map<String, String> texts = new LinkedHashMap<>();
  private final Map<String, List<Double>> numbers = new LinkedHashMap<>();

  private final Set<String> ofIntegers = new HashSet<>();

  void put(String name, String text) {
    texts.put(key(name), trimmed(text));
  }

  /** C programs write the closing NUL, and Fortran programs pad with blanks. */
  static String trimmed(String text) {
    int end = text.indexOf('\0');
    return (end < 0 ? text : text.substring(0, end)).strip();
  }

  void put(String name, List<Double> values, boolean integers) {
    if (integers) {
      ofIntegers.add(key(name));
    }
    numbers.put(key(name), values);
    put(name, values.stream().limit(8).map(String::valueOf).collect(Collectors.joining(" ")));
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** The names, in lower case. */
  public Set<String> names() {
    return texts.keySet();
  }

  /** The attribute as text, numbers too; empty if it is absent or blank. */
  public Optional<String> text(String name) {
    return Optional.ofNullable(texts.get(key(name))).filter(text -> !text.isEmpty());
  }

  /** The text in lower case, or "" if there is none. */
  public String word(String name) {
    return key(text(name).orElse(""));
  }

  /** The long_name in lower case, or else the description, which WRF has in its place. */
  public String longName() {
    return word(text("long_name").isPresent() ? "long_name" : "description");
  }

  /** Whether the attribute is stored as integers. */
  public boolean holdsIntegers(String name) {
    return ofIntegers.contains(key(name));
  }

  /** The values of a numeric attribute; none if it is absent or text. */
  public List<Double> numbers(String name) {
    return numbers.getOrDefault(key(name), List.of());
  }
}
