package org.msebudget.core.loops;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Whichever loops run, and whenever they change, a result has the same bits. */
class VectorLoopsTest {
  private static final int SIZE = 400;
  private static final double[] ODD = {
    Double.NaN, Double.POSITIVE_INFINITY, -0.0, Double.MIN_VALUE
  };

  private final FusedLoops vectors = LoopChoice.vectorLoops().orElseThrow();

  private interface Call {
    void run(FusedLoops loops, SplittableRandom random, double[][] x, int from, int to);
  }

  private void assertSameBits(Call call) {
    int changed = 0;
    for (int seed = 0; seed < 200; seed++) {
      double[][] plain = results(new FusedLoops(), call, seed);
      assertThat(Arrays.deepEquals(results(vectors, call, seed), plain))
          .as("seed %d", seed)
          .isTrue();
      changed +=
          Arrays.deepEquals(results(vectors, (l, r, x, from, to) -> {}, seed), plain) ? 0 : 1;
    }
    assertThat(changed).isGreaterThan(150);
  }

  private static double[][] results(FusedLoops loops, Call call, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] x = new double[5][];
    Arrays.setAll(x, n -> random.doubles(SIZE, -1e3, 1e3).toArray());
    if (seed % 4 == 0) {
      x[random.nextInt(3)][random.nextInt(100)] = ODD[random.nextInt(ODD.length)];
    }
    int from = random.nextInt(20);
    call.run(loops, random, x, from, from + random.nextInt(80));
    return x;
  }

  private static FourLayers layers(SplittableRandom random, double[] ps) {
    FourLayers layers = new FourLayers(ps);
    Arrays.setAll(layers.a, n -> random.nextDouble());
    Arrays.setAll(layers.b, n -> random.nextDouble());
    Arrays.setAll(layers.starts, n -> random.nextInt(300));
    return layers;
  }

  private static Sides sides(SplittableRandom random) {
    int width = random.nextInt(1, 150);
    return new Sides(0, SIZE, width + 1, width - 1, 2 * width, 0);
  }

  @Test
  void massIntegrals() {
    assertSameBits((loops, r, x, from, to) -> loops.addMass(layers(r, x[0]), x[1], x[3], from, to));
    assertSameBits(
        (loops, r, x, from, to) ->
            loops.addMass(layers(r, x[0]), x[1], x[2], x[3], x[4], from, to));
  }

  @Test
  void advection() {
    assertSameBits(
        (loops, r, x, from, to) -> loops.addAlongWind(x[0], x[1], x[2], sides(r), x[4], from, to));
    assertSameBits(
        (loops, r, x, from, to) ->
            loops.addAlongWind(x[0], x[1], x[2], sides(r), x[3], r.nextInt(150), x[4], from, to));
    assertSameBits(
        (loops, r, x, from, to) ->
            loops.addAcross(x[0], x[1], x[2], r.nextInt(150), x[4], from, to));
  }

  @Test
  void exactSumsEvenWhereTheyAreTooLargeToBeExact() {
    assertSameBits(
        (loops, r, x, from, to) -> {
          double[] pair = new double[2];
          loops.addExactly(x[0], x[1], Math.scalb(1.0, r.nextInt(-40, 40)), pair, from, to);
          System.arraycopy(pair, 0, x[4], 0, 2);
        });
  }

  @Test
  void advectionOnAMesh() {
    assertSameBits(
        (loops, r, x, from, to) -> {
          int cells = SIZE / MeshFlow.STRIDE;
          int[] starts = new int[cells + 1];
          for (int i = 0; i < cells; i++) {
            starts[i + 1] = starts[i] + r.nextInt(5);
          }
          MeshFlow wind =
              new MeshFlow(x[0], x[1], starts, r.ints(starts[cells], 0, cells).toArray(), x[3]);
          double[] along = new double[SIZE];
          if (loops.usesVectorApi()) {
            // Its advect would take the plain loop on a processor without vectors of 512 bits.
            VectorLoops.advectInVectors(wind, x[2], along, from / 2, to / 2);
          } else {
            loops.advect(wind, x[2], along, from / 2, to / 2);
          }
          Arrays.setAll(x[4], n -> n % MeshFlow.STRIDE < MeshFlow.QUANTITIES ? along[n] : 0);
        });
  }
}
