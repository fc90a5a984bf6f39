package org.msebudget.shim.publish;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Detail;
import org.msebudget.schemas.Cluster;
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

  private static final Duration RETRY = Duration.ofMinutes(1);

  private final Cluster cluster;
  private final Registry registry;
  private final boolean brokerMayBeAway;

  /** The rectangles that this connection has admitted to tiles of their own. */
  private final List<OpenPatch> admitted = new ArrayList<>();

  private long askAgainAt = System.nanoTime();

  public Admission(Cluster cluster, boolean brokerMayBeAway) {
    this.cluster = cluster;
    this.brokerMayBeAway = brokerMayBeAway;
    registry = Registry.of(cluster);
  }

  /**
   * The run's tiles if the patch has to share them, as a list of columns does, and a rectangle that
   * the run's first job did not have. Otherwise empty, and the patch is to be {@linkplain #admit
   * admitted}.
   */
  public synchronized Optional<RunTiles> tilesToShare(OpenPatch patch) {
    refresh();
    Registry.Entry known = registry.find(patch.spec.id()).orElse(null);
    if (known == null) {
      requireRoom(System.currentTimeMillis());
      return patch.lacksNeighbours()
          ? Optional.of(RunTiles.forColumns(patch.spec, Set.of(), attemptAfter(List.of())))
          : Optional.empty();
    }
    patch.requireSameRun(known.description());
    Set<Tile> registered = Set.copyOf(known.fixedFields().keySet());
    long attempt = attemptAfter(known.patches().values());
    if (!known.sharedTiles().isEmpty()) {
      return Optional.of(RunTiles.forColumns(patch.spec, registered, attempt));
    }
    Optional<Tile> overlapped =
        known.patches().keySet().stream().filter(patch::overlaps).findFirst();
    if (!patch.lacksNeighbours() && overlapped.map(patch.layout.owned()::equals).orElse(true)) {
      return Optional.empty();
    }
    admitted.removeIf(other -> other.closed);
    for (OpenPatch other : admitted) {
      if (other.spec.id().equals(patch.spec.id()) && patch.overlaps(other.layout.owned())) {
        throw overlap(patch, other.layout.owned(), "that one is still open");
      }
    }
    List<Tile> first = withoutOverlaps(known.patches().keySet());
    Tile named = overlapped.orElse(first.get(0));
    if (first.stream().mapToLong(Tile::size).sum() < patch.spec.grid().whole().size()) {
      throw overlap(
          patch,
          named,
          "a run may change its patches only once those of its first job have covered the grid");
    }
    if (patch.spec.detail() == Detail.PROFILES) {
      throw overlap(
          patch, named, "a run at detail profiles keeps its patches, also in a later job");
    }
    return Optional.of(new RunTiles(first, registered, attempt));
  }

  /** Of two patches that overlap, the later one has been refused. */
  private static List<Tile> withoutOverlaps(Collection<Tile> patches) {
    List<Tile> standing = new ArrayList<>();
    for (Tile patch : patches) {
      if (standing.stream().noneMatch(patch::overlaps)) {
        standing.add(patch);
      }
    }
    return standing;
  }

  private static BadInputException overlap(OpenPatch patch, Tile other, String why) {
    return new BadInputException(
        "the patch ("
            + patch.describe()
            + ") "
            + (patch.overlaps(other) ? "overlaps" : "does not go with")
            + " another of the run "
            + patch.spec.id()
            + " ("
            + patch.spec.grid().describe(other)
            + "), counted from 0; "
            + why);
  }

  /** A later opening must have the larger number, also if this node's clock is behind. */
  private static long attemptAfter(Collection<Registry.Opening> earlier) {
    long millis =
        earlier.stream()
            .mapToLong(opening -> openedAt(opening) + 1)
            .reduce(System.currentTimeMillis(), Math::max);
    long random = ThreadLocalRandom.current().nextInt(1 << Registry.ATTEMPT_RANDOM_BITS);
    return millis << Registry.ATTEMPT_RANDOM_BITS | random;
  }

  /** The records that open a rectangle which has its tiles to itself, under a new attempt. */
  public synchronized List<TileOpened> admit(OpenPatch patch) {
    refresh();
    long now = System.currentTimeMillis();
    Registry.Entry known = registry.find(patch.spec.id()).orElse(null);
    Registry.Opening earlier = known == null ? null : known.patches().get(patch.layout.owned());
    List<TileOpened> openings =
        patch.openings(attemptAfter(earlier == null ? List.of() : List.of(earlier)));
    if (known == null) {
      requireRoom(now);
    } else {
      requireSameRun(known, patch, openings);
    }
    openings.forEach(registry::add);
    admitted.removeIf(other -> other.closed);
    admitted.add(patch);
    return openings;
  }

  /** Whether the patch has been opened before. */
  public synchronized boolean isRerun(OpenPatch patch) {
    refresh();
    return registry.find(patch.spec.id()).filter(known -> repeats(known, patch)).isPresent();
  }

  private static boolean repeats(Registry.Entry known, OpenPatch patch) {
    return known.sharedTiles().isEmpty()
        ? known.patches().keySet().stream().anyMatch(patch::overlaps)
        : Arrays.stream(patch.numbers()).anyMatch(known.claimed()::get);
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
    if (System.nanoTime() - askAgainAt < 0) {
      return;
    }
    try {
      if (!brokerMayBeAway || cluster.takesConnections()) {
        registry.refresh();
        return;
      }
    } catch (UncheckedIOException e) {
      if (!brokerMayBeAway || !Cluster.isPassing(e)) {
        throw e;
      }
    }
    // The other ranks of this node should not each wait for the same silence.
    askAgainAt = System.nanoTime() + RETRY.toNanos();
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
    patch.requireSameRun(known.description());
    Tile owned = patch.layout.owned();
    if (!known.patches().containsKey(owned)) {
      Limits.check("the number of patches", known.patches().size() + 1L, 1, Limits.PATCHES);
    }
    for (Tile other : known.patches().keySet()) {
      if (other.overlaps(owned) && !other.equals(owned)) {
        throw overlap(patch, other, "both have just been opened");
      }
    }
    for (TileOpened opened : openings) {
      Tile tile = Keys.tile(opened.getAddress().getTile());
      Long first = known.fixedFields().get(tile);
      if (first != null && first != Registry.checksum(opened)) {
        throw new BadInputException(
            run
                + " already exists with another surface altitude, land fraction or region in "
                + patch.spec.grid().describe(tile)
                + "; use a new run id, or replace it");
      }
    }
  }

  @Override
  public synchronized void close() {
    registry.close();
  }
}
