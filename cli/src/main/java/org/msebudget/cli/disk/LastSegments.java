package org.msebudget.cli.disk;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.msebudget.avro.RunDeleted;
import org.msebudget.core.Lookup;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Wire;

/**
 * Kafka neither deletes nor compacts a partition's last segment, and begins a new one only when a
 * record comes. This sends records that mean nothing, so that quiet partitions can shrink too.
 */
final class LastSegments {
  private static final String NO_RUN = "!";

  private final Cluster cluster;

  /** For each partition, the offset of the last such record. */
  private final Map<TopicPartition, Long> sent = new HashMap<>();

  LastSegments(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Whether the last segment holds nothing, or only such a record and the mark of its abort. */
  boolean isEmpty(PartitionLog log, long endOffset) {
    long first = log.segments().lastKey();
    return endOffset <= first
        || (first >= sent.getOrDefault(log.partition(), Long.MAX_VALUE)
            && endOffset <= Lookup.get(sent, log.partition()) + 2);
  }

  /** Ends the last segment of each partition, if that is older than its topic's segment.ms. */
  void end(Collection<TopicPartition> partitions) {
    for (boolean processed : List.of(true, false)) {
      List<TopicPartition> some =
          partitions.stream()
              .filter(p -> PartitionLog.isProcessed(p.topic()) == processed)
              .toList();
      if (!some.isEmpty()) {
        send(some, !processed);
      }
    }
  }

  /**
   * The topology ignores a deletion of generation 0, and commits its offset. Other topics have
   * other readers, so there the record is aborted, and none of them sees it.
   */
  private void send(List<TopicPartition> partitions, boolean abort) {
    byte[] nothing = Wire.encode(new RunDeleted(NO_RUN, 0L, List.of()));
    String name = InputProducer.UPKEEP_CLIENT;
    Producer<String, byte[]> producer =
        cluster.producer(
            abort
                ? Map.of(
                    ProducerConfig.CLIENT_ID_CONFIG, name,
                    ProducerConfig.TRANSACTIONAL_ID_CONFIG, name,
                    ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 10_000)
                : Map.of(ProducerConfig.CLIENT_ID_CONFIG, name));
    try {
      if (abort) {
        producer.initTransactions();
        producer.beginTransaction();
      }
      partitions.stream()
          .map(p -> producer.send(new ProducerRecord<>(p.topic(), p.partition(), NO_RUN, nothing)))
          .toList()
          .stream()
          .map(cluster::await)
          .forEach(at -> sent.put(new TopicPartition(at.topic(), at.partition()), at.offset()));
      if (abort) {
        producer.abortTransaction();
      }
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}
