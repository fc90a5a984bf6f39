package org.msebudget.archive.results;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.StatusFeed;
import org.msebudget.schemas.Topic;

/** The runs on a cluster. One thread uses it, and the {@link RunResults} it gives, at a time. */
public final class Results implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int RUNS_CACHED = 8;

  private final Cluster cluster;
  private final StatusFeed statuses;
  private final Registry registry;
  private final TileIndex statistics;
  private final Map<String, Geography> geographies = new HashMap<>();

  public Results(Cluster cluster) {
    this.cluster = cluster;
    statuses = new StatusFeed(cluster);
    registry = Registry.of(cluster);
    statistics = new TileIndex(cluster, Topic.STATISTICS, key -> true);
  }

  public StatusFeed statuses() {
    return statuses;
  }

  /** The ids of all runs that have been opened, whether a topology has seen them or not. */
  public List<String> opened() {
    registry.refresh();
    return List.copyOf(registry.ids());
  }

  /**
   * Waits until the run has ended and the topology has processed all of it, its latest job
   * included.
   *
   * @param meanwhile called several times a second, and may throw to give up
   */
  public void awaitEnd(String id, Consumer<Optional<RunStatus>> meanwhile) {
    while (true) {
      Optional<RunStatus> status = statuses.find(id);
      if (status.isPresent() && status.get().getEnded() && registry.isAllIn(status.get())) {
        return;
      }
      meanwhile.accept(status);
      statuses.poll(POLL);
    }
  }

  /**
   * A run's results as they stand now, or a {@link BadInputException} that says why there are none.
   */
  public RunResults run(String id) {
    statuses.catchUp();
    RunStatus status = statuses.find(id).orElseThrow(() -> unknown(id));
    long generation = statuses.generation(id);
    String key = id + "/" + generation;
    Geography geography = geographies.get(key);
    if (geography == null || !geography.whole()) {
      geography = Geography.read(cluster, status).orElseThrow(() -> unknown(id));
      if (geographies.size() >= RUNS_CACHED) {
        geographies.clear();
      }
      geographies.put(key, geography);
    }
    statistics.catchUp();
    return new RunResults(
        cluster, status, statuses.findings(id), generation, geography, statistics);
  }

  private BadInputException unknown(String id) {
    return new BadInputException(
        opened().contains(id)
            ? "the run " + id + " has not been processed yet; is `msebudget serve` running?"
            : "there is no run "
                + Text.quote(id)
                + " at "
                + cluster.bootstrap()
                + "; `msebudget runs` lists them");
  }

  @Override
  public void close() {
    statuses.close();
    registry.close();
    statistics.close();
  }
}
