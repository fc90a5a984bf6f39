package org.msebudget.core.causes;

import java.util.List;
import org.msebudget.core.terms.Check;

/** A cause with factors to fit: the leak is a sum of some candidates, each times its factor. */
interface Hypothesis {
  String kind();

  /** The candidates, by name. A check that has none of them is not touched. */
  List<String> candidates();

  /** Whether it touches a check that has its candidates. One factor holds for all that it does. */
  default boolean touches(Check check) {
    return true;
  }

  /** The share of a squared leak that it may leave unexplained. */
  default double slack() {
    return 0.01;
  }

  /** Whether the two would only share one fault between them, if they were fitted together. */
  default boolean overlaps(Hypothesis other) {
    return name().equals(other.name());
  }

  /** Whether a model could have these factors. */
  boolean plausible(double[] factors);

  /** In a few words, as in "it fits as well as ...". */
  String name();

  /** Whether one sentence serves for both, though each scheme has its own factors. */
  default boolean isToldWith(Hypothesis other) {
    return false;
  }

  Cause describe(Finding finding);
}
