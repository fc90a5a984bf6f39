package org.msebudget.cli.disk;

/**
 * How a limit is shared out. Unprocessed input counts three times, since processing it writes up to
 * twice as much again before anything can be deleted.
 *
 * @param used the bytes in the folder
 * @param unprocessed the part of them that is input waiting for the topology
 */
record DiskBudget(long limit, long used, long unprocessed) {
  private static final int WEIGHT = 3;

  /** Shares of the limit: where processed data gives way, input is refused, and results wait. */
  private static final double TRIM = 0.62;

  private static final double REFUSE = 0.75;
  private static final double PAUSE = 0.85;

  private long committed() {
    return used + (WEIGHT - 1) * unprocessed;
  }

  /** The processed bytes that should go. */
  long excess() {
    return committed() - (long) (TRIM * (double) limit);
  }

  /** The input that may come in. */
  long room() {
    return ((long) (REFUSE * (double) limit) - committed()) / WEIGHT;
  }

  /**
   * Whether the topology must wait, as it has written more than was set aside. More input than
   * {@link #room} ever admits dates from a higher limit, and only processing it brings the folder
   * down.
   */
  boolean pausesTopology() {
    return (double) used > PAUSE * (double) limit && unprocessed < limit / WEIGHT;
  }

  /** A size at which the segments being written, which cannot go, are a small part of the limit. */
  static long segmentBytes(long limit) {
    return Math.max(2 << 20, Long.highestOneBit(limit / 128));
  }
}
