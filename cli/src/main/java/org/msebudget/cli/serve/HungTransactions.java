package org.msebudget.cli.serve;

import static java.util.stream.Collectors.groupingBy;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.AbortTransactionSpec;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.msebudget.schemas.Cluster;

/**
 * Finds the transactions that are open on a partition although the broker takes them for ended.
 * Kafka 4.4 leaves one when it ends a transaction while a partition has no leader (KAFKA-20734).
 * Nothing after it can be read, and a client can only abort it.
 */
final class HungTransactions implements AutoCloseable {
  /** After a day the broker forgets on which other partitions a transaction has ended. */
  private static final Duration REMEMBERED = Duration.ofHours(23);

  private static final Set<TransactionState> ENDING =
      Set.of(
          TransactionState.PREPARE_COMMIT,
          TransactionState.PREPARE_ABORT,
          TransactionState.PREPARE_EPOCH_FENCE);

  /** What one partition knows of one producer. */
  record Writer(TopicPartition partition, ProducerState state) {
    boolean isOpen() {
      return state.currentTransactionStartOffset().isPresent();
    }
  }

  /**
   * A producer's transaction, where it hangs.
   *
   * @param abortsWhole whether it is certain that no part of it has been committed
   */
  record Hung(List<Writer> parts, Instant time, boolean abortsWhole) {}

  private final Cluster cluster;
  private final Admin admin;

  HungTransactions(Cluster cluster) {
    this.cluster = cluster;
    admin = cluster.admin();
  }

  /** Waits for the transactions that the broker is ending, since they may hang too. */
  List<Hung> find() {
    while (true) {
      List<Writer> before = writers();
      if (before.stream().noneMatch(Writer::isOpen)) {
        return List.of();
      }
      Map<Long, TransactionDescription> known = transactions();
      if (known.values().stream().noneMatch(t -> ENDING.contains(t.state()))) {
        // One that is open both before and after the broker was asked did not end meanwhile.
        List<Writer> after = writers();
        return after.stream()
            .filter(writer -> writer.isOpen() && before.contains(writer))
            .filter(writer -> !isUnderWay(writer, known.get(writer.state().producerId())))
            .collect(groupingBy(writer -> writer.state().producerId()))
            .entrySet()
            .stream()
            .map(open -> judge(open.getValue(), after, known.get(open.getKey())))
            .toList();
      }
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
  }

  private static boolean isUnderWay(Writer writer, @Nullable TransactionDescription known) {
    return known != null
        && known.state() == TransactionState.ONGOING
        && known.topicPartitions().contains(writer.partition());
  }

  /**
   * A producer's epoch rises at the end of each transaction, on the partitions that learn of it.
   */
  private static Hung judge(
      List<Writer> parts, List<Writer> all, @Nullable TransactionDescription known) {
    long producer = parts.get(0).state().producerId();
    int epoch = parts.stream().mapToInt(part -> part.state().producerEpoch()).min().orElseThrow();
    Instant time =
        Instant.ofEpochMilli(
            parts.stream().mapToLong(part -> part.state().lastTimestamp()).min().orElseThrow());
    boolean wasAborted =
        known != null
            && known.state() == TransactionState.COMPLETE_ABORT
            && known.producerEpoch() == epoch + 1;
    boolean endedNowhere =
        time.plus(REMEMBERED).isAfter(Instant.now())
            && all.stream()
                .map(Writer::state)
                .noneMatch(
                    state -> state.producerId() == producer && state.producerEpoch() > epoch);
    return new Hung(parts, time, wasAborted || endedNowhere);
  }

  private List<Writer> writers() {
    Set<String> topics =
        cluster.await(admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
    List<TopicPartition> partitions = new ArrayList<>();
    cluster
        .await(admin.describeTopics(topics).allTopicNames())
        .forEach(
            (name, topic) ->
                topic
                    .partitions()
                    .forEach(p -> partitions.add(new TopicPartition(name, p.partition()))));
    List<Writer> writers = new ArrayList<>();
    if (!partitions.isEmpty()) {
      cluster
          .await(admin.describeProducers(partitions).all())
          .forEach(
              (partition, of) ->
                  of.activeProducers().forEach(state -> writers.add(new Writer(partition, state))));
    }
    return writers;
  }

  /** The latest transaction of each producer, by its id. */
  private Map<Long, TransactionDescription> transactions() {
    List<String> ids =
        cluster.await(admin.listTransactions().all()).stream()
            .map(TransactionListing::transactionalId)
            .toList();
    Map<Long, TransactionDescription> known = new HashMap<>();
    if (!ids.isEmpty()) {
      cluster
          .await(admin.describeTransactions(ids).all())
          .values()
          .forEach(t -> known.put(t.producerId(), t));
    }
    return known;
  }

  void abort(Hung hung) {
    for (Writer part : hung.parts()) {
      ProducerState state = part.state();
      var spec =
          new AbortTransactionSpec(
              part.partition(),
              state.producerId(),
              (short) state.producerEpoch(),
              state.coordinatorEpoch().orElse(0));
      cluster.await(admin.abortTransaction(spec).all());
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
