package org.msebudget.app.topology;

import static org.msebudget.core.Lookup.get;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/** How far the topology, all instances together, is behind its input. */
public final class Backlog implements AutoCloseable {
  private final Cluster cluster;
  private @Nullable Admin admin;

  public Backlog(Cluster cluster) {
    this.cluster = cluster;
  }

  /** The published records that the broker still has, and whose results are not yet committed. */
  public long records() {
    return before(offsets(Topic.SNAPSHOTS, OffsetSpec.latest()), Topic.SNAPSHOTS);
  }

  /** Whether the snapshots topic has let any record go. */
  public boolean inputHasExpired() {
    return offsets(Topic.SNAPSHOTS, OffsetSpec.earliest()).values().stream().anyMatch(n -> n > 0);
  }

  /** Says, each time it is asked, whether both stages have done all that is published by now. */
  public BooleanSupplier mark() {
    Map<TopicPartition, Long> snapshots = offsets(Topic.SNAPSHOTS, OffsetSpec.latest());
    Map<TopicPartition, Long> shares = new HashMap<>();
    return () -> {
      if (shares.isEmpty() && before(snapshots, Topic.SNAPSHOTS) == 0) {
        shares.putAll(offsets(Topic.SHARES, OffsetSpec.latest()));
      }
      return !shares.isEmpty() && before(shares, Topic.SHARES) == 0;
    };
  }

  /** For each partition, the offset before which the topology under this prefix has done all. */
  public Map<TopicPartition, Long> committed(String prefix) {
    Map<TopicPartition, Long> done = new HashMap<>();
    cluster
        .await(admin().listConsumerGroupOffsets(prefix).partitionsToOffsetAndMetadata())
        .forEach((partition, at) -> done.put(partition, at == null ? 0 : at.offset()));
    return done;
  }

  private long before(Map<TopicPartition, Long> ends, Topic topic) {
    Map<TopicPartition, Long> done = committed(cluster.prefix());
    offsets(topic, OffsetSpec.earliest()).forEach((p, start) -> done.merge(p, start, Math::max));
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - get(done, end.getKey())))
        .sum();
  }

  private Map<TopicPartition, Long> offsets(Topic topic, OffsetSpec which) {
    String name = cluster.name(topic);
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    get(cluster.await(admin().describeTopics(List.of(name)).allTopicNames()), name)
        .partitions()
        .forEach(info -> request.put(new TopicPartition(name, info.partition()), which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    cluster
        .await(admin().listOffsets(request).all())
        .forEach((p, at) -> offsets.put(p, at.offset()));
    return offsets;
  }

  private Admin admin() {
    if (admin == null) {
      admin = cluster.admin();
    }
    return admin;
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
  }
}
