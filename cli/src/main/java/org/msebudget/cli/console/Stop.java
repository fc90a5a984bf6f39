package org.msebudget.cli.console;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a request, so that a command stops in order and cleans up. */
public final class Stop {
  private static final Duration GRACE = Duration.ofSeconds(45);
  private static final CountDownLatch REQUESTED = new CountDownLatch(1);
  private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

  private Stop() {}

  public static void install() {
    Runtime.getRuntime().addShutdownHook(new Thread(Stop::awaitCommand, "msebudget-stop"));
  }

  private static void awaitCommand() {
    if (!STATUS.isDone()) {
      REQUESTED.countDown();
      Runtime.getRuntime()
          .halt(STATUS.completeOnTimeout(1, GRACE.toSeconds(), TimeUnit.SECONDS).join());
    }
  }

  /** Ends the process with the command's status, also if a signal has begun to end it. */
  public static void exit(int status) {
    STATUS.complete(status);
    System.exit(status);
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
