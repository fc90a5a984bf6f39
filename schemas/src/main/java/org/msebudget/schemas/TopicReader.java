package org.msebudget.schemas;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Lookup;

/** Reads one topic's committed records, partition by partition. One thread uses it at a time. */
public final class TopicReader implements AutoCloseable {
  /** Takes one record. */
  public interface Handler {
    void accept(ConsumerRecord<String, byte[]> record);
  }

  private static final Duration POLL = Duration.ofMillis(20);

  /** Long enough for the transaction of an instance that died to be aborted. */
  private static final Duration STUCK = Duration.ofMinutes(2);

  /** Nearer records are cheaper to read through than to seek between. */
  private static final int WORTH_SEEKING = 32;

  private final Cluster cluster;
  private final String topic;
  private final Consumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions = new ArrayList<>();
  private @Nullable Admin admin;

  /** Starts at the oldest records. A topic that does not exist yet reads as empty. */
  public TopicReader(Cluster cluster, Topic topic) {
    this(cluster, cluster.name(topic));
  }

  /** The same, for a topic by its name in Kafka. */
  public TopicReader(Cluster cluster, String topic) {
    this.cluster = cluster;
    this.topic = topic;
    consumer = cluster.consumer();
  }

  private boolean assigned() {
    if (partitions.isEmpty()) {
      consumer
          .partitionsFor(topic)
          .forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
      partitions.sort(Comparator.comparingInt(TopicPartition::partition));
      if (!partitions.isEmpty()) {
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
      }
    }
    return !partitions.isEmpty();
  }

  /** Does the work if the topic exists. */
  private void ifThere(Runnable work) {
    try {
      if (assigned()) {
        work.run();
      }
    } catch (KafkaException e) {
      throw cluster.failure(e);
    }
  }

  /** Passes on the records that come within {@code wait}. */
  public void poll(Duration wait, Handler each) {
    try {
      if (assigned()) {
        consumer.resume(partitions);
        consumer.poll(wait).forEach(each::accept);
      } else {
        LockSupport.parkNanos(wait.toNanos());
      }
    } catch (KafkaException e) {
      throw cluster.failure(e);
    }
  }

  /**
   * Passes on every record written before this call. It waits for transactions that are still open,
   * since what one commit wrote shows on its partitions at slightly different times.
   */
  public void catchUp(Handler each) {
    ifThere(
        () ->
            read(
                offsets(OffsetSpec.latest()),
                record -> {
                  each.accept(record);
                  return false;
                }));
  }

  /** For each partition, the offset of the next record that is wanted, or else of its end. */
  public Map<TopicPartition, Long> find(Predicate<ConsumerRecord<String, byte[]>> wanted) {
    Map<TopicPartition, Long> found = new HashMap<>();
    ifThere(
        () -> {
          found.putAll(offsets(OffsetSpec.latest()));
          read(
              found,
              record -> {
                if (wanted.test(record)) {
                  found.merge(partitions.get(record.partition()), record.offset(), Math::min);
                }
                return false;
              });
        });
    return found;
  }

  /** Passes on the records between two timestamps, until {@code done}; seek before reading on. */
  public void readBetween(long from, long until, Predicate<ConsumerRecord<String, byte[]>> done) {
    seekTime(from);
    ifThere(() -> read(offsetsAt(until + 1), done));
  }

  /** Passes on, in order, those of a partition's records at these offsets that it still has. */
  public void read(int partition, SortedSet<Long> offsets, Handler each) {
    try {
      if (!offsets.isEmpty() && assigned()) {
        TopicPartition source = partitions.get(partition);
        long start = Lookup.get(consumer.beginningOffsets(List.of(source)), source);
        List<Long> left = offsets.stream().filter(offset -> offset >= start).toList();
        for (int from = 0, to; from < left.size(); from = to + 1) {
          to = from;
          while (to + 1 < left.size() && left.get(to + 1) - left.get(to) <= WORTH_SEEKING) {
            to++;
          }
          long last = left.get(to);
          consumer.seek(source, left.get(from));
          read(
              Map.of(source, last + 1),
              record -> {
                if (record.offset() <= last && offsets.contains(record.offset())) {
                  each.accept(record);
                }
                return false;
              });
        }
      }
    } catch (KafkaException e) {
      throw cluster.failure(e);
    }
  }

  private void read(
      Map<TopicPartition, Long> ends, Predicate<ConsumerRecord<String, byte[]>> done) {
    long movedAt = System.nanoTime();
    long before = -1;
    while (true) {
      long behind = 0;
      for (TopicPartition partition : partitions) {
        long left =
            ends.containsKey(partition)
                ? Lookup.get(ends, partition) - consumer.position(partition)
                : 0;
        if (left > 0) {
          behind += left;
          consumer.resume(Set.of(partition));
        } else {
          consumer.pause(Set.of(partition));
        }
      }
      if (behind == 0) {
        return;
      }
      if (behind != before) {
        before = behind;
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > cluster.patienceOf(STUCK).toNanos()) {
        throw new TimeoutException("reading " + topic);
      }
      for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
        if (done.test(record)) {
          return;
        }
      }
    }
  }

  /** Moves to the first records with this wall-clock timestamp or a later one. */
  public void seekTime(long millis) {
    ifThere(() -> offsetsAt(millis).forEach(consumer::seek));
  }

  private Map<TopicPartition, Long> offsetsAt(long millis) {
    Map<TopicPartition, Long> ends = offsets(OffsetSpec.latest());
    Map<TopicPartition, Long> offsets = offsets(OffsetSpec.forTimestamp(millis));
    offsets.replaceAll((p, offset) -> offset < 0 ? Lookup.get(ends, p) : offset);
    return offsets;
  }

  private Map<TopicPartition, Long> offsets(OffsetSpec which) {
    if (admin == null) {
      admin = cluster.admin();
    }
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    cluster.await(admin.listOffsets(request).all()).forEach((p, at) -> offsets.put(p, at.offset()));
    return offsets;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
  }
}
