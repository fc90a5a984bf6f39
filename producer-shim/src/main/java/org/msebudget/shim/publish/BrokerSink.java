package org.msebudget.shim.publish;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/** Sends straight to the broker. After one record has failed, every call fails. */
public final class BrokerSink implements Sink {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Cluster cluster;
  private final Producer<String, byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  private BrokerSink(Cluster cluster) {
    this.cluster = cluster;
    producer = cluster.producer(settings(PATIENCE, PATIENCE));
  }

  public static BrokerSink connect(Cluster cluster) {
    cluster.createTopics();
    return new BrokerSink(cluster);
  }

  /** A producer's settings for records of tiles, which are large and do not compress. */
  public static Map<String, Object> settings(Duration block, Duration delivery) {
    return Map.of(
        ProducerConfig.BATCH_SIZE_CONFIG,
        1_000_000,
        ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
        8 << 20,
        ProducerConfig.LINGER_MS_CONFIG,
        20,
        ProducerConfig.MAX_BLOCK_MS_CONFIG,
        block.toMillis(),
        ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
        (int) delivery.toMillis());
  }

  @Override
  public void send(Topic topic, String key, byte[] value) {
    throwFailure();
    try {
      var unused =
          producer.send(
              new ProducerRecord<>(topic.id(), key, value),
              (sent, e) -> failure.compareAndSet(null, e));
    } catch (KafkaException e) {
      failure.compareAndSet(null, e);
    }
    throwFailure();
  }

  @Override
  public void flush() {
    throwFailure();
    producer.flush();
    throwFailure();
  }

  private void throwFailure() {
    Exception e = failure.get();
    if (e != null) {
      throw cluster.failure(e);
    }
  }

  @Override
  public void close() {
    try {
      flush();
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}
