package org.msebudget.core.run;

import java.util.OptionalDouble;
import org.msebudget.core.BadInputException;
import org.msebudget.core.option.NamedOptions;
import org.msebudget.core.option.Option;

/** What a model's options say of its energy. {@link StaticEnergy} has the formula. */
public record Energy(NamedOptions options) {
  /** ModelE3's: constant latent heats, and a mass that only the dynamics changes. */
  public static final Energy PAPER = new Energy(NamedOptions.NONE);

  public Energy with(Option option, double value) {
    return new Energy(options.with(option, value));
  }

  /** Takes one of the option's words, or its number as text. */
  public Energy with(Option option, String text) {
    return new Energy(options.with(option, text));
  }

  /** The options with what they imply, and with none that only repeats its default. */
  NamedOptions normalized() {
    if (mixingRatios() && "fixed".equals(options.words().get(Option.AIR_MASS))) {
      throw new BadInputException(
          "air_mass = fixed contradicts humidity = mixing_ratio, under which water adds to the mass"
              + " of the dry air; leave air_mass out, or set it to moist");
    }
    return options.with(Option.AIR_MASS, moistMass() ? "moist" : "fixed").withoutDefaults();
  }

  /** Of a phase of water, J kg-1 K-1; empty if it has that of dry air. */
  public OptionalDouble heatCapacity(Component phase) {
    return options.number(
        switch (phase) {
          case VAPOR -> Option.CP_VAPOR;
          case LIQUID -> Option.CP_LIQUID;
          case ICE -> Option.CP_ICE;
          default -> throw new IllegalStateException(phase + " is not a phase of water");
        });
  }

  /** T0, at which Lv and Lf hold, and at which water enters and leaves a column. */
  public double referenceTemperature() {
    return options.number(Option.REFERENCE_TEMPERATURE).orElseThrow();
  }

  /** The e of the virtual temperature {@code T (1 + e qv)}; 0 if the model has none. */
  public double virtualFactor(Constants constants) {
    return options.number(Option.GAS_CONSTANT_VAPOR).orElse(constants.rd()) / constants.rd() - 1;
  }

  /** Whether a scheme's leak includes its increment of kinetic energy. */
  public boolean totalLeaks() {
    return options.is(Option.LEAK_ENERGY, "total");
  }

  /** Whether layers gain and lose mass with their water. */
  public boolean moistMass() {
    return options.is(Option.AIR_MASS, "moist") || mixingRatios();
  }

  /** Whether water is per kg of dry air, and pressures are those of the dry air. */
  public boolean mixingRatios() {
    return options.is(Option.HUMIDITY, "mixing_ratio");
  }
}
