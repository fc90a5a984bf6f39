package org.msebudget.core.time;

import java.util.Locale;

/** The lengths of window that statistics are kept for. */
public enum Period {
  DAY,
  MONTH,
  YEAR;

  /** The name in keys, records and routes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
