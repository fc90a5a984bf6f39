package org.msebudget.core.loops;

/**
 * The loops that Java 17 does not turn into vector instructions by itself, each over the positions
 * {@code from} up to {@code to}. {@code VectorLoops} does the same operations in the same order, so
 * no result shows which has run. A repeated step is known by its bits, so that order must stay.
 */
public class FusedLoops {
  /** What a term of an exact sum is rounded with, to a multiple of 2^-20 and of 2^-50. */
  public static final double COARSE = 0x1.8p32;

  public static final double FINE = 0x1.8p2;

  /** The quickest that this Java has been seen to run so far. */
  public static FusedLoops best() {
    return LoopChoice.current();
  }

  public boolean usesVectorApi() {
    return false;
  }

  /** {@code sum += x dp} */
  public void addMass(FourLayers layers, double[] x, double[] sum, int from, int to) {
    int at0 = layers.starts[0], at1 = layers.starts[1];
    int at2 = layers.starts[2], at3 = layers.starts[3];
    double a0 = layers.a[0], a1 = layers.a[1], a2 = layers.a[2], a3 = layers.a[3];
    double b0 = layers.b[0], b1 = layers.b[1], b2 = layers.b[2], b3 = layers.b[3];
    double[] ps = layers.ps;
    for (int i = from; i < to; i++) {
      double p = ps[i];
      sum[i] =
          sum[i]
              + x[at0 + i] * (a0 + b0 * p)
              + x[at1 + i] * (a1 + b1 * p)
              + x[at2 + i] * (a2 + b2 * p)
              + x[at3 + i] * (a3 + b3 * p);
    }
  }

  /** {@code sum += x dp} and {@code productSum += x y dp} */
  public void addMass(
      FourLayers layers,
      double[] x,
      double[] y,
      double[] sum,
      double[] productSum,
      int from,
      int to) {
    int at0 = layers.starts[0], at1 = layers.starts[1];
    int at2 = layers.starts[2], at3 = layers.starts[3];
    double a0 = layers.a[0], a1 = layers.a[1], a2 = layers.a[2], a3 = layers.a[3];
    double b0 = layers.b[0], b1 = layers.b[1], b2 = layers.b[2], b3 = layers.b[3];
    double[] ps = layers.ps;
    for (int i = from; i < to; i++) {
      double p = ps[i];
      double dp0 = a0 + b0 * p, dp1 = a1 + b1 * p, dp2 = a2 + b2 * p, dp3 = a3 + b3 * p;
      double x0 = x[at0 + i], x1 = x[at1 + i], x2 = x[at2 + i], x3 = x[at3 + i];
      double y0 = y[at0 + i], y1 = y[at1 + i], y2 = y[at2 + i], y3 = y[at3 + i];
      sum[i] = sum[i] + x0 * dp0 + x1 * dp1 + x2 * dp2 + x3 * dp3;
      productSum[i] = productSum[i] + x0 * y0 * dp0 + x1 * y1 * dp1 + x2 * y2 * dp2 + x3 * y3 * dp3;
    }
  }

  /** {@code sum += u (east - west) + v (north - south)}, of the neighbours in {@code x} */
  public void addAlongWind(
      double[] u, double[] v, double[] x, Sides sides, double[] sum, int from, int to) {
    int east = sides.east(), west = sides.west(), north = sides.north(), south = sides.south();
    for (int i = from; i < to; i++) {
      sum[i] += u[i] * (x[east + i] - x[west + i]) + v[i] * (x[north + i] - x[south + i]);
    }
  }

  /** The same times a weight, which is at {@code at + i}. */
  public void addAlongWind(
      double[] u,
      double[] v,
      double[] x,
      Sides sides,
      double[] weight,
      int at,
      double[] sum,
      int from,
      int to) {
    int east = sides.east(), west = sides.west(), north = sides.north(), south = sides.south();
    for (int i = from; i < to; i++) {
      sum[i] +=
          weight[at + i]
              * (u[i] * (x[east + i] - x[west + i]) + v[i] * (x[north + i] - x[south + i]));
    }
  }

  /** {@code along = v . grad x}, for each of the quantities that a {@link MeshFlow} takes. */
  public void advect(MeshFlow wind, double[] x, double[] along, int from, int to) {
    int[] starts = wind.starts(), neighbours = wind.neighbours();
    double[] u = wind.u(), v = wind.v(), w = wind.weights();
    for (int i = from, at = starts[from]; i < to; i++) {
      double east = u[i], north = v[i];
      int own = MeshFlow.STRIDE * i;
      double centre0 = x[own],
          centre1 = x[own + 1],
          centre2 = x[own + 2],
          centre3 = x[own + 3],
          centre4 = x[own + 4];
      double sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0, sum4 = 0;
      for (int end = starts[i + 1]; at < end; at++) {
        double flow = east * w[2 * at] + north * w[2 * at + 1];
        int other = MeshFlow.STRIDE * neighbours[at];
        sum0 += flow * (x[other] - centre0);
        sum1 += flow * (x[other + 1] - centre1);
        sum2 += flow * (x[other + 2] - centre2);
        sum3 += flow * (x[other + 3] - centre3);
        sum4 += flow * (x[other + 4] - centre4);
      }
      along[own] = sum0;
      along[own + 1] = sum1;
      along[own + 2] = sum2;
      along[own + 3] = sum3;
      along[own + 4] = sum4;
    }
  }

  /** {@code sum += flow (below - here)}, where those two are at {@code at + i} */
  public void addAcross(
      double[] flow, double[] below, double[] here, int at, double[] sum, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[i] += flow[i] * (below[at + i] - here[at + i]);
    }
  }

  /**
   * Adds the two parts of each {@code scale weights values} to {@code pair}. They add without
   * rounding unless they are very large, and so here alone the order is free.
   */
  public void addExactly(
      double[] weights, double[] values, double scale, double[] pair, int from, int to) {
    double coarse = pair[0];
    double fine = pair[1];
    for (int i = from; i < to; i++) {
      double product = scale * weights[i] * values[i];
      double head = (product + COARSE) - COARSE;
      coarse += head;
      fine += ((product - head) + FINE) - FINE;
    }
    pair[0] = coarse;
    pair[1] = fine;
  }
}
