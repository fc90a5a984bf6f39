package org.msebudget.shim.publish;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.kafka.clients.CommonClientConfigs;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Tile;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Registry;

/**
 * Refuses a patch that does not fit its run as the broker knows it, so that the model hears of it
 * at once. The topology checks again, for publishers that open together or while the broker is
 * away.
 */
public final class Admission implements AutoCloseable {
  private static final Duration LIVE = Duration.ofDays(7);
  private static final Duration BRIEF = Duration.ofSeconds(3);
  private static final Duration RETRY = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final Registry registry;
  private final boolean brokerMayBeAway;
  private long askAgainAt = System.nanoTime();

  public Admission(Cluster cluster, boolean brokerMayBeAway) {
    this.cluster = cluster;
    this.brokerMayBeAway = brokerMayBeAway;
    Map<String, String> properties = new HashMap<>(cluster.properties());
    if (brokerMayBeAway) {
      properties.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, "" + BRIEF.toMillis());
      properties.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, "" + BRIEF.toMillis());
    }
    registry = new Registry(new Cluster(cluster.bootstrap(), properties, cluster.prefix()));
  }

  /** The records that open the patch, under a new attempt. */
  public synchronized List<TileOpened> admit(OpenPatch patch) {
    refresh();
    long now = System.currentTimeMillis();
    Registry.Entry known = registry.find(patch.spec.id()).orElse(null);
    Registry.Opening earlier = known == null ? null : known.patches().get(patch.layout.owned());
    // A later opening must have the larger number, also if this node's clock is behind.
    long millis = earlier == null ? now : Math.max(now, openedAt(earlier) + 1);
    long random = ThreadLocalRandom.current().nextInt(1 << Registry.ATTEMPT_RANDOM_BITS);
    List<TileOpened> openings = patch.openings(millis << Registry.ATTEMPT_RANDOM_BITS | random);
    if (known == null) {
      requireRoom(now);
    } else {
      requireSameRun(known, patch, openings);
    }
    openings.forEach(registry::add);
    return openings;
  }

  /** Whether the patch has been opened before. */
  public synchronized boolean isRerun(OpenPatch patch) {
    refresh();
    return registry.find(patch.spec.id()).filter(known -> repeats(known, patch)).isPresent();
  }

  private static boolean repeats(Registry.Entry known, OpenPatch patch) {
    return known.patches().keySet().stream().anyMatch(patch.layout.owned()::overlaps);
  }

  /**
   * Deletes the run under the patch's id, unless it is the one that other ranks have just begun.
   */
  public synchronized void replace(OpenPatch patch) {
    String id = patch.spec.id();
    try {
      registry.refresh();
      Registry.Entry known = registry.find(id).orElse(null);
      if (known != null
          && (known.ended() || known.fingerprint() != patch.fingerprint || repeats(known, patch))) {
        try (InputProducer producer = InputProducer.forUpkeep(cluster)) {
          producer.delete(registry.deletion(id).orElseThrow());
        }
        registry.refresh();
      }
    } catch (UncheckedIOException e) {
      throw new UncheckedIOException(
          "cannot replace the run " + id + ": " + e.getMessage(), new IOException(e));
    }
  }

  private void refresh() {
    try {
      if (System.nanoTime() - askAgainAt >= 0) {
        registry.refresh();
      }
    } catch (UncheckedIOException e) {
      if (!brokerMayBeAway || !Cluster.isPassing(e)) {
        throw e;
      }
      // The other ranks of this node should not each wait for the same silence.
      askAgainAt = System.nanoTime() + RETRY.toNanos();
    }
  }

  private static long openedAt(Registry.Opening opening) {
    return opening.attempt() >> Registry.ATTEMPT_RANDOM_BITS;
  }

  private void requireRoom(long now) {
    long live =
        registry.ids().stream()
            .flatMap(id -> registry.find(id).stream())
            .filter(
                run ->
                    run.patches().values().stream()
                        .anyMatch(p -> !p.ended() && now - openedAt(p) < LIVE.toMillis()))
            .count();
    if (live >= Limits.LIVE_RUNS) {
      throw new BadInputException(
          "this broker already has " + live + " live runs, which is the limit; close some first");
    }
  }

  private static void requireSameRun(
      Registry.Entry known, OpenPatch patch, List<TileOpened> openings) {
    String run = "the run " + patch.spec.id();
    if (known.fingerprint() != patch.fingerprint) {
      throw new BadInputException(
          run
              + " already exists with another grid or other settings (it differs in "
              + String.join(", ", Descriptions.differences(known.description(), patch.description))
              + "); use a new run id, or replace it");
    }
    Tile owned = patch.layout.owned();
    if (!known.patches().containsKey(owned)) {
      Limits.check("the number of patches", known.patches().size() + 1L, 1, Limits.PATCHES);
    }
    for (Tile other : known.patches().keySet()) {
      if (other.overlaps(owned) && !other.equals(owned)) {
        throw new BadInputException(
            "the patch ("
                + owned.describe()
                + ") overlaps another of "
                + run
                + " ("
                + other.describe()
                + "), counted from 0; a run keeps its patches, also in a later job");
      }
    }
    for (TileOpened opened : openings) {
      Tile tile = Keys.tile(opened.getAddress().getTile());
      Long first = known.fixedFields().get(tile);
      if (first != null && first != Registry.checksum(opened)) {
        throw new BadInputException(
            run
                + " already exists with another surface altitude, land fraction or region in "
                + tile.describe()
                + "; use a new run id, or replace it");
      }
    }
  }

  @Override
  public synchronized void close() {
    registry.close();
  }
}
