package org.msebudget.schemas;

import java.util.Locale;
import org.msebudget.core.run.Law;

/** The kinds of Alert record. The record holds text, so that older readers can take new kinds. */
public enum AlertKind {
  LEAK_STARTED,
  LEAK_STOPPED,
  WATER_LEAK_STARTED,
  WATER_LEAK_STOPPED,
  MASS_LEAK_STARTED,
  MASS_LEAK_STOPPED,
  CORE_FAR_OFF,
  CAUSE_FOUND,
  STALLED,
  RESUMED,
  NOT_FINITE,
  CONFLICT,
  STALE_HALO,
  OVERLAP,
  HOLE,
  COLUMNS_LATE;

  /** The logger that alerts are written to. */
  public static final String LOGGER = "msebudget.alerts";

  public static AlertKind leakStarted(Law law) {
    return law == Law.WATER
        ? WATER_LEAK_STARTED
        : law == Law.MASS ? MASS_LEAK_STARTED : LEAK_STARTED;
  }

  public static AlertKind leakStopped(Law law) {
    return law == Law.WATER
        ? WATER_LEAK_STOPPED
        : law == Law.MASS ? MASS_LEAK_STOPPED : LEAK_STOPPED;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
