package org.msebudget.schemas;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.RunDeleted;

/** The deletions in the runs topic, as far as it has been read. */
public final class Deletions {
  private final Map<String, Long> generations = new HashMap<>();
  private final Map<String, Set<Long>> attempts = new HashMap<>();

  /** Returns false for a repeat, as when two ranks have replaced the same run. */
  synchronized boolean add(RunDeleted deleted) {
    if (deleted.getGeneration() <= generation(deleted.getRun())) {
      return false;
    }
    generations.put(deleted.getRun(), deleted.getGeneration());
    attempts.computeIfAbsent(deleted.getRun(), id -> new HashSet<>()).addAll(deleted.getAttempts());
    return true;
  }

  /** The {@link Generation} of the run that has this id now, or will have it next. */
  public synchronized long generation(String id) {
    return generations.getOrDefault(id, 0L);
  }

  /** Whether a publisher's record comes from an opening that has been deleted. */
  public synchronized boolean covers(String id, SpecificRecord input) {
    return attempts.containsKey(id)
        && Inputs.has(input, "attempt")
        && attempts.get(id).contains(Inputs.attempt(input));
  }
}
