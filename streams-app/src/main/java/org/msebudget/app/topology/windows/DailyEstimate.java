package org.msebudget.app.topology.windows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageTask;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.OpenWindow;
import org.msebudget.core.compare.DailyMeans;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Timeline;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Packed;

/**
 * The only three-dimensional state: today's sums on pressure levels, and the means of the two days
 * before. A day's estimate comes when the next day is whole, and needs three whole days in a row.
 */
record DailyEstimate(OpenTile tile, PrefixedStore store, StageTask output) {
  private static final String TODAY = "today";

  void add(long step, Map<String, double[]> profiles, Map<String, double[]> terms) {
    Timeline timeline = tile.spec.timeline();
    Window today = timeline.windowOfStep(Period.DAY, step);
    Optional<OpenWindow> open = find(TODAY, today.firstDay());
    Map<String, double[]> sums =
        open.map(day -> Packed.unpack(day.getSums())).orElseGet(LinkedHashMap::new);
    long steps = open.map(OpenWindow::getSteps).orElse(0L) + 1;
    DailyMeans.add(sums, profiles, terms);
    if (steps < today.steps()) {
      store.put(TODAY, new OpenWindow(today.firstDay(), steps, Packed.pack(sums), List.of(), 1));
      return;
    }
    store.remove(TODAY);
    long day = today.firstDay();
    Map<String, double[]> means = DailyMeans.means(sums, steps);
    Optional<OpenWindow> before = find(slot(day - 2), day - 2);
    Optional<OpenWindow> middle = find(slot(day - 1), day - 1);
    if (before.isPresent() && middle.isPresent()) {
      Map<String, double[]> estimate =
          new DailyMeans(tile.spec, tile.tile)
              .estimate(
                  Packed.unpack(before.get().getSums()),
                  Packed.unpack(middle.get().getSums()),
                  means);
      double[] valid = ValidColumns.mark(estimate, tile.tile.size());
      TileWindows.ofLateTerms(tile, store, output)
          .addDay(timeline.windowOfDay(Period.DAY, day - 1), estimate, valid);
    }
    store.put(slot(day), new OpenWindow(day, steps, Packed.pack(means), List.of(), 1));
  }

  /** A day's means take the place of those of two days before. */
  private static String slot(long day) {
    return "means" + Math.floorMod(day, 2);
  }

  private Optional<OpenWindow> find(String key, long day) {
    return store.find(key, OpenWindow.class).filter(window -> window.getFirstDay() == day);
  }
}
