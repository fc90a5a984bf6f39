package org.msebudget.core.grid;

import org.msebudget.core.BadInputException;

/**
 * What a run's description holds of geometry that is too large for one record.
 *
 * @param hash of the centres, corners and areas that the model gave
 * @param steradians the sum of the columns' areas
 */
public record GeometryDigest(long hash, double steradians) {
  public GeometryDigest {
    if (!(steradians > 0) || Double.isInfinite(steradians)) {
      throw new BadInputException("a grid's area cannot be " + steradians);
    }
  }
}
