package org.msebudget.shim;

import org.msebudget.core.run.RunSpec;

/** Shows the tests of other packages what a client of the API has declared. */
public final class Declared {
  private Declared() {}

  public static RunSpec spec(RunSettings settings, Patch patch) {
    return settings.spec(patch);
  }

  public static double[] surfaceAltitude(Patch patch) {
    return patch.surfaceAltitude;
  }

  public static int[] numbers(Patch patch) {
    return patch.numbers;
  }

  public static double[] landFraction(Patch patch) {
    return patch.landFraction;
  }
}
