package org.msebudget.app.topology;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Openings;
import org.msebudget.schemas.Registry;

/** The openings and claims of a tile, by its key, from the runs topic. */
final class RegisteredOpenings implements Function<String, List<? extends SpecificRecord>> {
  /** So that a stream of stray records does not have the topic read for each. */
  private static final Duration KEPT = Duration.ofSeconds(10);

  private final Cluster cluster;
  private final Map<String, List<SpecificRecord>> byRun = new HashMap<>();
  private long forgetAt = System.nanoTime();

  RegisteredOpenings(Cluster cluster) {
    this.cluster = cluster;
  }

  @Override
  public synchronized List<SpecificRecord> apply(String key) {
    if (System.nanoTime() - forgetAt >= 0) {
      byRun.clear();
      forgetAt = System.nanoTime() + KEPT.toNanos();
    }
    return byRun.computeIfAbsent(Keys.run(key), id -> Registry.records(cluster, id)).stream()
        .filter(record -> Openings.address(record).map(Keys::of).filter(key::equals).isPresent())
        .toList();
  }
}
