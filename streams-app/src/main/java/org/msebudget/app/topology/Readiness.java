package org.msebudget.app.topology;

import java.util.Optional;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.KafkaStreams;

/** What keeps an instance of the topology from processing. */
public final class Readiness {
  private Readiness() {}

  /** Words that follow "waiting for", or none while it runs. They change as it gets on. */
  public static Optional<String> waitingFor(BudgetService service) {
    KafkaStreams streams = service.streams();
    KafkaStreams.State state = streams.state();
    if (state == KafkaStreams.State.RUNNING) {
      return Optional.empty();
    }
    if (state != KafkaStreams.State.REBALANCING && state != KafkaStreams.State.CREATED) {
      return Optional.of("the topology to stop");
    }
    if (streams.metadataForLocalThreads().stream()
        .noneMatch(thread -> thread.threadState().equals("PARTITIONS_ASSIGNED"))) {
      return Optional.of(
          "the broker to give the topology its partitions, which a killed instance may still hold");
    }
    long restored = recordsRestored(streams);
    return Optional.of(
        restored == 0
            ? "open transactions to end, so that the topology's state can be read"
            : "the topology's state to be read from the broker (" + restored + " records so far)");
  }

  private static long recordsRestored(KafkaStreams streams) {
    return streams.metrics().entrySet().stream()
        .filter(metric -> countsRestored(metric.getKey()))
        .mapToLong(metric -> ((Number) metric.getValue().metricValue()).longValue())
        .sum();
  }

  private static boolean countsRestored(MetricName metric) {
    return metric.name().equals("records-consumed-total")
        && !metric.tags().containsKey("topic")
        && metric.tags().getOrDefault("client-id", "").contains("restore-consumer");
  }
}
