package org.msebudget.core.causes;

import org.msebudget.core.terms.Check;

/** A process that one scheme has and does not answer for. Each scheme has its own factors. */
interface LocalHypothesis extends Hypothesis {
  Check check();

  @Override
  default boolean touches(Check other) {
    return other.equals(check());
  }

  /** The model takes it from time levels and temperatures that the snapshots do not show. */
  @Override
  default double slack() {
    return 0.05;
  }
}
