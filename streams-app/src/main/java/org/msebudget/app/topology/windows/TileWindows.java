package org.msebudget.app.topology.windows;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageTask;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.OpenWindow;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.Statistic;
import org.msebudget.core.stats.DailySpread;
import org.msebudget.core.stats.Sums;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Timeline;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.Topic;

/**
 * A tile's open day, month and year. Steps go into the day, and days into the other two. A day is
 * published when it closes, and with it the month and year as far as they have come.
 */
final class TileWindows {
  private static final List<Period> LONGER = List.of(Period.MONTH, Period.YEAR);

  /** The contents of one window. */
  private static final class Contents {
    final Window window;
    final Sums sums;
    final DailySpread spread;
    long steps;

    Contents(Window window, OpenWindow stored) {
      this.window = window;
      sums = new Sums(Packed.unpack(stored.getSums()));
      spread = new DailySpread(Packed.unpack(stored.getMoments()));
      steps = stored.getSteps();
    }

    Contents(Window window) {
      this(window, new OpenWindow(window.firstDay(), 0L, List.of(), List.of(), 1));
    }
  }

  private final OpenTile tile;
  private final Timeline timeline;
  private final PrefixedStore store;
  private final StageTask output;

  /** Whether these are the terms that come a day late, one value a day, in records of their own. */
  private final boolean late;

  TileWindows(OpenTile tile, PrefixedStore store, StageTask output) {
    this(tile, store, output, false);
  }

  static TileWindows ofLateTerms(OpenTile tile, PrefixedStore store, StageTask output) {
    return new TileWindows(tile, store, output, true);
  }

  private TileWindows(OpenTile tile, PrefixedStore store, StageTask output, boolean late) {
    this.late = late;
    this.tile = tile;
    this.store = store;
    this.output = output;
    timeline = tile.spec.timeline();
  }

  /** Adds a step to the open day. */
  void add(long step, Map<String, double[]> terms, double[] valid) {
    Window today = timeline.windowOfStep(Period.DAY, step);
    Optional<Contents> open = load(Period.DAY);
    open.filter(day -> !day.window.equals(today)).ifPresent(this::close);
    Contents day = open.filter(d -> d.window.equals(today)).orElseGet(() -> new Contents(today));
    day.sums.addStep(terms, valid);
    day.steps++;
    boolean last = step == today.endStep() - 1;
    keep(day, last);
    if (last) {
      close(day);
    }
  }

  /** Adds the late terms of a day. */
  void addDay(Window window, Map<String, double[]> terms, double[] valid) {
    Contents day = new Contents(window);
    day.sums.addStep(terms, valid);
    day.steps = window.steps();
    close(day);
  }

  /** Publishes the stored windows with the open day in them, and leaves them as they are. */
  void flush() {
    load(Period.DAY)
        .ifPresent(
            day -> {
              publish(day);
              Map<String, double[]> means = day.sums.means();
              LONGER.forEach(period -> publish(withDay(period, day, means)));
            });
  }

  private void close(Contents day) {
    publish(day);
    Map<String, double[]> means = day.sums.means();
    for (Period period : LONGER) {
      Contents longer = withDay(period, day, means);
      keep(longer, longer.window.endDay() == day.window.endDay());
      publish(longer);
    }
  }

  /** Adds a day to its month or year, in the place of any earlier one that missed its last day. */
  private Contents withDay(Period period, Contents day, Map<String, double[]> means) {
    Window window = timeline.windowOfDay(period, day.window.firstDay());
    Contents longer =
        load(period).filter(c -> c.window.equals(window)).orElseGet(() -> new Contents(window));
    longer.sums.add(day.sums);
    longer.spread.addDay(
        means, day.sums.valid(), day.sums.validWithGradients(), late ? 1 : day.window.steps());
    longer.steps += day.steps;
    return longer;
  }

  private void publish(Contents contents) {
    Window window = contents.window;
    Map<String, double[]> fields = contents.sums.means();
    if (!late) {
      fields.put(Sums.VALID, contents.sums.valid());
      Optional.ofNullable(contents.sums.fields().get(Sums.LOST))
          .ifPresent(lost -> fields.put(Sums.LOST, lost));
    }
    fields.putAll(contents.spread.deviations());
    double full = (double) (late ? window.endDay() - window.firstDay() : window.steps());
    boolean complete = Arrays.stream(contents.sums.validWithGradients()).allMatch(n -> n == full);
    String label = window.label(timeline.calendar());
    List<List<PackedField>> records = Tiling.records(Packed.pack(fields));
    for (int n = 0; n < records.size(); n++) {
      String part = (late ? "+late" : "") + (n > 0 ? "+" + n : "");
      output.send(
          Topic.STATISTICS,
          Keys.of(tile.address) + part + "/" + Keys.item(window.period(), label),
          new Statistic(
              tile.address,
              window.period().label(),
              label,
              contents.steps,
              complete,
              records.get(n)));
    }
  }

  private StoredWindow stored(Period period) {
    return new StoredWindow(store, period, tile.tile.size());
  }

  private Optional<Contents> load(Period period) {
    return stored(period)
        .find()
        .map(stored -> new Contents(timeline.windowOfDay(period, stored.getFirstDay()), stored));
  }

  /** Stores a window, or removes it if it has had its last step. */
  private void keep(Contents contents, boolean over) {
    StoredWindow stored = stored(contents.window.period());
    if (over) {
      stored.remove();
      return;
    }
    List<PackedField> moments = Packed.pack(contents.spread.fields());
    Packed.lend(
        contents.sums.fields(),
        sums -> stored.put(contents.window.firstDay(), contents.steps, sums, moments));
  }
}
