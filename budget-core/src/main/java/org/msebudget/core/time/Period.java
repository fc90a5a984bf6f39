package org.msebudget.core.time;

/** The lengths of window that statistics are kept for. */
public enum Period {
  DAY,
  MONTH,
  YEAR
}
