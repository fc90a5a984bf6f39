package org.msebudget.core.option;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.msebudget.core.BadInputException;

/**
 * The options that a run's description holds by name. A release that does not know a name refuses
 * the run.
 *
 * @param numbers those that were given a number, in the table's order
 * @param words those that were given a word
 */
public record NamedOptions(Map<Option, Double> numbers, Map<Option, String> words) {
  public static final NamedOptions NONE = new NamedOptions(Map.of(), Map.of());

  public NamedOptions {
    numbers = Collections.unmodifiableMap(copy(numbers));
    words = Collections.unmodifiableMap(copy(words));
  }

  /** Takes one of the option's words, or its number as text. */
  public NamedOptions with(Option option, String text) {
    if (option.form().kind() == ValueForm.Kind.NUMBER) {
      return with(option, ValueForm.readNumber(text));
    }
    Map<Option, String> more = copy(words);
    more.put(option, option.form().readWord(text));
    return new NamedOptions(numbers, more);
  }

  public NamedOptions with(Option option, double value) {
    if (option.form().kind() != ValueForm.Kind.NUMBER) {
      return with(option, Double.toString(value));
    }
    if (!option.form().plausible().test(value)) {
      throw new BadInputException(value + " cannot be in " + option.form().label());
    }
    Map<Option, Double> more = copy(numbers);
    more.put(option, value);
    return new NamedOptions(more, words);
  }

  /** The same options less those that repeat a default, which must not change a fingerprint. */
  public NamedOptions withoutDefaults() {
    Map<Option, Double> fewerNumbers = copy(numbers);
    fewerNumbers
        .entrySet()
        .removeIf(e -> e.getKey().form().usual().equals(OptionalDouble.of(e.getValue())));
    Map<Option, String> fewerWords = copy(words);
    fewerWords.entrySet().removeIf(e -> e.getValue().equals(NONE.word(e.getKey())));
    return new NamedOptions(fewerNumbers, fewerWords);
  }

  /** The number that was given, or else the default if there is one. */
  public OptionalDouble number(Option option) {
    Double value = numbers.get(option);
    return value == null ? option.form().usual() : OptionalDouble.of(value);
  }

  /** The word that was given, or else the default. */
  public String word(Option option) {
    return words.getOrDefault(option, option.form().words().get(0));
  }

  public boolean is(Option option, String word) {
    return word(option).equals(word);
  }

  private static <T> Map<Option, T> copy(Map<Option, T> values) {
    Map<Option, T> copy = new EnumMap<>(Option.class);
    copy.putAll(values);
    return copy;
  }
}
