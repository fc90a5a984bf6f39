package org.msebudget.model;

/** The adiabatic primitive equations, by three-stage Runge-Kutta steps (Wicker and Skamarock). */
final class Core {
  /** The Lamb wave on a jet, m s-1. */
  private static final double FASTEST = 380;

  private final CGrid mesh;
  private final Transport transport;
  private final Momentum momentum;
  private final Air start;
  private final double[] tendency;
  private final int tracers;

  Core(CGrid mesh, boolean withPassive) {
    this.mesh = mesh;
    PolarFilter polar = new PolarFilter(mesh);
    transport = new Transport(mesh, polar);
    momentum = new Momentum(mesh, polar);
    start = new Air(mesh);
    tendency = new double[mesh.cells];
    tracers = withPassive ? 4 : 3;
  }

  void advance(Air air, double seconds) {
    double frequency = 2 * FASTEST * Math.hypot(1, 1 / PolarFilter.NARROWEST) / mesh.dy;
    int substeps = (int) Math.ceil(seconds * frequency / 1.6);
    for (int n = 0; n < substeps; n++) {
      start.copyFrom(air);
      for (int stage = 3; stage >= 1; stage--) {
        stage(air, seconds / substeps / stage);
      }
    }
  }

  /** Steps from the start with the tendencies of the present state. */
  private void stage(Air air, double dt) {
    transport.update(air);
    momentum.update(air, transport);
    for (int at = 0; at < mesh.cells; at++) {
      air.u[at] = start.u[at] + dt * momentum.du[at];
      air.v[at] = start.v[at] + dt * momentum.dv[at];
    }
    for (int c = 0; c < mesh.columns; c++) {
      air.ps[c] = start.ps[c] + dt * transport.psTendency[c];
    }
    for (int t = 0; t < tracers; t++) {
      double[] now = air.tracers()[t];
      double[] before = start.tracers()[t];
      transport.advect(now, t == 1 || t == 2, tendency);
      for (int k = 0, o = 0; k < mesh.layers; k++, o += mesh.columns) {
        for (int c = 0; c < mesh.columns; c++) {
          now[o + c] =
              (before[o + c] * mesh.thickness(k, start.ps[c]) + dt * tendency[o + c])
                  / mesh.thickness(k, air.ps[c]);
        }
      }
    }
    air.updateExner();
  }

  /** Diagnoses omega. It changes nothing that a later step reads. */
  void omega(Air air, double[] omega) {
    transport.update(air);
    transport.omega(air, omega);
  }
}
