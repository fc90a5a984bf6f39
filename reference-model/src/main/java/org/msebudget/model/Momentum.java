package org.msebudget.model;

/** The winds' tendencies, in vector-invariant form. */
final class Momentum {
  private final CGrid mesh;
  private final PolarFilter polar;
  private final double[] coriolis;
  private final double[] head;
  private final double[] vorticity;

  final double[] du;
  final double[] dv;

  Momentum(CGrid mesh, PolarFilter polar) {
    this.mesh = mesh;
    this.polar = polar;
    coriolis = new double[mesh.rows];
    for (int j = 0; j < mesh.rows; j++) {
      coriolis[j] = 2 * Earth.ROTATION * Math.sin(Math.toRadians(mesh.lat[j] + 90.0 / mesh.rows));
    }
    head = new double[mesh.cells];
    vorticity = new double[mesh.columns];
    du = new double[mesh.cells];
    dv = new double[mesh.cells];
  }

  void update(Air air, Transport mass) {
    air.geopotential(head);
    for (int o = 0; o < mesh.cells; o += mesh.columns) {
      addKineticEnergy(air, o);
      potentialVorticity(air, mass.thickness, o);
      accelerate(air, mass, o);
    }
    advectVertically(air.u, du, mass, mesh.east);
    advectVertically(air.v, dv, mass, mesh.north);
    polar.apply(du);
    polar.apply(dv);
  }

  private void addKineticEnergy(Air air, int o) {
    double[] u = air.u;
    double[] v = air.v;
    for (int j = 0, c = 0; j < mesh.rows; j++) {
      double northShare = mesh.dxFace[j] / mesh.dx[j];
      double southShare = j == 0 ? 0 : mesh.dxFace[j - 1] / mesh.dx[j];
      for (int end = c + mesh.cols; c < end; c++) {
        int w = o + mesh.west[c];
        int s = o + mesh.south[c];
        head[o + c] +=
            (u[o + c] * u[o + c]
                    + u[w] * u[w]
                    + northShare * v[o + c] * v[o + c]
                    + southShare * v[s] * v[s])
                / 4;
      }
    }
  }

  /** At each cell's north-east corner. */
  private void potentialVorticity(Air air, double[] dp, int o) {
    for (int j = 0, c = 0; j < mesh.rows - 1; j++) {
      double perArea = 2 / (mesh.dy * (mesh.dx[j] + mesh.dx[j + 1]));
      for (int end = c + mesh.cols; c < end; c++) {
        int at = o + c;
        int e = o + mesh.east[c];
        double circulation =
            (air.v[e] - air.v[at]) * mesh.dy
                + air.u[at] * mesh.dx[j]
                - air.u[at + mesh.cols] * mesh.dx[j + 1];
        vorticity[c] =
            4
                * (coriolis[j] + circulation * perArea)
                / (dp[at] + dp[e] + dp[at + mesh.cols] + dp[e + mesh.cols]);
      }
    }
  }

  /** Sadourny's energy-conserving vorticity flux, and the pressure gradient. */
  private void accelerate(Air air, Transport mass, int o) {
    double[] east = mass.eastward;
    double[] north = mass.northward;
    int cols = mesh.cols;
    for (int j = 0, c = 0; j < mesh.rows; j++) {
      double perDx = 1 / mesh.dx[j];
      double perDy = j == mesh.rows - 1 ? 0 : 1 / mesh.dy;
      for (int end = c + cols; c < end; c++) {
        int at = o + c;
        int e = o + mesh.east[c];
        int w = o + mesh.west[c];
        int n = o + mesh.north[c];
        double turning = vorticity[c] * (north[at] + north[e]);
        if (j > 0) {
          turning += vorticity[c - cols] * (north[at - cols] + north[e - cols]);
        }
        du[at] = (turning / 4 - push(air, at, e)) * perDx;
        turning =
            vorticity[c] * (east[at] + east[n]) + vorticity[w - o] * (east[w] + east[w + n - at]);
        dv[at] = (-turning / 4 - push(air, at, n)) * perDy;
      }
    }
  }

  private double push(Air air, int from, int to) {
    return head[to]
        - head[from]
        + Earth.CP * (air.theta[from] + air.theta[to]) / 2 * (air.exner[to] - air.exner[from]);
  }

  private void advectVertically(double[] wind, double[] tendency, Transport mass, int[] beyond) {
    int n = mesh.columns;
    double[] dp = mass.thickness;
    for (int o = 0; o < mesh.cells - n; o += n) {
      for (int c = 0; c < n; c++) {
        int at = o + c;
        int next = o + beyond[c];
        double exchange = (mass.downward[at] + mass.downward[next]) * (wind[at + n] - wind[at]) / 2;
        tendency[at] -= exchange / (dp[at] + dp[next]);
        tendency[at + n] -= exchange / (dp[at + n] + dp[next + n]);
      }
    }
  }
}
