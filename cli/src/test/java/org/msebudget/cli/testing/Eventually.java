package org.msebudget.cli.testing;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;

/**
 * Waits for other processes, and asks less and less often, to leave them the processor. The limit
 * only ends a test that has failed; nothing is timed.
 */
public final class Eventually {
  private Eventually() {}

  public static void until(String what, Callable<Boolean> condition) {
    Awaitility.await(what)
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval((count, last) -> Duration.ofMillis(Math.min(500, 25L * count)))
        .dontCatchUncaughtExceptions()
        .atMost(Duration.ofMinutes(3))
        .until(condition);
  }
}
