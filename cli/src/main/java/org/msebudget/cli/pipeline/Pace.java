package org.msebudget.cli.pipeline;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;
import org.msebudget.core.Lookup;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/**
 * Holds a publisher back, so that what it sends is processed long before the topic's retention
 * ends.
 */
public final class Pace implements AutoCloseable {
  /** Each is under 1 MB. */
  private static final long RECORDS_AHEAD = 1500;

  private static final Duration LOOK_EVERY = Duration.ofMillis(500);
  private static final Duration WAIT = Duration.ofMillis(50);

  private final Pipeline pipeline;
  private final Cluster cluster;
  private final Progress progress;
  private @Nullable Admin admin;
  private long lookAt = System.nanoTime() + LOOK_EVERY.toNanos();

  public Pace(Pipeline pipeline, Progress progress) {
    this.pipeline = pipeline;
    this.progress = progress;
    cluster = pipeline.cluster();
  }

  /** Shows what the publisher is doing, and waits while the topology is far behind it. */
  public void keep(Supplier<String> doing) {
    progress.show(doing);
    if (System.nanoTime() - lookAt < 0) {
      return;
    }
    do {
      pipeline.service().requireAlive();
      progress.show(doing);
    } while (backlog() > RECORDS_AHEAD && !Stop.requested(WAIT));
    lookAt = System.nanoTime() + LOOK_EVERY.toNanos();
  }

  private long backlog() {
    if (admin == null) {
      admin = cluster.admin();
    }
    String topic = Topic.SNAPSHOTS.id();
    List<TopicPartition> partitions =
        Lookup.get(cluster.await(admin.describeTopics(List.of(topic)).allTopicNames()), topic)
            .partitions()
            .stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    Map<TopicPartition, OffsetAndMetadata> done =
        cluster.await(
            admin
                .listConsumerGroupOffsets(BudgetService.APPLICATION_ID)
                .partitionsToOffsetAndMetadata());
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    partitions.forEach(partition -> latest.put(partition, OffsetSpec.latest()));
    long backlog = 0;
    for (Map.Entry<TopicPartition, ListOffsetsResultInfo> end :
        cluster.await(admin.listOffsets(latest).all()).entrySet()) {
      OffsetAndMetadata committed = done.get(end.getKey());
      backlog += end.getValue().offset() - (committed == null ? 0 : committed.offset());
    }
    return backlog;
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
  }
}
