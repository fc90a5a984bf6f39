package org.msebudget.app.topology.deletion;

import java.util.Objects;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.msebudget.avro.RunDeleted;
import org.msebudget.core.BadInputException;
import org.msebudget.schemas.Deletions;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Wire;

/**
 * Stands before a stage. It lets each deletion through once, for the stage to forget the run, and
 * drops what still comes of that run.
 */
public final class DeletionFilter extends ContextualProcessor<String, byte[], String, byte[]> {
  /** How a stage's input shows that it is of a deleted run. */
  public enum Sign {
    /** A publisher knows only its own opening. */
    ATTEMPT,
    /** Some tasks of the stage before reach a deletion later than others. */
    GENERATION
  }

  private final String store;
  private final Sign sign;

  public DeletionFilter(String store, Sign sign) {
    this.store = store;
    this.sign = sign;
  }

  @Override
  public void process(Record<String, byte[]> record) {
    if (passes(record)) {
      context().forward(record);
    }
  }

  private boolean passes(Record<String, byte[]> record) {
    DeletedRuns deleted = new DeletedRuns(context(), store);
    String id = Keys.run(Objects.requireNonNullElse(record.key(), ""));
    try {
      if (Wire.holds(record.value(), RunDeleted.class)) {
        RunDeleted deletion = Wire.decode(record.value(), RunDeleted.class);
        return !deletion.getRun().equals(record.key()) || deleted.add(deletion);
      }
      long generation = deleted.generation(id);
      if (generation == 0 || record.value() == null) {
        return true;
      }
      return switch (sign) {
        case GENERATION -> Generation.of(record.headers()) >= generation;
        case ATTEMPT ->
            Deletions.attempt(Wire.decode(record.value()))
                .filter(attempt -> deleted.has(id, attempt))
                .isEmpty();
      };
    } catch (BadInputException e) {
      // The stage rejects it, with the reason.
      return true;
    }
  }
}
