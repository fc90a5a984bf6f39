package org.msebudget.app.metrics;

import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.schemas.Cluster;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The meters of one instance: every run's, its topology's and its JVM's. */
public final class Metrics implements AutoCloseable {
  static final String PREFIX = "msebudget_";

  private static final Logger LOG = LoggerFactory.getLogger(Metrics.class);

  /** A scrape must answer also while the broker does not. */
  private static final Duration PATIENCE = Duration.ofSeconds(4);

  /** The binders give hundreds of meters, many with names that Prometheus's conventions forbid. */
  private static final Pattern KEPT =
      Pattern.compile(
          PREFIX
              + ".*|jvm\\..*|(process|system)\\.cpu\\.usage"
              + "|kafka\\.stream\\.((alive|failed)\\.stream\\.threads|thread\\.(commit|process|poll)\\.(total|rate|ratio))"
              + "|kafka\\.consumer\\.fetch\\.manager\\.(records\\.lag\\.max|bytes\\.consumed\\.total)"
              + "|kafka\\.producer\\.(record\\.(send|error|retry)|outgoing\\.byte)\\.total");

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final SeriesSet series = new SeriesSet(registry);
  private final ExecutorService reader = Executors.newSingleThreadExecutor();
  private final JvmGcMetrics collector = new JvmGcMetrics();
  private final Cluster cluster;
  private final KafkaStreams streams;
  private final Supplier<Optional<DiskUse>> disk;
  private final Clock clock;
  private final long startedAt;
  private @Nullable KafkaStreamsMetrics streamsMeters;
  private @Nullable Future<List<MetricValue>> reading;

  /** Used by the reader's thread alone. */
  private @Nullable Follower follower;

  /** Takes the clock by which runs expire. */
  public Metrics(
      Cluster cluster, BudgetService service, Supplier<Optional<DiskUse>> disk, Clock clock) {
    this.disk = disk;
    this.cluster = cluster;
    this.clock = clock;
    streams = service.streams();
    startedAt = System.currentTimeMillis();
    registry
        .config()
        .meterFilter(MeterFilter.denyUnless(id -> KEPT.matcher(id.getName()).matches()));
    List.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new ProcessorMetrics(), collector)
        .forEach(binder -> binder.bindTo(registry));
  }

  /** Every meter, in Prometheus's text format. Figures that cannot be read now are left out. */
  public synchronized String scrape() {
    boolean running = streams.state() == KafkaStreams.State.RUNNING;
    if (running && streamsMeters == null) {
      // Most of its meters exist only once it runs, and the binder looks for more but once a
      // minute.
      streamsMeters = new KafkaStreamsMetrics(streams);
      streamsMeters.bindTo(registry);
    }
    List<MetricValue> samples = new ArrayList<>(read());
    samples.add(
        new MetricValue(
            "topics_readable",
            "1 if this scrape could read the topics",
            Tags.empty(),
            samples.isEmpty() ? 0 : 1));
    samples.add(
        new MetricValue(
            "topology_running", "1 while this instance processes", Tags.empty(), running ? 1 : 0));
    disk.get().ifPresent(use -> samples.addAll(use.values()));
    series.set(samples);
    return registry.scrape();
  }

  private List<MetricValue> read() {
    if (reading == null || reading.isDone()) {
      reading = reader.submit(this::follow);
    }
    try {
      return reading.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException e) {
      LOG.info("a scrape could not read the topics", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return List.of();
  }

  private List<MetricValue> follow() {
    if (follower == null) {
      follower = new Follower(cluster, registry, startedAt);
    }
    return follower.sample(clock.millis());
  }

  @Override
  public synchronized void close() {
    if (reading != null) {
      reading.cancel(true);
    }
    reader.execute(
        () -> {
          if (follower != null) {
            follower.close();
          }
        });
    reader.shutdown();
    if (streamsMeters != null) {
      streamsMeters.close();
    }
    collector.close();
    registry.close();
  }
}
