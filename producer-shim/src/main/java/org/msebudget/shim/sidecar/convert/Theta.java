package org.msebudget.shim.sidecar.convert;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Lookup;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.sidecar.wire.HostOptions;

/**
 * Turns a host's potential temperature into temperature: by its own pressure or Exner function
 * where it passes one, and else by {@link Exner}.
 */
public final class Theta {
  /** The names of those two arrays, as the option fields takes them. */
  public static final List<String> ARRAYS = List.of("p", "exner");

  private final double referencePa;
  private final double offset;
  private final double pascals;
  private final Optional<String> array;

  private Theta(HostOptions options, HostUnits units) {
    referencePa = options.get(Option.THETA).pascals();
    offset = options.has(Option.THETA_OFFSET) ? options.get(Option.THETA_OFFSET).number() : 0;
    pascals = units.pascals();
    List<String> given = ARRAYS.stream().filter(options.words(Option.FIELDS)::contains).toList();
    boolean hybrid = options.has(Option.AK);
    if (given.size() > 1 || (given.isEmpty() && !hybrid)) {
      throw Option.THETA.refusal(
          "needs one of p and exner in the option fields, unless the layers come from ak and bk");
    }
    if (!options.is(Option.TENDENCIES, "no") && options.is(Option.VERTICAL, "height")) {
      throw Option.THETA.refusal(
          "takes no tendencies on heights, where heating changes the pressure too; pass snapshots");
    }
    array = given.stream().findAny();
  }

  /** Empty if the host passes temperature. */
  static Optional<Theta> of(HostOptions options, HostUnits units) {
    if (options.has(Option.THETA)) {
      if (!options.is(Option.TEMPERATURE, "air")) {
        throw Option.THETA.refusal("contradicts temperature = static_energy");
      }
      return Optional.of(new Theta(options, units));
    }
    options.forbid("the option theta is not set", Option.THETA_OFFSET);
    if (options.words(Option.FIELDS).stream().anyMatch(ARRAYS::contains)) {
      throw Option.FIELDS.refusal("has p or exner, which serve only the option theta");
    }
    return Optional.empty();
  }

  /** The one of {@link #ARRAYS} that every snapshot has, if any. */
  public Optional<String> array() {
    return array;
  }

  /** The factors of one patch, which stay those of its last snapshot. */
  final class Factors {
    private final double kappa;
    private final @Nullable Exner ofLevels;
    private final double[] values;

    Factors(RunSpec spec, int cells) {
      kappa = spec.constants().rd() / spec.constants().cp();
      ofLevels = array.isEmpty() ? new Exner(spec.levels(), referencePa, kappa, cells) : null;
      values = ofLevels == null ? new double[cells * spec.levels().count()] : ofLevels.factors();
    }

    /** Turns a snapshot's T. {@code reader} fills a buffer from the host's array of that name. */
    void toTemperature(Map<Field, double[]> state, BiConsumer<String, double[]> reader) {
      if (ofLevels != null) {
        ofLevels.update(Lookup.get(state, Field.PS));
      } else {
        reader.accept(array.orElseThrow(), values);
        if (array.orElseThrow().equals("p")) {
          Arrays.setAll(values, n -> StrictMath.pow(pascals * values[n] / referencePa, kappa));
        }
      }
      double[] theta = Lookup.get(state, Field.T);
      Arrays.setAll(theta, n -> (theta[n] + offset) * values[n]);
    }

    /** Turns a scheme's tendency of T, at the pressure of the last snapshot. */
    void toTemperatureRate(Map<Field, double[]> rates) {
      if (rates.containsKey(Field.PS) || rates.containsKey(Field.DP)) {
        throw new BadInputException(
            "with the option theta, a scheme that changes ps or dp needs a snapshot");
      }
      double[] theta = rates.get(Field.T);
      if (theta != null) {
        Arrays.setAll(theta, n -> theta[n] * values[n]);
      }
    }
  }
}
