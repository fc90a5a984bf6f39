package org.msebudget.model;

import java.util.List;

/**
 * The model's size, and the faults planted in it.
 *
 * @param rows latitudes; there are twice as many longitudes
 * @param tracerConvergence whether h is also passed through the tracer advection, and reported
 */
public record ModelSettings(int rows, int layers, List<Leak> leaks, boolean tracerConvergence) {
  public static final int ROWS = 32;
  public static final int LAYERS = 10;

  public ModelSettings {
    if (rows < 8 || rows > 180 || layers < 5 || layers > 40) {
      throw new IllegalArgumentException("the model takes 8 to 180 latitudes and 5 to 40 layers");
    }
    leaks = List.copyOf(leaks);
  }
}
