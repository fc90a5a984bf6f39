package org.msebudget.shim.sidecar;

import java.io.IOException;
import java.io.UncheckedIOException;

/** The heap that patches may take together, so that one too many is refused and harms no other. */
final class HeapBudget {
  private final long total;
  private long taken;

  HeapBudget(long bytes) {
    total = bytes;
  }

  /** The largest opening frame, whose fields are widened and copied a few times. */
  int longestOpening() {
    return (int) Math.min(total / 8, 1 << 30);
  }

  synchronized void take(long bytes) {
    if (bytes > total - taken) {
      throw new UncheckedIOException(
          "this patch needs "
              + (bytes >> 20)
              + " MB of the sidecar's heap, and "
              + ((total - taken) >> 20)
              + " MB are free; give it more, as with MSEBUDGET_JAVA_OPTS=-Xmx8g",
          new IOException("out of heap"));
    }
    taken += bytes;
  }

  synchronized void giveBack(long bytes) {
    taken -= bytes;
  }
}
