package org.msebudget.app.metrics;

import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.avro.RunStatus;
import org.msebudget.schemas.Wire;

/**
 * When each of the things that are counted last happened. A count alone cannot tell that: its
 * series comes back with the old value when a run's next job starts, or when scraping resumes.
 */
final class RecentEvents {
  private static final Duration SHOWN_FOR = Duration.ofHours(1);

  private record Event(String kind, String run) {}

  private final Map<Event, Long> times = new HashMap<>();

  /** By run and kind, as of the run's last status. */
  private final Map<String, Map<String, Long>> counts = new HashMap<>();

  void note(String kind, String run, long millis) {
    times.merge(new Event(kind, run), millis, Math::max);
  }

  /**
   * Takes every record of the status topic, in order. A run's counts start at 0, so what its oldest
   * surviving status already has is old.
   */
  void takeStatus(ConsumerRecord<String, byte[]> record) {
    if (record.value() == null) {
      counts.remove(record.key());
      times.keySet().removeIf(event -> event.run().equals(record.key()));
      return;
    }
    RunStatus status = Wire.decode(record.value(), RunStatus.class);
    Map<String, Long> now =
        Map.of(
            "steps_invalid", status.getStepsInvalid(),
            "steps_missing", status.getStepsMissing(),
            "records_conflicting", status.getRecordsConflicting());
    Map<String, Long> before = counts.getOrDefault(status.getRun(), now);
    counts.put(status.getRun(), now);
    now.forEach(
        (kind, count) -> {
          if (count > before.getOrDefault(kind, count)) {
            note(kind, status.getRun(), record.timestamp());
          }
        });
  }

  List<MetricValue> values(long now) {
    times.values().removeIf(at -> now - at > SHOWN_FOR.toMillis());
    return times.entrySet().stream()
        .map(
            event ->
                new MetricValue(
                    "last_event_age_seconds",
                    "The time since a count last rose, or an alert was last raised",
                    Tags.of("kind", event.getKey().kind(), "run", event.getKey().run()),
                    Math.max(0, now - event.getValue()) / 1000.0))
        .toList();
  }
}
