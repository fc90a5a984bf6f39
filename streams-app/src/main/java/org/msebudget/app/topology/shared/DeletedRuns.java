package org.msebudget.app.topology.shared;

import java.util.List;
import org.msebudget.avro.RunDeleted;

/** The little that one task keeps of deleted runs, under keys that no run id can start. */
public final class DeletedRuns {
  private final PrefixedStore generations;
  private final PrefixedStore attempts;

  DeletedRuns(PrefixedStore all) {
    generations = all.within("!generation");
    attempts = all.within("!attempt");
  }

  public long generation(String id) {
    return generations.find(id, RunDeleted.class).map(RunDeleted::getGeneration).orElse(0L);
  }

  /** Returns false for a deletion that is known. */
  public boolean add(RunDeleted deleted) {
    String id = deleted.getRun();
    if (deleted.getGeneration() <= generation(id)) {
      return false;
    }
    generations.put(id, new RunDeleted(id, deleted.getGeneration(), List.of()));
    deleted.getAttempts().forEach(attempt -> attempts.put(id + "/" + attempt, new byte[1]));
    return true;
  }

  /** Whether this opening is of a deleted run. */
  public boolean has(String id, long attempt) {
    return attempts.has(id + "/" + attempt);
  }
}
