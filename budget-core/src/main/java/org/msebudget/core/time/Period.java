package org.msebudget.core.time;

import java.util.Locale;

/** The kinds of window that statistics are given for. */
public enum Period {
  DAY,
  MONTH,
  SEASON,
  /** One season, over all of a run's years. */
  SEASON_MEAN,
  YEAR;

  /** Whether readers make its windows from months. The others are kept by the topology. */
  public boolean isSeasonal() {
    return this == SEASON || this == SEASON_MEAN;
  }

  /** Whether its windows have the standard deviation of their days. */
  public boolean hasDailySpread() {
    return this == MONTH || this == YEAR;
  }

  /** The name in keys, records and routes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
