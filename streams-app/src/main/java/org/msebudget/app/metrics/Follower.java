package org.msebudget.app.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.app.topology.Backlog;
import org.msebudget.avro.Alert;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.AlertKind;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.StatusFeed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/**
 * Reads what the output topics have gained since the last scrape. Every instance reads them whole,
 * so each has the figures of whole runs; and nothing is read unless someone scrapes.
 */
final class Follower implements AutoCloseable {
  /** How far back the latest step of a run is looked for, at the start. */
  private static final Duration LOOK_BACK = Duration.ofHours(1);

  private final long startedAt;
  private final MeterRegistry meters;
  private final Timer delay;
  private final Counter rejections;
  private final StatusFeed statuses;
  private final Registry registry;
  private final Backlog backlog;
  private final TopicReader statusHistory;
  private final TopicReader summaries;
  private final TopicReader alerts;
  private final TopicReader rejected;
  private final RecentEvents events = new RecentEvents();

  /** This and the next are by {@link #key}. */
  private final Map<String, StepSummary> latest = new HashMap<>();

  private final Map<String, RunSpec> specs = new HashMap<>();
  private boolean placed;

  Follower(Cluster cluster, MeterRegistry meters, long startedAt) {
    this.meters = meters;
    this.startedAt = startedAt;
    delay =
        Timer.builder(Metrics.PREFIX + "publish_to_budget")
            .description("From a step's last snapshot until its last tile is joined")
            .serviceLevelObjectives(
                DoubleStream.of(0.1, 0.25, 0.5, 1, 2, 5, 15, 60, 300, 3600)
                    .mapToObj(seconds -> Duration.ofMillis(Math.round(1000 * seconds)))
                    .toArray(Duration[]::new))
            .register(meters);
    rejections =
        Counter.builder(Metrics.PREFIX + "rejections")
            .description("Records rejected, of any run or none")
            .register(meters);
    for (AlertKind kind : AlertKind.values()) {
      alertCounter(kind.label());
    }
    statuses = new StatusFeed(cluster);
    registry = Registry.of(cluster);
    backlog = new Backlog(cluster);
    statusHistory = new TopicReader(cluster, Topic.STATUS);
    summaries = new TopicReader(cluster, Topic.SUMMARIES);
    alerts = new TopicReader(cluster, Topic.ALERTS);
    rejected = new TopicReader(cluster, Topic.REJECTED);
  }

  private Counter alertCounter(String kind) {
    return Counter.builder(Metrics.PREFIX + "alerts")
        .description("Alerts raised")
        .tag("kind", kind)
        .register(meters);
  }

  List<MetricValue> sample(long now) {
    if (!placed) {
      summaries.seekTime(startedAt - LOOK_BACK.toMillis());
      alerts.seekTime(startedAt);
      rejected.seekTime(startedAt);
      placed = true;
    }
    statuses.catchUp();
    summaries.catchUp(this::step);
    statusHistory.catchUp(events::takeStatus);
    alerts.catchUp(this::alert);
    rejected.catchUp(
        record -> {
          rejections.increment();
          events.note("rejections", "", record.timestamp());
        });

    List<MetricValue> samples = new ArrayList<>(events.values(now));
    samples.add(
        new MetricValue(
            "lag_records",
            "Snapshot records not yet processed",
            Tags.empty(),
            (double) backlog.records()));
    for (RunStatus status : statuses.all()) {
      if (RunSamples.expired(status, now)) {
        latest.remove(key(status));
        specs.remove(key(status));
      } else {
        spec(status)
            .ifPresent(
                spec ->
                    samples.addAll(
                        RunSamples.of(spec, status, Optional.ofNullable(latest.get(key(status))))));
      }
    }
    return samples;
  }

  private String key(RunStatus status) {
    return key(status.getRun(), statuses.generation(status.getRun()));
  }

  /** Tells a run from a deleted one that had its id. */
  private static String key(String id, long generation) {
    return id + "/" + generation;
  }

  private void alert(ConsumerRecord<String, byte[]> record) {
    Alert alert = Wire.decode(record.value(), Alert.class);
    alertCounter(alert.getKind()).increment();
    events.note(alert.getKind(), alert.getRun(), alert.getRaisedAt());
  }

  private void step(ConsumerRecord<String, byte[]> record) {
    StepSummary summary = Wire.decode(record.value(), StepSummary.class);
    latest.put(key(summary.getRun(), Generation.of(record.headers())), summary);
    if (record.timestamp() >= startedAt) {
      delay.record(Duration.ofMillis(Math.max(0, record.timestamp() - summary.getPublishedAt())));
    }
  }

  private Optional<RunSpec> spec(RunStatus status) {
    if (!specs.containsKey(key(status))) {
      registry.refresh();
      registry
          .find(status.getRun(), status.getFingerprint())
          .ifPresent(run -> specs.put(key(status), Descriptions.spec(run.description())));
    }
    return Optional.ofNullable(specs.get(key(status)));
  }

  @Override
  public void close() {
    try (statuses;
        registry;
        backlog;
        statusHistory;
        summaries;
        alerts) {
      rejected.close();
    }
  }
}
