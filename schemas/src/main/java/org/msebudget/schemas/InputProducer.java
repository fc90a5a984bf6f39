package org.msebudget.schemas;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.RunDeleted;

/** Writes to the two topics that publishers write to, each record to its partition. */
public final class InputProducer implements AutoCloseable {
  /** The client whose few small records a full broker still takes, since they may make room. */
  public static final String UPKEEP_CLIENT = "msebudget-upkeep";

  /** The largest batch that is sent, to a topic that takes it. */
  public static final int MOST_BATCH_BYTES = 4_000_000;

  /** Within a broker's default limit. */
  private static final int USUAL_BATCH_BYTES = 1_000_000;

  private final Cluster cluster;
  private final Producer<String, byte[]> producer;
  private @Nullable Placement placement;

  /** One for a model's records, which waits so long to take a record, and to deliver it. */
  public InputProducer(Cluster cluster, Duration block, Duration delivery) {
    this(cluster, settings(batchBytes(cluster), block, delivery));
  }

  /** One for deletions and repairs. */
  public static InputProducer forUpkeep(Cluster cluster) {
    Map<String, Object> settings =
        settings(
            USUAL_BATCH_BYTES,
            cluster.patience(),
            cluster.patienceOf(Cluster.PATIENCE).multipliedBy(2));
    settings.put(ProducerConfig.CLIENT_ID_CONFIG, UPKEEP_CLIENT);
    return new InputProducer(cluster, settings);
  }

  private InputProducer(Cluster cluster, Map<String, Object> settings) {
    this.cluster = cluster;
    producer = cluster.producer(settings);
  }

  /** Records of tiles are large, and do not compress. A request costs more than its bytes do. */
  private static Map<String, Object> settings(int batchBytes, Duration block, Duration delivery) {
    Map<String, Object> settings = new HashMap<>();
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, batchBytes);
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 4 * MOST_BATCH_BYTES);
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 100);
    settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, block.toMillis());
    settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, (int) delivery.toMillis());
    // A broker cannot tell that a producer's very first batch, which it refused, was overtaken.
    settings.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    settings.put(ProducerConfig.RETRY_BACKOFF_MAX_MS_CONFIG, 250);
    return settings;
  }

  private static int batchBytes(Cluster cluster) {
    try (TopicSetup setup = new TopicSetup(cluster)) {
      return setup.largestBatch(Topic.SNAPSHOTS) > MOST_BATCH_BYTES
              && setup.largestBatch(Topic.RUNS) > MOST_BATCH_BYTES
          ? MOST_BATCH_BYTES
          : USUAL_BATCH_BYTES;
    } catch (UncheckedIOException e) {
      // Publishing must not depend on the right to read a topic's settings.
      return USUAL_BATCH_BYTES;
    }
  }

  /** Starts to send a record; {@code done} hears how that went. */
  public Future<RecordMetadata> send(Topic topic, String key, byte[] value, Callback done) {
    try {
      if (topic == Topic.RUNS && Wire.holds(value, EndOfRun.class)) {
        // Whoever reads that a patch has ended may rely on all its records having arrived.
        producer.flush();
      }
      return producer.send(placed(topic, key, value), done);
    } catch (KafkaException e) {
      throw cluster.failure(e);
    }
  }

  private synchronized ProducerRecord<String, byte[]> placed(
      Topic topic, String key, byte[] value) {
    if (placement == null) {
      placement = new Placement(cluster, partitions());
    }
    return topic == Topic.SNAPSHOTS
        ? new ProducerRecord<>(cluster.name(topic), placement.of(key, value), key, value)
        : new ProducerRecord<>(cluster.name(topic), 0, key, value, placement.headers(value));
  }

  private int partitions() {
    return producer.partitionsFor(cluster.name(Topic.SNAPSHOTS)).size();
  }

  /**
   * Deletes a run. The runs topic is told last, so that whatever is published by someone who has
   * read it there comes after the deletion on every partition.
   */
  public void delete(RunDeleted deleted) {
    byte[] value = Wire.encode(deleted);
    String id = deleted.getRun();
    try {
      List<Future<RecordMetadata>> sent =
          IntStream.range(0, partitions())
              .mapToObj(p -> new ProducerRecord<>(cluster.name(Topic.SNAPSHOTS), p, id, value))
              .map(producer::send)
              .toList();
      sent.forEach(cluster::await);
      cluster.await(producer.send(new ProducerRecord<>(cluster.name(Topic.RUNS), 0, id, value)));
    } catch (KafkaException e) {
      throw cluster.failure(e);
    }
  }

  /** Waits until every record so far has been delivered or has failed. */
  public void flush() {
    producer.flush();
  }

  /** Counts the records that were sent again. It rises while a broker is there, but full. */
  public double retries() {
    return producer.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().name().equals("record-retry-total"))
        .mapToDouble(metric -> (Double) metric.getValue().metricValue())
        .sum();
  }

  @Override
  public synchronized void close() {
    producer.close(Duration.ZERO);
    if (placement != null) {
      placement.close();
    }
  }
}
