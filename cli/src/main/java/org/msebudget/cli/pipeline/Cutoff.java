package org.msebudget.cli.pipeline;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.msebudget.avro.Address;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/**
 * Ends runs where the topology stands, on a broker that no other command uses. The topology writes
 * a run's last day only when the run ends. So the input that still waits is deleted, and {@code
 * ExpiredInput} then ends the runs as it does when input has expired.
 */
final class Cutoff {
  /** Kafka reads this offset as the end of a partition. */
  private static final RecordsToDelete ALL = RecordsToDelete.beforeOffset(-1);

  private Cutoff() {}

  static void apply(Cluster cluster, int partitions, List<String> runs) {
    Map<TopicPartition, RecordsToDelete> input = new HashMap<>();
    for (int partition = 0; partition < partitions; partition++) {
      input.put(new TopicPartition(cluster.name(Topic.SNAPSHOTS), partition), ALL);
    }
    try (Admin admin = cluster.admin();
        InputProducer producer = InputProducer.forUpkeep(cluster)) {
      cluster.await(admin.deleteRecords(input).all());
      for (String id : runs) {
        for (EndOfRun end : unsentEnds(cluster, id)) {
          cluster.await(producer.send(Topic.RUNS, id, Wire.encode(end), (at, e) -> {}));
        }
      }
    }
  }

  /** The ends of the patches whose publishers could not close them. */
  private static Set<EndOfRun> unsentEnds(Cluster cluster, String id) {
    Set<EndOfRun> ends = new HashSet<>();
    for (SpecificRecord record : Registry.records(cluster, id)) {
      if (record instanceof TileOpened opened) {
        Address patch = new Address(id, opened.getAddress().getFingerprint(), opened.getPatch());
        ends.add(new EndOfRun(patch, opened.getAttempt(), 0L));
      } else if (record instanceof EndOfRun end) {
        ends.remove(new EndOfRun(end.getAddress(), end.getAttempt(), 0L));
      }
    }
    return ends;
  }
}
