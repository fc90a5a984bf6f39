package org.msebudget.app.topology;

import static org.apache.kafka.streams.KafkaStreams.State.REBALANCING;
import static org.apache.kafka.streams.KafkaStreams.State.RUNNING;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class ReadinessTest {
  /** A start is given up when these words stand still, so a long restoration must change them. */
  @Test
  void theWordsFollowARestoration() {
    Readiness readiness = new Readiness();
    TopicPartition first = new TopicPartition("changelog", 0);
    TopicPartition second = new TopicPartition("changelog", 1);
    readiness.onRestoreStart(first, "tiles", 0, 30);
    readiness.onRestoreStart(second, "tiles", 0, 50);
    readiness.onBatchRestored(first, "tiles", 29, 30);
    readiness.onRestoreEnd(first, "tiles", 30);
    assertThat(readiness.waitingFor(REBALANCING).orElseThrow()).contains("(30 records");
    readiness.onBatchRestored(second, "tiles", 9, 10);
    assertThat(readiness.waitingFor(REBALANCING).orElseThrow()).contains("(40 records");
    readiness.onRestoreSuspended(second, "tiles", 10);
    assertThat(readiness.waitingFor(REBALANCING).orElseThrow()).contains("partitions");
    assertThat(readiness.waitingFor(RUNNING)).isEmpty();
  }
}
