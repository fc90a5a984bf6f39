package org.msebudget.app.topology.tile;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.Keys;

/** The tiles of one task that were used last, and those that wait for something, by their keys. */
final class KnownTiles {
  private static final int CACHED = 512;

  /** No run's id starts like this. */
  private static final String WATCHED = "/watched";

  private static final class Known {
    final OpenTile tile;
    @Nullable SharedTile shared;

    Known(OpenTile tile) {
      this.tile = tile;
    }
  }

  private final PrefixedStore all;
  private final Function<OpenTile, StepCount> counters;
  private final Map<String, Known> recent = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Known> watched = new HashMap<>();
  private boolean restored;

  KnownTiles(PrefixedStore all, Function<OpenTile, StepCount> counters) {
    this.all = all;
    this.counters = counters;
  }

  private Optional<Known> known(String key) {
    Known known = recent.get(key);
    if (known == null) {
      known = watched.get(key);
    }
    if (known == null) {
      TileOpened opened = all.within(key).find(TileStage.OPENED, TileOpened.class).orElse(null);
      if (opened == null) {
        return Optional.empty();
      }
      known = new Known(new OpenTile(opened));
      if (SharedTile.exists(all.within(key))) {
        known.shared = new SharedTile(counters.apply(known.tile));
      }
      recent.put(key, known);
      if (recent.size() > CACHED) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
    return Optional.of(known);
  }

  Optional<OpenTile> find(String key) {
    return known(key).map(known -> known.tile);
  }

  /** Present once a node has opened the tile. */
  Optional<SharedTile> findShared(String key) {
    return known(key).map(known -> known.shared);
  }

  /** Lets nodes share a tile that has been opened. */
  SharedTile share(String key) {
    Known known = known(key).orElseThrow();
    if (known.shared == null) {
      known.shared = new SharedTile(counters.apply(known.tile));
    }
    return known.shared;
  }

  /** Has the clock look at a shared tile until it waits for nothing, also after a restart. */
  void watch(String key) {
    if (!watched.containsKey(key)) {
      known(key).ifPresent(known -> watched.put(key, known));
      all.within(WATCHED).put(key, new byte[] {1});
    }
  }

  void tick(Duration patience) {
    if (!restored) {
      all.within(WATCHED).keys(Integer.MAX_VALUE).forEach(this::watch);
      restored = true;
    }
    for (String key : List.copyOf(watched.keySet())) {
      if (findShared(key).filter(tile -> tile.tick(patience)).isEmpty()) {
        watched.remove(key);
        all.within(WATCHED).remove(key);
      }
    }
  }

  /** Forgets a run that has been deleted. */
  void forget(String run) {
    recent.keySet().removeIf(key -> Keys.run(key).equals(run));
    watched.keySet().removeIf(key -> Keys.run(key).equals(run));
    all.within(WATCHED).within(run).clear();
  }
}
