package org.msebudget.app.topology.tile;

import java.util.SortedSet;
import org.msebudget.schemas.TopicReader;

/** How far the tile stage may rely on the snapshots topic to keep what it has processed. */
public interface ProcessedInput {
  /** Whether a step's record stays as long as its terms would in the budgets topic. */
  boolean outlastsBudgets();

  /** How far back in one partition it may need to read again after a crash; 0 for not at all. */
  long mostHeldBytes();

  /** The heap that the open days of one partition's tiles may take. */
  long mostHeapBytes();

  /** Passes on, in order, those of the records at these offsets that are still there. */
  void read(int partition, SortedSet<Long> offsets, TopicReader.Handler each);
}
