package org.msebudget.monitor.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.archive.results.StepTimes;
import org.msebudget.archive.results.StepVariance;
import org.msebudget.avro.Alert;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.run.RunSpec;
import org.msebudget.monitor.report.Series;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/** Follows the steps and alerts of one run that someone is looking at. One thread at a time. */
final class RunFeed implements AutoCloseable {
  private static final int MOST_POINTS = 512;
  private static final int MOST_ALERTS = 200;
  private static final int STEPS_CACHED = 2;

  private final String id;
  private final long generation;
  private final TopicReader summaryReader;
  private final TopicReader alertReader;
  private final Series series = new Series(MOST_POINTS);
  private final ArrayNode alerts = JsonNodeFactory.instance.arrayNode();
  private final StepTimes times = new StepTimes();
  private final StepVariance variance;
  private final AnalysisRoutes analyses = new AnalysisRoutes();

  /** Least recently used first. */
  private final Map<Long, GridFields> steps = new LinkedHashMap<>(4, 0.75f, true);

  RunFeed(Cluster cluster, RunSpec spec, long generation) {
    id = spec.id();
    variance = new StepVariance(spec);
    this.generation = generation;
    summaryReader = new TopicReader(cluster, Topic.SUMMARIES);
    alertReader = new TopicReader(cluster, Topic.ALERTS);
  }

  AnalysisRoutes analyses() {
    return analyses;
  }

  Series series() {
    summaryReader.catchUp(
        record -> {
          if (Generation.matches(record, id, generation)) {
            StepSummary summary = Wire.decode(record.value(), StepSummary.class);
            series.add(variance.amongMeans(summary));
            times.add(summary, record.timestamp());
          }
        });
    return series;
  }

  /** Every term of a step, in the tiles that the broker still has; empty if it is not done. */
  Optional<GridFields> step(RunResults run, long step) {
    if (times.of(step).isEmpty()) {
      series();
    }
    Optional<GridFields> frame =
        Optional.ofNullable(steps.get(step)).or(() -> times.of(step).map(run::readStep));
    frame.ifPresent(read -> steps.put(step, read));
    if (steps.size() > STEPS_CACHED) {
      steps.remove(steps.keySet().iterator().next());
    }
    return frame;
  }

  /** The latest, newest first. */
  ArrayNode alerts() {
    alertReader.catchUp(
        record -> {
          if (Generation.matches(record, id, generation)) {
            add(Wire.decode(record.value(), Alert.class));
          }
        });
    return alerts.deepCopy();
  }

  private void add(Alert alert) {
    alerts
        .insertObject(0)
        .put("kind", alert.getKind())
        .put("message", alert.getMessage())
        .put("scheme", alert.getScheme())
        .put("step", alert.getStep())
        .put("time", alert.getTime())
        .put("lat", alert.getLat())
        .put("lon", alert.getLon())
        .put("value", finite(alert.getValue()))
        .put("raised_at", alert.getRaisedAt());
    alerts.remove(MOST_ALERTS);
  }

  private static @Nullable Double finite(@Nullable Double value) {
    return value != null && Double.isFinite(value) ? value : null;
  }

  @Override
  public void close() {
    summaryReader.close();
    alertReader.close();
  }
}
