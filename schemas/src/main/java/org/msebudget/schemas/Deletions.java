package org.msebudget.schemas;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.avro.RunDeleted;
import org.msebudget.core.BadInputException;

/** The deletions that a reader of the runs topic has come by. */
public final class Deletions {
  private final Map<String, Long> generations = new HashMap<>();
  private final Map<String, Set<Long>> attempts = new HashMap<>();

  /** Takes note of a record of the runs topic, and returns the run if it newly deletes one. */
  public Optional<String> take(ConsumerRecord<String, byte[]> record) {
    try {
      return Wire.holds(record.value(), RunDeleted.class)
          ? Optional.of(Wire.decode(record.value(), RunDeleted.class))
              .filter(this::add)
              .map(RunDeleted::getRun)
          : Optional.empty();
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  /** Returns false for a repeat, as when two ranks have replaced the same run. */
  public boolean add(RunDeleted deleted) {
    if (deleted.getGeneration() <= generation(deleted.getRun())) {
      return false;
    }
    generations.put(deleted.getRun(), deleted.getGeneration());
    attempts.computeIfAbsent(deleted.getRun(), id -> new HashSet<>()).addAll(deleted.getAttempts());
    return true;
  }

  /** The {@link Generation} of the run that has this id now, or will have it next. */
  public long generation(String id) {
    return generations.getOrDefault(id, 0L);
  }

  /** Whether a publisher's record comes from an opening that has been deleted. */
  public boolean covers(String id, SpecificRecord input) {
    return attempts.containsKey(id)
        && attempt(input).filter(attempts.get(id)::contains).isPresent();
  }

  /** The opening that sent a record, of whatever kind. */
  public static Optional<Long> attempt(SpecificRecord input) {
    return Optional.ofNullable(input.getSchema().getField("attempt"))
        .map(field -> (Long) input.get(field.pos()));
  }
}
