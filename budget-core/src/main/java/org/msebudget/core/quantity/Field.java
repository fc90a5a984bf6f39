package org.msebudget.core.quantity;

/** A field of the model's state at a scheme boundary, in SI units at cell centres. */
public enum Field {
  /** Air temperature, K. */
  T("T"),
  /** Specific humidity, kg kg-1. Negative values are valid: spectral models have them. */
  QV("qv"),
  /** Cloud ice, kg kg-1. Optional. */
  QI("qi"),
  /** Cloud liquid, kg kg-1. Optional; it counts as water and carries no latent energy. */
  QL("ql"),
  /** Eastward wind, m s-1. */
  U("u"),
  /** Northward wind, m s-1. */
  V("v"),
  /** Vertical pressure velocity, Pa s-1. Optional. */
  OMEGA("omega"),
  /** Surface pressure, Pa. The one field with no levels. */
  PS("ps"),
  /**
   * Pressure thickness of each layer, Pa, in a run that has no hybrid levels. A layer with 0 is
   * under the ground, and its other values are not read.
   */
  DP("dp"),
  /** Density, kg m-3, on layers of fixed height. With mixing ratios it is that of the dry air. */
  RHO("rho"),
  /** Height of each of those layers above sea level, m. It is the same in every snapshot. */
  Z("z"),
  /** Depth of each of those layers, m. It is the same in every snapshot. */
  DZ("dz"),
  /** Upward wind at the layers, m s-1, if they are anelastic or of fixed height. */
  W("w"),
  /** The same at each layer's lower interface, for a model that has it there. */
  WI("wi");

  private final String label;

  Field(String label) {
    this.label = label;
  }

  /** The name in files, records and messages. */
  public String label() {
    return label;
  }
}
