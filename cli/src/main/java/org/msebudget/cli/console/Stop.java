package org.msebudget.cli.console;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C, SIGTERM and SIGHUP into a request, so that a command stops in order and cleans up.
 * A second one ends the process at once.
 */
public final class Stop {
  public static final List<String> SIGNALS = List.of("HUP", "INT", "TERM");

  private static final CountDownLatch REQUESTED = new CountDownLatch(1);

  private Stop() {}

  /**
   * Handles the signals themselves, since in a shutdown hook it is too late: Kafka cannot finish
   * starting in a JVM that is shutting down.
   */
  public static void install() {
    SIGNALS.forEach(name -> Signals.handle(name, () -> request(name)));
  }

  private static void request(String signal) {
    // A terminal that closes may send HUP twice, and nobody is there to be impatient.
    if (REQUESTED.getCount() == 0 && !signal.equals("HUP")) {
      System.exit(Failures.FAILED);
    }
    REQUESTED.countDown();
  }

  /** Waits, and returns whether the user has asked to stop. */
  public static boolean requested(Duration wait) {
    try {
      return REQUESTED.await(wait.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      return true;
    }
  }

  /** Throws if the user has asked to stop work that is not done. */
  public static void check() {
    if (requested(Duration.ZERO)) {
      throw new CancellationException("stopped before the work was done");
    }
  }
}
