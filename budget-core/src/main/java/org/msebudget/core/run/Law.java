package org.msebudget.core.run;

import java.util.List;
import java.util.Locale;

/** What a run gets a verdict on. */
public enum Law {
  ENERGY,
  WATER,
  MASS,
  /** That the dynamics and the fixers together keep the globe's energy, water and mass. */
  CORE;

  /** Those that hold in every column. */
  public static final List<Law> OF_COLUMNS = List.of(ENERGY, WATER, MASS);

  /** The name in options, records and results. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
