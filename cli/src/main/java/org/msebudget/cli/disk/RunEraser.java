package org.msebudget.cli.disk;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.msebudget.app.upkeep.Erasure;
import org.msebudget.app.upkeep.Tombstones;
import org.msebudget.avro.RunDeleted;
import org.msebudget.core.BadInputException;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Deletions;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/**
 * Frees the embedded broker's disk of deleted runs. Kafka deletes only from the start of a
 * partition, so each is cut at its first record of a run that is kept.
 */
public record RunEraser(Cluster cluster, DiskKeeper keeper) implements Erasure.Eraser {
  private static final List<Topic> CUT =
      List.of(
          Topic.SNAPSHOTS,
          Topic.SHARES,
          Topic.BUDGETS,
          Topic.SUMMARIES,
          Topic.ALERTS,
          Topic.REJECTED);

  @Override
  public void erase(Set<String> ids, Deletions deletions) {
    new Tombstones(cluster).erase(ids, deletions);
    Map<TopicPartition, Long> offsets = new HashMap<>();
    for (Topic topic : CUT) {
      try (TopicReader reader = new TopicReader(cluster, topic)) {
        offsets.putAll(reader.find(record -> !isDeleted(topic, record, deletions)));
      }
    }
    keeper.delete(offsets);
  }

  private static boolean isDeleted(
      Topic topic, ConsumerRecord<String, byte[]> record, Deletions deletions) {
    String id = record.key() == null ? "" : Keys.run(record.key());
    try {
      return Wire.holds(record.value(), RunDeleted.class)
          || (topic == Topic.SNAPSHOTS
              ? record.value() != null && deletions.covers(id, Wire.decode(record.value()))
              : Generation.of(record.headers()) < deletions.generation(id));
    } catch (BadInputException e) {
      return false;
    }
  }
}
