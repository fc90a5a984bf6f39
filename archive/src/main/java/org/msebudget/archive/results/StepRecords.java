package org.msebudget.archive.results;

import static org.msebudget.core.Lookup.get;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepReference;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.StepReferences;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/** One run's terms by step and tile: as the budgets topic has them, or computed where it points. */
final class StepRecords implements AutoCloseable {
  /** Records bear the clocks of the instances that wrote them, and those may differ. */
  private static final Duration CLOCK_ERROR = Duration.ofMinutes(5);

  private final Cluster cluster;
  private final Geography geography;
  private final TopicReader snapshots;

  StepRecords(Cluster cluster, Geography geography) {
    this.cluster = cluster;
    this.geography = geography;
    snapshots = new TopicReader(cluster, Topic.SNAPSHOTS);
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

  /** Passes on the terms of some records of the budgets topic, unless their snapshots are gone. */
  void resolve(Consumer<Consumer<byte[]>> records, Consumer<StepBudget> each) {
    Map<Integer, TreeMap<Long, StepReference>> references = new HashMap<>();
    records.accept(
        bytes -> {
          if (Wire.holds(bytes, StepReference.class)) {
            StepReference reference = Wire.decode(bytes, StepReference.class);
            references
                .computeIfAbsent(reference.getPartition(), partition -> new TreeMap<>())
                .put(reference.getOffset(), reference);
          } else {
            each.accept(Wire.decode(bytes, StepBudget.class));
          }
        });
    references.forEach(
        (partition, byOffset) ->
            snapshots.read(
                partition,
                byOffset.navigableKeySet(),
                record -> each.accept(budget(get(byOffset, record.offset()), record.value()))));
  }

  private StepBudget budget(StepReference reference, byte[] step) {
    RunSpec spec = geography.spec();
    double[] zs =
        spec.grid()
            .whole()
            .cut(
                get(geography.fixed(), Tiling.SURFACE_ALTITUDE),
                Keys.tile(reference.getAddress().getTile()));
    return StepReferences.budget(reference, Wire.decode(step, WholeStep.class), spec, zs);
  }

  @Override
  public void close() {
    snapshots.close();
  }
}
