package org.msebudget.core.run;

import java.util.Locale;

/** What a scheme's flux carries into or out of a column. */
public enum FluxKind {
  HFLS("surface latent heat flux"),
  HFSS("surface sensible heat flux"),
  RAD("radiative heating of the column"),
  PR("precipitation"),
  PRSN("frozen precipitation"),
  HEAT("heating of the column");

  private final String longName;

  FluxKind(String longName) {
    this.longName = longName;
  }

  /** The name in a list of schemes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String longName() {
    return longName;
  }

  /** Whether it is in kg m-2 s-1 out of the column. The others are in W m-2 into it. */
  public boolean isPrecipitation() {
    return this == PR || this == PRSN;
  }
}
