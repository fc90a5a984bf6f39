package org.msebudget.core.column;

import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** Finds w at each layer's lower interface, from the ground up. */
final class UpwardWind {
  private final boolean atInterfaces;
  private final double[] below;

  UpwardWind(RunSpec spec, int capacity) {
    atInterfaces = spec.fields().contains(Field.WI);
    below = new double[capacity];
  }

  /** Takes a layer of the model's field. One that lies at the layers is averaged. */
  void rise(double[] wind, double[] lower, int n) {
    if (atInterfaces) {
      System.arraycopy(wind, 0, lower, 0, n);
      return;
    }
    for (int i = 0; i < n; i++) {
      lower[i] = (wind[i] + below[i]) / 2;
      below[i] = wind[i];
    }
  }
}
