package org.msebudget.shim.publish;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells when a run's steps have left it. A rank's step waits for the other ranks of its node, so a
 * sidecar must not let its host forget the step before then.
 */
public interface Delivery {
  /**
   * Calls back once every whole step so far has gone to the spool or the broker's client: with
   * null, or with the reason why it could not. That may be at once, or later on another thread.
   * Calls back in the order of asking, and also after the run is closed.
   */
  void whenSent(Consumer<@Nullable RuntimeException> sent);
}
