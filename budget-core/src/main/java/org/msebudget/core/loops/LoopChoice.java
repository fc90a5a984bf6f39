package org.msebudget.core.loops;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Changes from the plain loops to the Vector API's, once there has been enough work to pay for
 * that, and those have been seen to be quicker. Until Java has optimised them they are many times
 * slower, and with some options it never does.
 */
final class LoopChoice {
  private static final String MODULE = "jdk.incubator.vector";
  private static final int CALLS_BEFORE_TRIAL = 30_000;
  private static final int MOST_TRIES = 300;
  private static final Duration COMPILER_TURN = Duration.ofMillis(100);
  private static final int COLUMNS = 512;
  private static final int ROUNDS = 200;

  private static final AtomicInteger CALLS = new AtomicInteger();
  private static volatile FusedLoops current = new FusedLoops();

  private LoopChoice() {}

  static FusedLoops current() {
    if (CALLS.get() <= CALLS_BEFORE_TRIAL && CALLS.getAndIncrement() == CALLS_BEFORE_TRIAL) {
      Thread trial =
          new Thread(() -> vectorLoops().ifPresent(LoopChoice::tryOut), "msebudget-loops");
      trial.setDaemon(true);
      trial.start();
    }
    return current;
  }

  /**
   * Java warns at every start of a program that has the module on its command line. So the launcher
   * has {@code --add-exports java.base/jdk.internal.module=ALL-UNNAMED}, and it is loaded here.
   */
  static Optional<FusedLoops> vectorLoops() {
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      return Optional.of(
          Class.forName(LoopChoice.class.getPackageName() + ".VectorLoops")
              .asSubclass(FusedLoops.class)
              .getDeclaredConstructor()
              .newInstance());
    } catch (ReflectiveOperationException | LinkageError e) {
      return Optional.empty();
    }
  }

  private static void tryOut(FusedLoops vectors) {
    long plain = Long.MAX_VALUE;
    for (int n = 0; n < MOST_TRIES; n++) {
      plain = Math.min(plain, nanos(current));
      if (nanos(vectors) < plain) {
        current = vectors;
        return;
      }
      LockSupport.parkNanos(COMPILER_TURN.toNanos());
    }
  }

  private static long nanos(FusedLoops loops) {
    double[] x = new double[COLUMNS + 2];
    double[] sum = new double[COLUMNS];
    double[] other = new double[COLUMNS];
    FourLayers layers = new FourLayers(x);
    Sides sides = new Sides(0, COLUMNS, 2, 0, 2, 0);
    int cells = COLUMNS / MeshFlow.STRIDE;
    MeshFlow wind =
        new MeshFlow(
            x,
            x,
            IntStream.rangeClosed(0, cells).map(i -> 4 * i - i % 3).toArray(),
            new int[4 * cells],
            x);
    long start = System.nanoTime();
    for (int round = 0; round < ROUNDS; round++) {
      // Every length is met, so that the compiler leaves no case out.
      int to = round % 2 == 0 ? COLUMNS - round : round;
      loops.addMass(layers, x, sum, 0, to);
      loops.addMass(layers, x, x, sum, other, 0, to);
      loops.addAlongWind(x, x, x, sides, sum, 0, to);
      loops.addAlongWind(x, x, x, sides, x, 1, sum, 0, to);
      loops.advect(wind, x, sum, 0, to / MeshFlow.STRIDE);
      loops.addAcross(x, x, x, 1, sum, 0, to);
      loops.addExactly(
          x, x, round == 1 ? Double.NaN : 1, new double[2], 0, round == 1 ? COLUMNS : to);
    }
    return System.nanoTime() - start;
  }
}
