package org.msebudget.core.run;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * What a model has declared of its energy. {@link StaticEnergy} has the formula.
 *
 * @param numbers the options that were given a number
 * @param words those that were given a word
 */
public record Energy(Map<EnergyOption, Double> numbers, Map<EnergyOption, String> words) {
  /** ModelE3's: constant latent heats, and a mass that only the dynamics changes. */
  public static final Energy PAPER = new Energy(Map.of(), Map.of());

  private static final double FREEZING = 273.15;

  public Energy {
    numbers = Map.copyOf(numbers);
    words = Map.copyOf(words);
    numbers.forEach(EnergyOption::requirePlausible);
    words.forEach(
        (option, word) -> {
          if (!option.words().contains(word)) {
            throw option.notAWord(word);
          }
        });
    if ("mixing_ratio".equals(words.get(EnergyOption.HUMIDITY))
        && "fixed".equals(words.get(EnergyOption.AIR_MASS))) {
      throw new BadInputException(
          "air_mass = fixed contradicts humidity = mixing_ratio, under which water adds to the mass"
              + " of the dry air; leave air_mass out, or set it to moist");
    }
  }

  public Energy with(EnergyOption option, double value) {
    return new Energy(plus(numbers, option, value), words);
  }

  /** Takes one of the option's words, or its number as text. */
  public Energy with(EnergyOption option, String text) {
    if (option.words().isEmpty()) {
      return with(option, Text.decimal(text).orElseThrow(() -> option.notAWord(text)));
    }
    return new Energy(numbers, plus(words, option, text.strip().toLowerCase(Locale.ROOT)));
  }

  private static <T> Map<EnergyOption, T> plus(
      Map<EnergyOption, T> map, EnergyOption key, T value) {
    Map<EnergyOption, T> more = new EnumMap<>(EnergyOption.class);
    more.putAll(map);
    more.put(key, value);
    return more;
  }

  /** The same energy with no option that only repeats its default. */
  Energy normalized() {
    Map<EnergyOption, Double> fewerNumbers =
        plus(numbers, EnergyOption.REFERENCE_TEMPERATURE, referenceTemperature());
    fewerNumbers.remove(EnergyOption.REFERENCE_TEMPERATURE, FREEZING);
    Map<EnergyOption, String> fewerWords =
        plus(words, EnergyOption.AIR_MASS, moistMass() ? "moist" : "fixed");
    fewerWords.entrySet().removeIf(e -> e.getValue().equals(e.getKey().words().get(0)));
    return new Energy(fewerNumbers, fewerWords);
  }

  /** Of a phase of water, J kg-1 K-1; empty if it has that of dry air. */
  public OptionalDouble heatCapacity(Component phase) {
    return number(
        switch (phase) {
          case VAPOR -> EnergyOption.CP_VAPOR;
          case LIQUID -> EnergyOption.CP_LIQUID;
          case ICE -> EnergyOption.CP_ICE;
          default -> throw new IllegalStateException(phase + " is not a phase of water");
        });
  }

  /** T0, at which Lv and Lf hold, and at which water enters and leaves a column. */
  public double referenceTemperature() {
    return number(EnergyOption.REFERENCE_TEMPERATURE).orElse(FREEZING);
  }

  /** The e of the virtual temperature {@code T (1 + e qv)}; 0 if the model has none. */
  public double virtualFactor(Constants constants) {
    return number(EnergyOption.GAS_CONSTANT_VAPOR).orElse(constants.rd()) / constants.rd() - 1;
  }

  /** Whether a scheme's leak includes its increment of kinetic energy. */
  public boolean totalLeaks() {
    return departs(EnergyOption.LEAK_ENERGY);
  }

  /** Whether layers gain and lose mass with their water. */
  public boolean moistMass() {
    return departs(EnergyOption.AIR_MASS) || mixingRatios();
  }

  /** Whether water is per kg of dry air, and pressures are those of the dry air. */
  public boolean mixingRatios() {
    return departs(EnergyOption.HUMIDITY);
  }

  private boolean departs(EnergyOption option) {
    return option.words().get(1).equals(words.get(option));
  }

  private OptionalDouble number(EnergyOption option) {
    Double value = numbers.get(option);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
