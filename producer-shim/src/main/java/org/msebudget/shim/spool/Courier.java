package org.msebudget.shim.spool;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.DoubleSupplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries a journal's records to the broker in order, and deletes each file once the broker has all
 * of it. After a crash a file is sent again from its start, and the topology drops the repeats.
 */
final class Courier {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final Duration IDLE = Duration.ofSeconds(1);

  /** A record that expired in the producer would be overtaken by later ones, so none does. */
  private static final Duration FOR_EVER = Duration.ofMillis(Integer.MAX_VALUE);

  private final Cluster cluster;
  private final Journal journal;
  private volatile DoubleSupplier retries = () -> 0;

  Courier(Cluster cluster, Journal journal) {
    this.cluster = cluster;
    this.journal = journal;
  }

  /** Works until it is interrupted, or meets a failure that waiting will not mend. */
  void work() throws IOException, InterruptedException {
    untilBrokerAnswers(cluster::createTopics);
    InputProducer producer = new InputProducer(cluster, RETRY, FOR_EVER);
    retries = producer::retries;
    try {
      while (true) {
        Optional<Journal.View> oldest = journal.awaitOldest(0, IDLE);
        if (oldest.isPresent()) {
          deliver(producer, oldest.get());
        }
      }
    } finally {
      Thread.interrupted();
      producer.close();
    }
  }

  private void deliver(InputProducer producer, Journal.View view)
      throws IOException, InterruptedException {
    Path path = view.file();
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    String damage = null;
    try (FileChannel file = FileChannel.open(path)) {
      long position = Segment.MAGIC.length;
      while (true) {
        Optional<Segment.Entry> entry = Segment.read(file, position, view.length());
        if (entry.isPresent()) {
          untilBrokerAnswers(() -> sent.add(send(producer, entry.get().record())));
          position = entry.get().end();
        } else if (view.sealed()) {
          if (position < view.length()) {
            damage = "cut short at byte " + position + ", as by a crash in mid-write";
          }
          break;
        } else {
          Optional<Journal.View> longer = journal.awaitOldest(position, IDLE);
          if (longer.isEmpty()) {
            journal.seal();
          }
          view = longer.orElse(view);
        }
      }
    } catch (Segment.DamagedException e) {
      damage = e.getMessage();
    }
    sent.forEach(cluster::await);
    if (damage == null) {
      Files.delete(path);
    } else {
      Path aside = Files.move(path, path.resolveSibling(path.getFileName() + ".damaged"));
      LOG.warn("{} is {}; the steps in the rest of it will be listed as missing", aside, damage);
    }
    journal.dropOldest();
  }

  /** Throws if the producer has not taken the record, as when its buffer is full. */
  private Future<RecordMetadata> send(
      InputProducer producer, ProducerRecord<String, byte[]> record) {
    Future<RecordMetadata> result =
        producer.send(topic(record.topic()), record.key(), record.value(), (sent, e) -> {});
    if (result.isDone()) {
      cluster.await(result);
    }
    return result;
  }

  private Topic topic(String name) {
    Topic topic = Topic.RUNS.prefixOf(name).isPresent() ? Topic.RUNS : Topic.SNAPSHOTS;
    if (!cluster.name(topic).equals(name)) {
      throw new UncheckedIOException(
          "it has records for the topic prefix "
              + topic.prefixOf(name).orElse(name)
              + ", not "
              + cluster.prefix(),
          new IOException(name));
    }
    return topic;
  }

  /** A count that rises while the broker is there, but has no room. Any thread may ask. */
  double refusals() {
    return retries.getAsDouble();
  }

  private void untilBrokerAnswers(Runnable request) throws InterruptedException {
    for (boolean first = true; ; first = false) {
      try {
        request.run();
        if (!first) {
          LOG.info("the broker at {} answers again; delivering the spool", cluster.bootstrap());
        }
        return;
      } catch (UncheckedIOException e) {
        if (!Cluster.isPassing(e)) {
          throw e;
        }
        if (first) {
          LOG.warn(
              "the broker at {} is away, slow or full; records wait in the spool",
              cluster.bootstrap());
        }
        Thread.sleep(RETRY.toMillis());
      }
    }
  }
}
