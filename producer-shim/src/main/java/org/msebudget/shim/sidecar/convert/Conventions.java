package org.msebudget.shim.sidecar.convert;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.WindTurn;
import org.msebudget.shim.Tendencies;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.HostOptions;

/** All that the host has said about the way it holds its fields. */
public final class Conventions {
  private final HostLayout storage;
  private final HostUnits units;
  private final WaterSpecies species;
  private final Optional<Tendencies.Form> tendencies;
  private final Optional<Theta> theta;
  private final Optional<WindTurn> turn;
  private final Option ofPrecision;
  private final boolean single;
  private final boolean precisionStated;

  public Conventions(HostOptions options, HostLayout storage) {
    this.storage = storage;
    units = HostUnits.of(options);
    species = new WaterSpecies(options);
    theta = Theta.of(options, units);
    turn =
        options.has(Option.SINALPHA) || options.has(Option.COSALPHA)
            ? Optional.of(
                new WindTurn(
                    storage.ownedPart(options.array(Option.SINALPHA)),
                    storage.ownedPart(options.array(Option.COSALPHA)),
                    storage::place))
            : Optional.empty();
    tendencies =
        Optional.of(options.settings().word(Option.TENDENCIES))
            .filter(word -> !word.equals("no"))
            .map(word -> Tendencies.Form.valueOf(word.toUpperCase(Locale.ROOT)));
    // The tolerance is fixed when the run opens, before any state has been seen.
    precisionStated = options.has(Option.PRECISION);
    ofPrecision = options.is(Option.VERTICAL, "pressure") ? Option.ZS : Option.Z;
    single =
        precisionStated
            ? options.is(Option.PRECISION, "32")
            : options
                .shape(ofPrecision)
                .filter(shape -> shape.valueBytes() == Float.BYTES)
                .isPresent();
  }

  public HostLayout storage() {
    return storage;
  }

  public HostUnits units() {
    return units;
  }

  public WaterSpecies species() {
    return species;
  }

  /** Present if the host passes potential temperature. */
  public Optional<Theta> theta() {
    return theta;
  }

  /** Present if its winds run along a map projection's grid. */
  Optional<WindTurn> turn() {
    return turn;
  }

  /** The layers of the host's array for a field. With w at the interfaces it has the lid's too. */
  public static int layers(RunSpec spec, Field field) {
    return spec.layers(field) + (field == Field.WI ? 1 : 0);
  }

  /** What the host's calls of tendencies hold, if it makes any. */
  public Optional<Tendencies.Form> tendencies() {
    return tendencies;
  }

  /** The boundaries that the arrays of this one may enter: with tendencies, all later ones too. */
  public IntStream reach(RunSpec spec, int boundary) {
    return IntStream.range(
        boundary, tendencies.isPresent() ? spec.schemes().boundaries() : boundary + 1);
  }

  /** Whether the state is held in 32 bits. */
  public boolean singlePrecision() {
    return single;
  }

  boolean assumesDoublePrecision() {
    return !precisionStated && !single;
  }

  /** Refuses a temperature that shows the precision to have been guessed wrongly. */
  void requirePrecision(HostArray temperature) {
    if (!precisionStated && temperature.isSingle() != single) {
      int bits = Byte.SIZE * temperature.shape().valueBytes();
      throw Option.PRECISION.refusal(
          "must be set to "
              + bits
              + ", since T has "
              + bits
              + " bits and "
              + ofPrecision.label()
              + " has not");
    }
  }
}
