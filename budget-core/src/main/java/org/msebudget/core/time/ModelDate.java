package org.msebudget.core.time;

import java.util.Locale;

/** A date in some model calendar, where 30 February may exist. */
public record ModelDate(int year, int month, int day) {
  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%04d-%02d-%02d", year, month, day);
  }
}
