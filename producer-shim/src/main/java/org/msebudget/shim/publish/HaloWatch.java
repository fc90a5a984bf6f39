package org.msebudget.shim.publish;

import java.util.Set;

/** Lets a caller that reads halos of its own, as for staggered winds, have them checked too. */
public interface HaloWatch {
  /** A side of a patch. Before means toward lower indices. */
  enum Side {
    ROW_BEFORE,
    ROW_AFTER,
    COLUMN_BEFORE,
    COLUMN_AFTER
  }

  /**
   * Adds an array, laid out like the state with its one-cell halo, to the check of this boundary.
   * Every patch of the run must make the same call, before it hands over that snapshot.
   *
   * @param name tells the arrays of one boundary apart
   * @param read the sides whose halo is read
   */
  void watchHalo(long step, int boundary, String name, double[] values, Set<Side> read);
}
