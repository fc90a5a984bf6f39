package org.msebudget.schemas;

import java.util.Locale;

/** The kinds of Alert record. The record holds text, so that older readers can take new kinds. */
public enum AlertKind {
  LEAK_STARTED,
  LEAK_STOPPED,
  STALLED,
  RESUMED,
  NOT_FINITE,
  CONFLICT,
  STALE_HALO,
  OVERLAP,
  HOLE;

  /** The logger that alerts are written to. */
  public static final String LOGGER = "msebudget.alerts";

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
