package org.msebudget.cli.console;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into a request, so that a command stops in order and cleans up. A second
 * one ends the process at once.
 */
public final class Stop {
  private static final CountDownLatch REQUESTED = new CountDownLatch(1);

  private Stop() {}

  /**
   * Handles the signals themselves, since in a shutdown hook it is too late: Kafka cannot finish
   * starting in a JVM that is shutting down. The JDK exports Signal for this, but javac warns of
   * it.
   */
  public static void install() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              Stop.class.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, args) -> {
                if (!method.getName().equals("handle")) {
                  return method.invoke(handler, args);
                }
                request();
                return null;
              });
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException e) {
      // Then a signal ends the process as a kill does, which what is stored survives.
    }
  }

  private static void request() {
    if (REQUESTED.getCount() == 0) {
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
