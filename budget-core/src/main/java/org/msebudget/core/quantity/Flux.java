package org.msebudget.core.quantity;

/** A two-dimensional flux that the model reports, as the mean over one step. */
public enum Flux {
  /** Surface latent heat flux, W m-2, positive upward. */
  HFLS("hfls"),
  /** Surface sensible heat flux, W m-2, positive upward. */
  HFSS("hfss"),
  /** Net radiative heating of the column, W m-2. */
  RAD("rad"),
  /** Precipitation of all phases, kg m-2 s-1. */
  PR("pr"),
  /** Snowfall, kg m-2 s-1. */
  PRSN("prsn"),
  /** Frictional heating that the dynamics adds to the column, W m-2. */
  DISSIPATION("dissipation"),
  /** Convergence of h as the model's own tracer advection moves it, W m-2. */
  TRACER_CONVERGENCE("tracer_convergence"),
  /** The pressure work that the model applied, W m-2. It takes the place of the computed one. */
  PRESSURE_WORK("pressure_work");

  private final String label;

  Flux(String label) {
    this.label = label;
  }

  /** The name in files, records and messages. */
  public String label() {
    return label;
  }
}
