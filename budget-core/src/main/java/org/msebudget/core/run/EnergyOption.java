package org.msebudget.core.run;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/** A way in which a model's energy may differ from ModelE3's. Every door names them alike. */
public enum EnergyOption {
  CP_VAPOR,
  CP_LIQUID,
  CP_ICE,
  REFERENCE_TEMPERATURE,
  GAS_CONSTANT_VAPOR,
  LEAK_ENERGY,
  AIR_MASS,
  HUMIDITY;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The default and then the other word that it takes; none if it takes a number. */
  public List<String> words() {
    return switch (this) {
      case LEAK_ENERGY -> List.of("static", "total");
      case AIR_MASS -> List.of("fixed", "moist");
      case HUMIDITY -> List.of("specific", "mixing_ratio");
      default -> List.of();
    };
  }

  public static EnergyOption named(String label) {
    return Arrays.stream(values())
        .filter(option -> option.label().equals(label))
        .findAny()
        .orElseThrow(
            () ->
                new BadInputException(
                    Text.quote(label)
                        + " is no option of the energy; they are "
                        + Arrays.stream(values())
                            .map(EnergyOption::label)
                            .collect(Collectors.joining(", "))));
  }

  void requirePlausible(double value) {
    if (!words().isEmpty()) {
      throw notAWord(Double.toString(value));
    }
    // A heat capacity of 0 is a model's way of ignoring it; one in kJ is under the floor.
    boolean mayBeZero = this != GAS_CONSTANT_VAPOR;
    if (!((value >= 100 && value < 1e5) || (value == 0 && mayBeZero))) {
      String units = this == REFERENCE_TEMPERATURE ? "K" : "J kg-1 K-1";
      throw new BadInputException(label() + " is " + value + ", which cannot be in " + units);
    }
  }

  BadInputException notAWord(String given) {
    return new BadInputException(
        label()
            + " is "
            + Text.quote(given)
            + ", and must be "
            + (words().isEmpty() ? "a number" : String.join(" or ", words())));
  }
}
