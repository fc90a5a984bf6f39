package org.msebudget.app.topology;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** What keeps an instance of the topology from processing. */
final class Readiness implements StateRestoreListener {
  private final Set<TopicPartition> restoring = new HashSet<>();
  private long restored;

  synchronized Optional<String> waitingFor(KafkaStreams.State state) {
    return switch (state) {
      case RUNNING -> Optional.empty();
      case CREATED, REBALANCING ->
          Optional.of(
              restoring.isEmpty()
                  ? "the topology's partitions, which a killed instance or its open transaction may still hold"
                  : "the topology's state to be read from the broker ("
                      + restored
                      + " records so far)");
      default -> Optional.of("the topology to stop");
    };
  }

  @Override
  public synchronized void onRestoreStart(TopicPartition log, String store, long from, long to) {
    restoring.add(log);
  }

  @Override
  public synchronized void onBatchRestored(
      TopicPartition log, String store, long at, long records) {
    restored += records;
  }

  @Override
  public synchronized void onRestoreEnd(TopicPartition log, String store, long records) {
    restoring.remove(log);
  }

  @Override
  public synchronized void onRestoreSuspended(TopicPartition log, String store, long records) {
    restoring.remove(log);
  }
}
