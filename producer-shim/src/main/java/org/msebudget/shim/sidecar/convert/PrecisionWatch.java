package org.msebudget.shim.sidecar.convert;

import java.util.function.Consumer;

/**
 * Notices a model that holds its state in 32 bits and passes doubles. The tolerance is fixed by
 * then, so it can only say so.
 */
final class PrecisionWatch {
  private final Consumer<String> warnings;
  private int snapshotsLeft;

  /** It looks for longer than a step, since a model may have read its first state from floats. */
  PrecisionWatch(int boundaries, Consumer<String> warnings) {
    this.warnings = warnings;
    snapshotsLeft = boundaries + 1;
  }

  void see(double[] temperature) {
    boolean usesLastBit = false;
    for (int n = 0; snapshotsLeft > 0 && n < temperature.length; n++) {
      float narrow = (float) temperature[n];
      if (narrow == temperature[n]) {
        usesLastBit |= (Float.floatToRawIntBits(narrow) & 1) == 1;
      } else if (!Float.isNaN(narrow)) {
        snapshotsLeft = 0;
      }
    }
    if (usesLastBit && snapshotsLeft > 0 && --snapshotsLeft == 0) {
      warnings.accept(
          "T has 64 bits but holds only 32-bit values, whose rounding will show as leaks; set the"
              + " option precision to 32");
    }
  }
}
