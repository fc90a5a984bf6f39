package org.msebudget.app.topology.tile;

import java.util.List;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.Wire;

/**
 * Stands before the tile stage. If retention has taken the record that opened a tile, it puts the
 * copy from the runs topic in its place, so that the steps that are left still count.
 */
public final class LostOpenings extends ContextualProcessor<String, byte[], String, byte[]> {
  private final Function<String, List<? extends SpecificRecord>> copies;

  /** {@code copies} gives the openings and claims that were sent under a key. */
  public LostOpenings(Function<String, List<? extends SpecificRecord>> copies) {
    this.copies = copies;
  }

  @Override
  public void process(Record<String, byte[]> record) {
    KeyValueStore<String, byte[]> tiles = context().getStateStore(TileStage.STORE);
    String key = record.key();
    if (key != null
        && key.contains("/")
        && !Wire.holds(record.value(), TileOpened.class)
        && tiles.get(key + "/" + TileStage.OPENED) == null) {
      copies.apply(key).forEach(copy -> context().forward(record.withValue(Wire.encode(copy))));
    }
    context().forward(record);
  }
}
