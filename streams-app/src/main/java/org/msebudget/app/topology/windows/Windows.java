package org.msebudget.app.topology.windows;

import static org.msebudget.core.Lookup.get;

import org.apache.kafka.streams.processor.api.Record;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.app.topology.shared.StageProcessor;
import org.msebudget.app.topology.terms.Computed;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.core.terms.Estimates;

/**
 * Adds each step to its tile's open day, month and year, and to its composites. They are all in the
 * store, and are published when a day closes or a job ends.
 */
public final class Windows extends StageProcessor<Computed> {
  public Windows() {
    super(Stage.TILES);
  }

  @Override
  public void process(Record<String, Computed> record) {
    OpenTile tile = record.value().tile();
    PrefixedStore store = task.store().within(tile.key);
    TileWindows windows = new TileWindows(tile, store, task);
    MonthlyComposites composites = new MonthlyComposites(tile, store, task);
    if (!(record.value() instanceof Computed.Step step)) {
      windows.flush();
      composites.flush();
      return;
    }
    long number = step.whole().step();
    windows.add(number, Estimates.withSquares(tile.spec, step.terms()), step.valid());
    if (step.unsaved()) {
      return;
    }
    composites.add(number, step.terms());
    if (tile.estimatesFromDailyMeans) {
      int boundary = tile.spec.comparison().orElseThrow().boundary();
      new DailyEstimate(tile, store.within(Estimates.DAILY), task)
          .add(number, get(step.whole().parts(), boundary), step.terms());
    }
  }
}
