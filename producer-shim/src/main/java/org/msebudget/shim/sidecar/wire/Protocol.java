package org.msebudget.shim.sidecar.wire;

import org.msebudget.core.BadInputException;

/** The versions of the protocol that a model's library may speak. */
public enum Protocol {
  FIRST,
  /** Adds blocks, tendencies, the names of schemes, and higher limits. */
  SECOND,
  /** Adds the goodbye. */
  THIRD;

  private static final int FIRST_MOST_ARRAYS = 32;
  private static final int FIRST_MOST_CALLS = 63;

  static Protocol of(int version) {
    if (version < 1 || version > values().length) {
      throw new BadInputException(
          "the model's library speaks version "
              + version
              + " of the protocol, and this sidecar up to version "
              + values().length
              + "; use a sidecar at least as new as the library");
    }
    return values()[version - 1];
  }

  static void requireFirstCanTake(Plan plan) {
    if (plan.places().size() > FIRST_MOST_ARRAYS
        || plan.calls() > FIRST_MOST_CALLS
        || plan.blocks().size() > 1
        || plan.chained()) {
      throw new BadInputException(
          "the model's library is too old for more than 61 schemes or 32 arrays, and for the"
              + " options block_sizes and last_boundary; link it with this sidecar's library");
    }
  }
}
