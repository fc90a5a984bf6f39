package org.msebudget.schemas;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.avro.Findings;
import org.msebudget.avro.RunStatus;
import org.msebudget.schemas.released.OutputForms;

/** The latest status of every run that has not been deleted. One thread uses it at a time. */
public final class StatusFeed implements AutoCloseable {
  private final TopicReader reader;
  private final Registry runs;
  private final Map<String, ConsumerRecord<String, byte[]>> latest = new TreeMap<>();
  private boolean started;

  public StatusFeed(Cluster cluster) {
    reader = new TopicReader(cluster, Topic.STATUS);
    runs = Registry.of(cluster);
  }

  /** Reads all that has been written so far. */
  public void catchUp() {
    reader.catchUp(this::take);
    runs.refresh();
    started = true;
  }

  /** Reads what comes within {@code wait}. */
  public void poll(Duration wait) {
    if (!started) {
      runs.refresh();
      started = true;
    }
    reader.poll(wait, this::take);
    runs.poll();
  }

  private void take(ConsumerRecord<String, byte[]> record) {
    if (record.key() != null) {
      latest.compute(record.key(), (id, earlier) -> record.value() == null ? null : record);
    }
  }

  public Optional<RunStatus> find(String id) {
    return Optional.ofNullable(latest.get(id))
        .filter(record -> Generation.of(record.headers()) == generation(id))
        .map(record -> OutputForms.current(Wire.decode(record.value(), RunStatus.class)));
  }

  /** Those that came with the status that {@link #find} gives. */
  public Findings findings(String id) {
    return Optional.ofNullable(latest.get(id))
        .map(record -> record.headers().lastHeader(Statuses.FINDINGS))
        .map(header -> Wire.decode(header.value(), Findings.class))
        .orElseGet(Statuses::noFindings);
  }

  /** The {@link Generation} that the run's status and results have. */
  public long generation(String id) {
    return deletions().generation(id);
  }

  public Deletions deletions() {
    return runs.deletions();
  }

  /** In the order of their ids. */
  public List<RunStatus> all() {
    return latest.keySet().stream().flatMap(id -> find(id).stream()).toList();
  }

  @Override
  public void close() {
    try (runs) {
      reader.close();
    }
  }
}
