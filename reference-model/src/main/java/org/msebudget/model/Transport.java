package org.msebudget.model;

import java.util.Arrays;

/** The mass fluxes of a state, and the flux-form advection that every tracer shares. */
final class Transport {
  private final CGrid mesh;
  private final PolarFilter polar;

  /** Pa. */
  final double[] thickness;

  /** Through each cell's east and north face, Pa m2 s-1. */
  final double[] eastward;

  final double[] northward;

  /** Through each cell's lower face, Pa s-1. */
  final double[] downward;

  /** Of each cell's horizontal mass flux, Pa s-1. */
  final double[] divergence;

  final double[] psTendency;
  private final double[] zonal;
  private final double[] meridional;

  Transport(CGrid mesh, PolarFilter polar) {
    this.mesh = mesh;
    this.polar = polar;
    thickness = new double[mesh.cells];
    eastward = new double[mesh.cells];
    northward = new double[mesh.cells];
    downward = new double[mesh.cells];
    divergence = new double[mesh.cells];
    psTendency = new double[mesh.columns];
    zonal = new double[mesh.cells];
    meridional = new double[mesh.cells];
  }

  /** Solves the continuity equation. */
  void update(Air air) {
    int n = mesh.columns;
    for (int k = 0, o = 0; k < mesh.layers; k++, o += n) {
      for (int c = 0; c < n; c++) {
        thickness[o + c] = mesh.thickness(k, air.ps[c]);
      }
      for (int j = 0, c = 0; j < mesh.rows; j++) {
        for (int end = c + mesh.cols; c < end; c++) {
          eastward[o + c] =
              air.u[o + c] * mesh.dy * (thickness[o + c] + thickness[o + mesh.east[c]]) / 2;
          northward[o + c] =
              air.v[o + c] * mesh.dxFace[j] * (thickness[o + c] + thickness[o + mesh.north[c]]) / 2;
        }
      }
    }
    polar.apply(eastward);
    diverge(eastward, northward, divergence);
    Arrays.fill(psTendency, 0);
    for (int o = 0; o < mesh.cells; o += n) {
      for (int c = 0; c < n; c++) {
        psTendency[c] -= divergence[o + c];
        downward[o + c] = psTendency[c];
      }
    }
    for (int k = 0, o = 0; k < mesh.layers; k++, o += n) {
      for (int c = 0; c < n; c++) {
        downward[o + c] -= mesh.bk[k + 1] * psTendency[c];
      }
    }
  }

  private void diverge(double[] east, double[] north, double[] out) {
    for (int o = 0; o < mesh.cells; o += mesh.columns) {
      for (int j = 0, c = 0; j < mesh.rows; j++) {
        double perArea = 1 / (mesh.dx[j] * mesh.dy);
        for (int end = c + mesh.cols; c < end; c++) {
          double fromSouth = j == 0 ? 0 : north[o + c - mesh.cols];
          out[o + c] = (east[o + c] - east[o + mesh.west[c]] + north[o + c] - fromSouth) * perArea;
        }
      }
    }
  }

  /**
   * The tendency of a tracer times thickness: third-order upwind in the horizontal.
   *
   * @param water whether to lean upwind in the vertical too, since water falls off steeply there
   */
  void advect(double[] x, boolean water, double[] tendency) {
    int n = mesh.columns;
    for (int o = 0; o < mesh.cells; o += n) {
      for (int c = 0; c < n; c++) {
        int e = mesh.east[c];
        int up = mesh.north[c];
        zonal[o + c] =
            flux(eastward[o + c], x[o + mesh.west[c]], x[o + c], x[o + e], x[o + mesh.east[e]]);
        meridional[o + c] =
            flux(
                northward[o + c], x[o + mesh.south[c]], x[o + c], x[o + up], x[o + mesh.north[up]]);
      }
    }
    diverge(zonal, meridional, tendency);
    // Only the advective part is filtered, so that a uniform tracer stays uniform.
    for (int at = 0; at < mesh.cells; at++) {
      tendency[at] = x[at] * divergence[at] - tendency[at];
    }
    polar.apply(tendency);
    for (int at = 0; at < mesh.cells; at++) {
      tendency[at] -= x[at] * divergence[at];
    }
    for (int at = 0; at < mesh.cells - n; at++) {
      double face = (x[at] + x[at + n]) / 2;
      if (water) {
        double source = downward[at] > 0 ? x[at] : x[at + n];
        face = face > 1.5 * source ? 1.5 * source : face;
      }
      tendency[at] -= downward[at] * face;
      tendency[at + n] += downward[at] * face;
    }
  }

  private static double flux(double mass, double behind, double left, double right, double ahead) {
    double centred = 7 * (left + right) - behind - ahead;
    return (mass * centred + Math.abs(mass) * (ahead - behind - 3 * (right - left))) * (1.0 / 12);
  }

  /** Fills {@code omega}, Pa s-1, for the state last given to {@link #update}. */
  void omega(Air air, double[] omega) {
    for (int c = 0; c < mesh.columns; c++) {
      double slopeX = (air.ps[mesh.east[c]] - air.ps[mesh.west[c]]) / (2 * mesh.dx[c / mesh.cols]);
      double slopeY = (air.ps[mesh.north[c]] - air.ps[mesh.south[c]]) / (2 * mesh.dy);
      double above = 0;
      for (int k = 0; k < mesh.layers; k++) {
        double tilt =
            (mesh.bk[k] + mesh.bk[k + 1])
                / 2
                * (air.centreU(k, c) * slopeX + air.centreV(k, c) * slopeY);
        omega[air.at(k, c)] = tilt - above - divergence[air.at(k, c)] / 2;
        above += divergence[air.at(k, c)];
      }
    }
  }
}
