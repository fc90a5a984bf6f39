package org.msebudget.core.grid;

import java.util.Locale;

/** A kind of vertical coordinate. Each has its own potential energy of a column. */
public enum Vertical {
  /** Hydrostatic layers. A column's energy is {@code <h - phi> + zs ps}. */
  PRESSURE,
  /**
   * Fixed heights and a fixed density. A column's energy is {@code <h>}, and pressure does no work.
   */
  ANELASTIC,
  /** Fixed heights in a compressible model. A column's energy is {@code <h - Rm T>}. */
  HEIGHT;

  /** The word in options and results. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
