package org.msebudget.app.topology.deletion;

import java.util.List;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.RunDeleted;

/** The little that one task keeps of deleted runs, under keys that no run id can start. */
final class DeletedRuns {
  private final PrefixedStore generations;
  private final PrefixedStore attempts;

  DeletedRuns(ProcessorContext<?, ?> context, String store) {
    generations = new PrefixedStore(context.getStateStore(store), "!generation/");
    attempts = new PrefixedStore(context.getStateStore(store), "!attempt/");
  }

  long generation(String id) {
    return generations.find(id, RunDeleted.class).map(RunDeleted::getGeneration).orElse(0L);
  }

  /** Returns false for a deletion that is known. */
  boolean add(RunDeleted deleted) {
    String id = deleted.getRun();
    if (deleted.getGeneration() <= generation(id)) {
      return false;
    }
    generations.put(id, new RunDeleted(id, deleted.getGeneration(), List.of()));
    deleted.getAttempts().forEach(attempt -> attempts.put(id + "/" + attempt, new byte[1]));
    return true;
  }

  boolean has(String id, long attempt) {
    return attempts.store().get(attempts.prefix() + id + "/" + attempt) != null;
  }
}
