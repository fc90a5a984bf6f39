package org.msebudget.shim.publish;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Topic;

/** Sends straight to the broker. After one record has failed, every call fails. */
public final class BrokerSink implements Sink {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** More than a broker causes by going away. */
  private static final int MANY_RETRIES = 200;

  private final Cluster cluster;
  private final InputProducer producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  private BrokerSink(Cluster cluster) {
    this.cluster = cluster;
    Duration patience = cluster.patienceOf(PATIENCE);
    producer = new InputProducer(cluster, patience, patience);
  }

  public static BrokerSink connect(Cluster cluster) {
    cluster.createTopics();
    return new BrokerSink(cluster);
  }

  @Override
  public void send(Topic topic, String key, byte[] value) {
    throwFailure();
    var unused = producer.send(topic, key, value, (sent, e) -> failure.compareAndSet(null, e));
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
    if (e != null && Cluster.isPassing(e) && producer.retries() > MANY_RETRIES) {
      throw new UncheckedIOException(
          "the broker at "
              + cluster.bootstrap()
              + " has taken nothing for "
              + cluster.patienceOf(PATIENCE).toMinutes()
              + " minutes; if it is running, its disk or --max-disk is full, and its page says so",
          new IOException(e));
    }
    if (e != null) {
      throw cluster.failure(e);
    }
  }

  @Override
  public void close() {
    try {
      flush();
    } finally {
      producer.close();
    }
  }
}
