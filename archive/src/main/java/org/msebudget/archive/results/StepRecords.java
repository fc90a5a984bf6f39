package org.msebudget.archive.results;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.msebudget.avro.StepBudget;
import org.msebudget.core.grid.Tile;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/** Finds one step in the budgets topic by its time, without reading the whole topic. */
final class StepRecords {
  /** Records bear the clocks of the instances that wrote them, and those may differ. */
  private static final Duration CLOCK_ERROR = Duration.ofMinutes(5);

  private StepRecords() {}

  /** The record of each tile that the topic still has, for the run whose keys start so. */
  static List<StepBudget> read(
      Cluster cluster, String prefix, Set<Tile> tiles, StepTimes.Span span) {
    Map<Tile, StepBudget> found = new HashMap<>();
    String suffix = "/" + Keys.item(span.step());
    try (TopicReader reader = new TopicReader(cluster, Topic.BUDGETS)) {
      reader.readBetween(
          span.from(),
          span.until() + CLOCK_ERROR.toMillis(),
          record -> {
            String key = record.key();
            if (key != null && key.startsWith(prefix) && key.endsWith(suffix)) {
              StepBudget budget = Wire.decode(record.value(), StepBudget.class);
              Tile tile = Keys.tile(budget.getAddress().getTile());
              if (tiles.contains(tile)) {
                found.put(tile, budget);
              }
            }
            return found.size() == tiles.size();
          });
    }
    return List.copyOf(found.values());
  }
}
