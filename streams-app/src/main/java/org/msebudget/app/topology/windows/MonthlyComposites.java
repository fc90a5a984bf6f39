package org.msebudget.app.topology.windows;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageTask;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.OpenWindow;
import org.msebudget.avro.Statistic;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.run.Composite;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Timeline;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;

/**
 * A tile's composites over its open month, which are published as far as they have come whenever a
 * day closes. Readers add the tiles up, so the bins need not travel with every step.
 */
record MonthlyComposites(OpenTile tile, PrefixedStore store, StageTask output) {
  void add(long step, Map<String, double[]> terms) {
    Timeline timeline = tile.spec.timeline();
    for (Composite composite : tile.spec.composites()) {
      long firstDay = timeline.windowOfStep(Period.MONTH, step).firstDay();
      Optional<OpenWindow> stored = find(composite);
      stored.filter(m -> m.getFirstDay() != firstDay).ifPresent(m -> publish(composite, m));
      OpenWindow month =
          stored
              .filter(m -> m.getFirstDay() == firstDay)
              .orElseGet(() -> new OpenWindow(firstDay, 0L, List.of(), List.of(), 1));
      CompositeSums sums = new CompositeSums(tile.spec, composite, Packed.unpack(month.getSums()));
      sums.addStep(tile.areaSums.terms(), terms, tile.regions);
      month.setSums(Packed.pack(sums.fields()));
      month.setSteps(month.getSteps() + 1);
      store.put(Keys.period(composite), month);
      if (step == timeline.windowOfStep(Period.DAY, step).endStep() - 1) {
        publish(composite, month);
      }
    }
  }

  /** Publishes the open month. It stays open, since a later job may continue the run. */
  void flush() {
    for (Composite composite : tile.spec.composites()) {
      find(composite).ifPresent(month -> publish(composite, month));
    }
  }

  private Optional<OpenWindow> find(Composite composite) {
    return store.find(Keys.period(composite), OpenWindow.class);
  }

  private void publish(Composite composite, OpenWindow month) {
    Timeline timeline = tile.spec.timeline();
    Window window = timeline.windowOfDay(Period.MONTH, month.getFirstDay());
    String label = window.label(timeline.calendar());
    output.send(
        Topic.STATISTICS,
        Keys.of(tile.address, Keys.period(composite) + ":" + label),
        new Statistic(
            tile.address,
            Keys.period(composite),
            label,
            month.getSteps(),
            month.getSteps() == window.steps(),
            month.getSums()));
  }
}
