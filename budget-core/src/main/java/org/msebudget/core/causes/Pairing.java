package org.msebudget.core.causes;

/** A way to hold a probe's leak against the fluxes of another step or row. */
enum Pairing {
  /** What a step applied was reported in the next one. */
  NEXT_STEP,
  /** It was reported in the step before. */
  STEP_BEFORE,
  /** It was reported in the mirrored row. */
  MIRRORED_ROW
}
