package org.msebudget.cli.pipeline;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/** Has a broker that serves one command drop the steps that have been processed. */
final class Retention {
  /**
   * In each partition. Snapshots that wait may take no more either, which keeps the backlog short.
   * The page reads its latest steps from the budgets.
   */
  private static final Map<Topic, Long> BYTES =
      Map.of(Topic.SNAPSHOTS, 64L << 20, Topic.BUDGETS, 64L << 20, Topic.SHARES, 16L << 20);

  private Retention() {}

  static void shorten(Cluster cluster, Set<Topic> except) {
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    BYTES.forEach(
        (topic, bytes) -> {
          if (!except.contains(topic)) {
            ConfigEntry entry = new ConfigEntry(TopicConfig.RETENTION_BYTES_CONFIG, "" + bytes);
            changes.put(
                new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic)),
                List.of(new AlterConfigOp(entry, AlterConfigOp.OpType.SET)));
          }
        });
    try (Admin admin = cluster.admin()) {
      cluster.await(admin.incrementalAlterConfigs(changes).all());
    }
  }
}
