package org.msebudget.cli.serve;

import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user what {@code serve} is waiting for, and finds a start that has stuck. */
final class WaitLog {
  /** A wait shorter than this is not worth a line, and lines come no faster. */
  private static final Duration BRIEF = Duration.ofSeconds(3);

  private static final Duration REPEAT = Duration.ofSeconds(30);

  private final Consumer<String> say;
  private final Duration limit;
  private final Set<String> seen = new HashSet<>();
  private Duration waitingSince = Duration.ZERO;
  private Duration advancedAt = Duration.ZERO;
  private Duration saidAt = Duration.ZERO;
  private String said = "";
  private boolean started;

  WaitLog(Consumer<String> say, Duration limit) {
    this.say = say;
    this.limit = limit;
  }

  /**
   * Takes what is waited for at a time since the start, and returns whether to give up. That is
   * when the first start has shown nothing new for the limit; going back and forth is nothing new.
   */
  boolean note(Duration now, Optional<String> waitingFor) {
    if (waitingFor.isEmpty()) {
      if (!said.isEmpty()) {
        say.accept("ready after " + now.minus(waitingSince).toSeconds() + " s");
      }
      said = "";
      started = true;
      waitingSince = now;
      saidAt = now;
      return false;
    }
    String what = waitingFor.get();
    if (now.minus(saidAt).compareTo(what.equals(said) ? REPEAT : BRIEF) >= 0) {
      say.accept("after " + now.minus(waitingSince).toSeconds() + " s, waiting for " + what);
      said = what;
      saidAt = now;
    }
    if (!started && seen.add(what)) {
      advancedAt = now;
    }
    return !started && now.minus(advancedAt).compareTo(limit) >= 0;
  }
}
