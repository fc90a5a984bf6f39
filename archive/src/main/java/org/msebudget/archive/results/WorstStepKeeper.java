package org.msebudget.archive.results;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.KeptStep;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.Statistic;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepSummary;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.StatusFeed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/**
 * Finds the step of each {@link WorstLeak} in the budgets topic, where it will expire, and hands a
 * copy to the topology through the shares topic. The topology publishes that to the statistics
 * topic, where it stays until a worse one takes its key. One thread uses it at a time.
 */
public final class WorstStepKeeper implements AutoCloseable {
  /** What is older was seen by an earlier keeper. */
  private static final Duration HORIZON = Duration.ofDays(1);

  /** A leak that creeps up has a new worst step all the time, and is copied no more often. */
  private static final Duration CREEP_WAIT = Duration.ofSeconds(10);

  private static final double CREEP = 1.1;

  private record Copied(long step, double size, long at) {}

  /** What is known of a run that leaks. */
  private static final class Watched {
    final Map<String, Copied> copied = new HashMap<>();
    Optional<Geography> geography = Optional.empty();
  }

  private final Cluster cluster;
  private final StatusFeed statuses;

  /** This and the next are by a run's id and generation. */
  private final Map<String, StepTimes> times = new HashMap<>();

  private Map<String, Watched> watched = new HashMap<>();

  /** This and the next are made at the first leak, so that closed runs pay nothing for them. */
  private @Nullable TopicReader summaries;

  private @Nullable Producer<String, byte[]> producer;

  public WorstStepKeeper(Cluster cluster) {
    this.cluster = cluster;
    statuses = new StatusFeed(cluster);
  }

  /** Copies the worst steps that have changed since the last call. */
  public void catchUp() {
    statuses.catchUp();
    long now = System.currentTimeMillis();
    Map<String, Watched> still = new HashMap<>();
    for (RunStatus status : statuses.all()) {
      if (now - status.getUpdatedAt() < HORIZON.toMillis()) {
        String key = key(status.getRun(), statuses.generation(status.getRun()));
        Watched run = watched.computeIfAbsent(key, k -> new Watched());
        still.put(key, run);
        keep(status, run, now);
      }
    }
    watched = still;
  }

  private void keep(RunStatus status, Watched run, long now) {
    Map<Long, List<WorstLeak>> due = new HashMap<>();
    for (WorstLeak worst : WorstLeak.of(status)) {
      Copied last = run.copied.get(worst.name());
      if (last == null
          || (last.step() != worst.at().getStep()
              && (worst.size() > CREEP * last.size() || now - last.at() > CREEP_WAIT.toMillis()))) {
        due.computeIfAbsent(worst.at().getStep(), step -> new ArrayList<>()).add(worst);
      }
    }
    if (!due.isEmpty()) {
      StepTimes steps = times(status, now);
      due.forEach(
          (step, checks) -> steps.of(step).ifPresent(span -> copy(status, run, span, checks, now)));
    } else if (status.getEnded()) {
      run.geography = Optional.empty();
    }
  }

  private StepTimes times(RunStatus status, long now) {
    long horizon = now - HORIZON.toMillis();
    if (summaries == null) {
      summaries = new TopicReader(cluster, Topic.SUMMARIES);
      summaries.seekTime(horizon);
    }
    summaries.catchUp(
        record -> {
          if (record.timestamp() >= horizon) {
            times
                .computeIfAbsent(
                    key(record.key(), Generation.of(record.headers())), k -> new StepTimes())
                .add(Wire.decode(record.value(), StepSummary.class), record.timestamp());
          }
        });
    times.values().removeIf(steps -> steps.forgetBefore(horizon));
    return times.getOrDefault(
        key(status.getRun(), statuses.generation(status.getRun())), new StepTimes());
  }

  private void copy(
      RunStatus status, Watched run, StepTimes.Span span, List<WorstLeak> checks, long now) {
    run.geography =
        run.geography.filter(Geography::whole).or(() -> Geography.read(cluster, status));
    if (run.geography.isEmpty()) {
      return;
    }
    Geography geography = run.geography.get();
    long generation = statuses.generation(status.getRun());
    String prefix =
        Generation.key(Keys.prefix(status.getRun(), status.getFingerprint()), generation);
    List<StepBudget> tiles = new StepRecords(cluster, geography).read(prefix, span);
    List<Future<?>> sent = new ArrayList<>();
    for (WorstLeak worst : checks) {
      // Part of a step is no better than the whole of the one that was worst before it.
      if (tiles.size() == geography.tiles().size()) {
        List<String> terms = worst.terms(geography.spec());
        tiles.forEach(tile -> sent.add(send(tile, worst, terms, generation)));
      }
    }
    sent.forEach(cluster::await);
    checks.forEach(
        worst -> run.copied.put(worst.name(), new Copied(span.step(), worst.size(), now)));
  }

  private Future<?> send(StepBudget tile, WorstLeak worst, List<String> terms, long generation) {
    if (producer == null) {
      producer = cluster.producer(Map.of());
    }
    List<PackedField> fields =
        tile.getFields().stream().filter(field -> terms.contains(field.getName())).toList();
    Statistic copy =
        new Statistic(
            tile.getAddress(),
            WorstLeak.PERIOD,
            Long.toString(tile.getStep()),
            1L,
            RunResults.isWhole(tile),
            fields);
    KeptStep kept = new KeptStep(worst.name(), copy);
    return producer.send(
        new ProducerRecord<>(
            cluster.name(Topic.SHARES),
            null,
            tile.getAddress().getRun(),
            Wire.encode(kept),
            Generation.headers(generation)));
  }

  private static String key(String id, long generation) {
    return id + "/" + generation;
  }

  @Override
  public void close() {
    TopicReader reader = summaries;
    try (statuses;
        reader) {
      if (producer != null) {
        producer.close(Duration.ZERO);
      }
    }
  }
}
