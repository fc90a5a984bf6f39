package org.msebudget.app.upkeep;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Deletions;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;

/** Has compaction drop the statistics of deleted runs, which would otherwise be kept for ever. */
public record Tombstones(Cluster cluster) implements Erasure.Eraser {
  @Override
  public void erase(Set<String> ids, Deletions deletions) {
    Map<String, Integer> partitions = new HashMap<>();
    try (TopicReader statistics = new TopicReader(cluster, Topic.STATISTICS)) {
      statistics.catchUp(
          record -> {
            String id = record.key() == null ? "" : Keys.run(record.key());
            if (ids.contains(id) && Generation.of(record.headers()) < deletions.generation(id)) {
              partitions.compute(
                  record.key(), (key, p) -> record.value() == null ? null : record.partition());
            }
          });
    }
    String topic = cluster.name(Topic.STATISTICS);
    Producer<String, byte[]> producer =
        cluster.producer(Map.of(ProducerConfig.CLIENT_ID_CONFIG, InputProducer.UPKEEP_CLIENT));
    try {
      partitions.entrySet().stream()
          .map(e -> producer.send(new ProducerRecord<>(topic, e.getValue(), e.getKey(), null)))
          .toList()
          .forEach(cluster::await);
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}
