package org.msebudget.app.topology;

import static org.msebudget.core.Lookup.get;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/** How far the topology, all instances together, is behind the snapshots topic. */
public final class Backlog implements AutoCloseable {
  private final Cluster cluster;
  private @Nullable Admin admin;

  public Backlog(Cluster cluster) {
    this.cluster = cluster;
  }

  /** The records that have been published and whose results are not yet committed. */
  public long records() {
    if (admin == null) {
      admin = cluster.admin();
    }
    String topic = Topic.SNAPSHOTS.id();
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    get(cluster.await(admin.describeTopics(List.of(topic)).allTopicNames()), topic)
        .partitions()
        .forEach(
            info -> latest.put(new TopicPartition(topic, info.partition()), OffsetSpec.latest()));
    Map<TopicPartition, OffsetAndMetadata> done =
        cluster.await(
            admin
                .listConsumerGroupOffsets(BudgetService.APPLICATION_ID)
                .partitionsToOffsetAndMetadata());
    long records = 0;
    for (var end : cluster.await(admin.listOffsets(latest).all()).entrySet()) {
      OffsetAndMetadata committed = done.get(end.getKey());
      records += end.getValue().offset() - (committed == null ? 0 : committed.offset());
    }
    return records;
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
  }
}
