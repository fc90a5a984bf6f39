package org.msebudget.cli.disk;

/**
 * How a limit is shared out. Unprocessed input counts three times, since processing it usually
 * writes up to twice as much again before anything can be deleted.
 *
 * @param used the bytes in the folder
 * @param unprocessed the part of them that is input waiting for the topology
 */
record DiskBudget(long limit, long used, long unprocessed) {
  private static final int WEIGHT = 3;

  /** Shares of the limit: where processed data gives way, input is refused, and results wait. */
  private static final double TRIM = 0.62;

  private static final double REFUSE = 0.75;
  private static final double PAUSE = 0.80;

  /** The rest is for files that grow unasked: state that is flushed, and copies in compaction. */
  private static final double STOP = 0.86;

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

  /** Whether the topology must wait, as it has written more than was set aside. */
  boolean pausesTopology() {
    return headroom() < 0 && isWithinReach();
  }

  /**
   * Whether the broker must refuse the topology too. A pause takes effect only between records, and
   * what a step writes depends on the grid and on how many windows it closes.
   *
   * @param spooled what a sidecar's spool holds in the folder, besides {@link #used}
   */
  boolean refusesTopology(long spooled) {
    return (double) (used + spooled) > STOP * (double) limit && isWithinReach();
  }

  /** More input than is ever admitted dates from a higher limit, and only processing shrinks it. */
  private boolean isWithinReach() {
    return unprocessed < limit / WEIGHT;
  }

  /** What may be written before the topology has to wait. */
  long headroom() {
    return (long) (PAUSE * (double) limit) - used;
  }
}
