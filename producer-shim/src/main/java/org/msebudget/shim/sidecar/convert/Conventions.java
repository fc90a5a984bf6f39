package org.msebudget.shim.sidecar.convert;

import java.util.EnumMap;
import java.util.Map;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.Options;

/** All that the host has said about the way it holds its fields. */
public final class Conventions {
  private final HostLayout storage;
  private final HostUnits units;
  private final Map<Field, Stagger> staggers = new EnumMap<>(Field.class);
  private final boolean single;
  private final boolean precisionStated;

  public Conventions(Options options, Grid grid) {
    storage = new HostLayout(options, grid);
    units = HostUnits.of(options);
    for (Field field : Field.values()) {
      staggers.put(field, Stagger.of(field, options, grid));
    }
    // The tolerance is fixed when the run opens, before any state has been seen.
    precisionStated = options.has("precision");
    single =
        precisionStated
            ? options.choice("precision", "64", "32").equals("32")
            : options.array("zs").isSingle();
  }

  public HostLayout storage() {
    return storage;
  }

  public HostUnits units() {
    return units;
  }

  /** Whether the state is held in 32 bits. */
  public boolean singlePrecision() {
    return single;
  }

  Stagger stagger(Field field) {
    return staggers.getOrDefault(field, Stagger.CENTRE);
  }

  /** Refuses a temperature that shows the precision to have been guessed wrongly. */
  void requirePrecision(HostArray temperature) {
    if (!precisionStated && temperature.isSingle() != single) {
      int bits = Byte.SIZE * temperature.shape().valueBytes();
      throw Options.refusal(
          "precision", "must be set to " + bits + ", since T has " + bits + " bits and zs has not");
    }
  }
}
