package org.msebudget.core.loops;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link FusedLoops} in whole vectors, with the rest left to the plain loops. Only {@link
 * LoopChoice} may name it. No vector is passed to a method of ours: unless that were inlined, the
 * vector would be put on the heap.
 */
final class VectorLoops extends FusedLoops {
  private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = S.length();

  /** Holds the {@link MeshFlow#STRIDE} values of one column of a mesh. */
  private static final VectorSpecies<Double> COLUMN = DoubleVector.SPECIES_512;

  /** While the magnitudes of its terms add up to less, an exact sum is exact in any order. */
  private static final double EXACT_BELOW = 0x1p31;

  /** The launcher has objects start on a cache line, and an array's header takes two values. */
  private static int aligned(int from, int to) {
    return Math.min(to, from + (-(from + 2) & (LANES - 1)));
  }

  @Override
  public boolean usesVectorApi() {
    return true;
  }

  @Override
  public void addMass(FourLayers layers, double[] x, double[] sum, int from, int to) {
    int i = from;
    for (; i <= to - LANES; i += LANES) {
      DoubleVector ps = fromArray(S, layers.ps, i);
      fromArray(S, sum, i)
          .add(fromArray(S, x, layers.starts[0] + i).mul(ps.mul(layers.b[0]).add(layers.a[0])))
          .add(fromArray(S, x, layers.starts[1] + i).mul(ps.mul(layers.b[1]).add(layers.a[1])))
          .add(fromArray(S, x, layers.starts[2] + i).mul(ps.mul(layers.b[2]).add(layers.a[2])))
          .add(fromArray(S, x, layers.starts[3] + i).mul(ps.mul(layers.b[3]).add(layers.a[3])))
          .intoArray(sum, i);
    }
    super.addMass(layers, x, sum, i, to);
  }

  @Override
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
    double[] surface = layers.ps;
    int i = from;
    for (; i <= to - LANES; i += LANES) {
      DoubleVector ps = fromArray(S, surface, i);
      DoubleVector dp0 = ps.mul(b0).add(a0);
      DoubleVector dp1 = ps.mul(b1).add(a1);
      DoubleVector dp2 = ps.mul(b2).add(a2);
      DoubleVector dp3 = ps.mul(b3).add(a3);
      DoubleVector x0 = fromArray(S, x, at0 + i);
      DoubleVector x1 = fromArray(S, x, at1 + i);
      DoubleVector x2 = fromArray(S, x, at2 + i);
      DoubleVector x3 = fromArray(S, x, at3 + i);

      fromArray(S, sum, i)
          .add(x0.mul(dp0))
          .add(x1.mul(dp1))
          .add(x2.mul(dp2))
          .add(x3.mul(dp3))
          .intoArray(sum, i);
      fromArray(S, productSum, i)
          .add(x0.mul(fromArray(S, y, at0 + i)).mul(dp0))
          .add(x1.mul(fromArray(S, y, at1 + i)).mul(dp1))
          .add(x2.mul(fromArray(S, y, at2 + i)).mul(dp2))
          .add(x3.mul(fromArray(S, y, at3 + i)).mul(dp3))
          .intoArray(productSum, i);
    }
    super.addMass(layers, x, y, sum, productSum, i, to);
  }

  @Override
  public void addAlongWind(
      double[] u, double[] v, double[] x, Sides sides, double[] sum, int from, int to) {
    int east = sides.east(), west = sides.west(), north = sides.north(), south = sides.south();
    int i = aligned(from, to);
    super.addAlongWind(u, v, x, sides, sum, from, i);
    for (; i <= to - LANES; i += LANES) {
      DoubleVector zonal = fromArray(S, x, east + i).sub(fromArray(S, x, west + i));
      DoubleVector meridional = fromArray(S, x, north + i).sub(fromArray(S, x, south + i));
      DoubleVector along = fromArray(S, u, i).mul(zonal).add(fromArray(S, v, i).mul(meridional));
      fromArray(S, sum, i).add(along).intoArray(sum, i);
    }
    super.addAlongWind(u, v, x, sides, sum, i, to);
  }

  @Override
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
    int i = aligned(from, to);
    super.addAlongWind(u, v, x, sides, weight, at, sum, from, i);
    for (; i <= to - LANES; i += LANES) {
      DoubleVector zonal = fromArray(S, x, east + i).sub(fromArray(S, x, west + i));
      DoubleVector meridional = fromArray(S, x, north + i).sub(fromArray(S, x, south + i));
      DoubleVector along = fromArray(S, u, i).mul(zonal).add(fromArray(S, v, i).mul(meridional));
      fromArray(S, sum, i).add(fromArray(S, weight, at + i).mul(along)).intoArray(sum, i);
    }
    super.addAlongWind(u, v, x, sides, weight, at, sum, i, to);
  }

  /** Here a vector holds a column's quantities, if it is wide enough. */
  @Override
  public void advect(MeshFlow wind, double[] x, double[] along, int from, int to) {
    if (LANES == MeshFlow.STRIDE) {
      advectInVectors(wind, x, along, from, to);
    } else {
      super.advect(wind, x, along, from, to);
    }
  }

  /** Gives the same result on a processor with narrower vectors, but is very slow there. */
  static void advectInVectors(MeshFlow wind, double[] x, double[] along, int from, int to) {
    int[] starts = wind.starts(), neighbours = wind.neighbours();
    double[] u = wind.u(), v = wind.v(), w = wind.weights();
    for (int i = from, at = starts[from]; i < to; i++) {
      double east = u[i], north = v[i];
      DoubleVector centre = fromArray(COLUMN, x, MeshFlow.STRIDE * i);
      DoubleVector sum = DoubleVector.zero(COLUMN);
      for (int end = starts[i + 1]; at < end; at++) {
        double flow = east * w[2 * at] + north * w[2 * at + 1];
        sum = sum.add(fromArray(COLUMN, x, MeshFlow.STRIDE * neighbours[at]).sub(centre).mul(flow));
      }
      sum.intoArray(along, MeshFlow.STRIDE * i);
    }
  }

  @Override
  public void addAcross(
      double[] flow, double[] below, double[] here, int at, double[] sum, int from, int to) {
    int i = aligned(from, to);
    super.addAcross(flow, below, here, at, sum, from, i);
    for (; i <= to - LANES; i += LANES) {
      DoubleVector change = fromArray(S, below, at + i).sub(fromArray(S, here, at + i));
      fromArray(S, sum, i).add(fromArray(S, flow, i).mul(change)).intoArray(sum, i);
    }
    super.addAcross(flow, below, here, at, sum, i, to);
  }

  @Override
  public void addExactly(
      double[] weights, double[] values, double scale, double[] pair, int from, int to) {
    DoubleVector coarse = DoubleVector.zero(S);
    DoubleVector fine = DoubleVector.zero(S);
    DoubleVector size = DoubleVector.zero(S);
    int i = from;
    for (; i <= to - LANES; i += LANES) {
      DoubleVector product = fromArray(S, weights, i).mul(scale).mul(fromArray(S, values, i));
      DoubleVector head = product.add(COARSE).sub(COARSE);
      size = size.add(product.abs());
      coarse = coarse.add(head);
      fine = fine.add(product.sub(head).add(FINE).sub(FINE));
    }
    double coarseSum = coarse.reduceLanes(ADD);
    double fineSum = fine.reduceLanes(ADD);
    if (size.reduceLanes(ADD) < EXACT_BELOW) {
      pair[0] += coarseSum;
      pair[1] += fineSum;
    } else {
      i = from;
    }
    super.addExactly(weights, values, scale, pair, i, to);
  }
}
