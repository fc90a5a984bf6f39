package org.msebudget.schemas;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.avro.RunStatus;

/** The latest status of every run. One thread uses it at a time. */
public final class StatusFeed implements AutoCloseable {
  private final TopicReader reader;
  private final Map<String, byte[]> latest = new TreeMap<>();

  public StatusFeed(Cluster cluster) {
    reader = new TopicReader(cluster, Topic.STATUS);
  }

  /** Reads all that has been written so far. */
  public void catchUp() {
    reader.catchUp(this::take);
  }

  /** Reads what comes within {@code wait}. */
  public void poll(Duration wait) {
    reader.poll(wait, this::take);
  }

  private void take(ConsumerRecord<String, byte[]> record) {
    if (record.key() != null) {
      latest.compute(record.key(), (id, earlier) -> record.value());
    }
  }

  public Optional<RunStatus> find(String id) {
    return Optional.ofNullable(latest.get(id)).map(bytes -> Wire.decode(bytes, RunStatus.class));
  }

  /** In the order of their ids. */
  public List<RunStatus> all() {
    return latest.values().stream().map(bytes -> Wire.decode(bytes, RunStatus.class)).toList();
  }

  @Override
  public void close() {
    reader.close();
  }
}
