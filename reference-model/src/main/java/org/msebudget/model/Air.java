package org.msebudget.model;

import java.util.Arrays;

/** The model's state: surface pressure, winds, and potential temperature, vapour and ice. */
final class Air {
  final CGrid mesh;
  final double[] ps;
  final double[] u;
  final double[] v;
  final double[] theta;
  final double[] qv;
  final double[] qi;

  /** A passive tracer, for a diagnostic. */
  final double[] passive;

  /** Each cell's {@code (p / P0)^kappa}; {@link #updateExner} must follow any change of ps. */
  final double[] exner;

  Air(CGrid mesh) {
    this.mesh = mesh;
    ps = new double[mesh.columns];
    u = new double[mesh.cells];
    v = new double[mesh.cells];
    theta = new double[mesh.cells];
    qv = new double[mesh.cells];
    qi = new double[mesh.cells];
    passive = new double[mesh.cells];
    exner = new double[mesh.cells];
  }

  double[][] tracers() {
    return new double[][] {theta, qv, qi, passive};
  }

  void copyFrom(Air other) {
    double[][] from = {other.ps, other.u, other.v, other.theta, other.qv, other.qi, other.passive};
    double[][] to = {ps, u, v, theta, qv, qi, passive};
    for (int n = 0; n < from.length; n++) {
      System.arraycopy(from[n], 0, to[n], 0, to[n].length);
    }
  }

  void updateExner() {
    for (int k = 0, at = 0; k < mesh.layers; k++, at += mesh.columns) {
      if (mesh.bk[k + 1] == 0) {
        Arrays.fill(exner, at, at + mesh.columns, exner(mesh.pressure(k, 0)));
      } else {
        for (int c = 0; c < mesh.columns; c++) {
          exner[at + c] = exner(mesh.pressure(k, ps[c]));
        }
      }
    }
  }

  static double exner(double pascals) {
    return Math.exp(Earth.KAPPA * Math.log(pascals / Earth.P0));
  }

  int at(int k, int column) {
    return k * mesh.columns + column;
  }

  double temperature(int k, int column) {
    return theta[at(k, column)] * exner[at(k, column)];
  }

  /** kg m-2. */
  double mass(int k, int column) {
    return mesh.thickness(k, ps[column]) / Earth.GRAVITY;
  }

  /** Adds heat to a cell at constant pressure, J m-2. */
  void heat(int k, int column, double joules) {
    theta[at(k, column)] += joules / (Earth.CP * mass(k, column) * exner[at(k, column)]);
  }

  /** The eastward wind at a cell's centre. */
  double centreU(int k, int column) {
    return (u[at(k, column)] + u[at(k, mesh.west[column])]) / 2;
  }

  double centreV(int k, int column) {
    return (v[at(k, column)] + (column < mesh.cols ? 0 : v[at(k, mesh.south[column])])) / 2;
  }

  /** Fills {@code phi} with each cell's geopotential. */
  void geopotential(double[] phi) {
    int n = mesh.columns;
    for (int c = 0, at = mesh.cells - n; c < n; c++, at++) {
      phi[at] = Earth.GRAVITY * mesh.zs[c] + Earth.CP * theta[at] * (exner(ps[c]) - exner[at]);
    }
    for (int at = mesh.cells - n - 1; at >= 0; at--) {
      phi[at] =
          phi[at + n] + Earth.CP * (theta[at] + theta[at + n]) / 2 * (exner[at + n] - exner[at]);
    }
  }
}
