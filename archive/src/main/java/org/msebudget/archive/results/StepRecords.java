package org.msebudget.archive.results;

import static org.msebudget.core.Lookup.get;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.msebudget.avro.StepBudget;
import org.msebudget.core.grid.Tile;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;
import org.msebudget.schemas.released.Pointers;

/** One run's terms by step and tile, from the budgets topic. */
final class StepRecords {
  /** Records bear the clocks of the instances that wrote them, and those may differ. */
  private static final Duration CLOCK_ERROR = Duration.ofMinutes(5);

  private final Cluster cluster;
  private final Geography geography;

  StepRecords(Cluster cluster, Geography geography) {
    this.cluster = cluster;
    this.geography = geography;
  }

  /**
   * Finds one step by its time, without reading the whole topic: each tile that is still there, of
   * the run whose keys start so.
   */
  List<StepBudget> read(String prefix, StepTimes.Span span) {
    Set<String> keys = new HashSet<>();
    for (Tile tile : geography.tiles()) {
      keys.add(prefix + Keys.of(Keys.rectangle(tile)) + "/" + Keys.item(span.step()));
    }
    List<byte[]> found = new ArrayList<>();
    try (TopicReader reader = new TopicReader(cluster, Topic.BUDGETS)) {
      reader.readBetween(
          span.from(),
          span.until() + CLOCK_ERROR.toMillis(),
          record -> {
            if (keys.remove(record.key())) {
              found.add(record.value());
            }
            return keys.isEmpty();
          });
    }
    List<StepBudget> tiles = new ArrayList<>();
    resolve(found::forEach, tiles::add);
    return tiles;
  }

  /** Passes on the terms of some records of the budgets topic. */
  void resolve(Consumer<Consumer<byte[]>> records, Consumer<StepBudget> each) {
    Pointers pointers =
        new Pointers(geography.spec(), get(geography.fixed(), Tiling.SURFACE_ALTITUDE));
    records.accept(
        bytes -> {
          if (!pointers.take(bytes)) {
            each.accept(Wire.decode(bytes, StepBudget.class));
          }
        });
    pointers.resolve(cluster, each);
  }
}
