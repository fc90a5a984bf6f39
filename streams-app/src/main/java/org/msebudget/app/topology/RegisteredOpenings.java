package org.msebudget.app.topology;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Registry;

/** The openings of a tile, by its key, from the runs topic. */
final class RegisteredOpenings implements Function<String, List<TileOpened>> {
  /** So that a stream of stray records does not have the topic read for each. */
  private static final Duration KEPT = Duration.ofSeconds(10);

  private final Cluster cluster;
  private final Map<String, List<TileOpened>> byRun = new HashMap<>();
  private long forgetAt = System.nanoTime();

  RegisteredOpenings(Cluster cluster) {
    this.cluster = cluster;
  }

  @Override
  public synchronized List<TileOpened> apply(String key) {
    if (System.nanoTime() - forgetAt >= 0) {
      byRun.clear();
      forgetAt = System.nanoTime() + KEPT.toNanos();
    }
    return byRun.computeIfAbsent(Keys.run(key), this::read).stream()
        .filter(opened -> Keys.of(opened.getAddress()).equals(key))
        .toList();
  }

  private List<TileOpened> read(String id) {
    List<TileOpened> openings = new ArrayList<>();
    Registry.openings(cluster, id, openings::add);
    return openings;
  }
}
