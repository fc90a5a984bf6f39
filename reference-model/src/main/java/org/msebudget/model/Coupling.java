package org.msebudget.model;

import java.util.Map;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.Run;

/** Hands the model's state to a run as the API wants it: temperature, and winds at cell centres. */
final class Coupling {
  private final Air air;
  private final Core core;
  private final double[] temperature;
  private final double[] u;
  private final double[] v;
  private final double[] omega;

  Coupling(Air air, Core core) {
    this.air = air;
    this.core = core;
    temperature = new double[air.mesh.cells];
    u = new double[air.mesh.cells];
    v = new double[air.mesh.cells];
    omega = new double[air.mesh.cells];
  }

  /** Hands over a boundary; {@code moved} says that wind or mass may differ from the last one. */
  void snapshot(Run run, long step, int boundary, boolean moved) {
    for (int at = 0; at < temperature.length; at++) {
      temperature[at] = air.theta[at] * air.exner[at];
    }
    if (moved) {
      core.omega(air, omega);
      for (int k = 0; k < air.mesh.layers; k++) {
        for (int c = 0; c < air.mesh.columns; c++) {
          u[air.at(k, c)] = air.centreU(k, c);
          v[air.at(k, c)] = air.centreV(k, c);
        }
      }
    }
    run.snapshot(
        step,
        boundary,
        Map.of(
            Field.T,
            temperature,
            Field.QV,
            air.qv,
            Field.QI,
            air.qi,
            Field.U,
            u,
            Field.V,
            v,
            Field.OMEGA,
            omega,
            Field.PS,
            air.ps));
  }
}
