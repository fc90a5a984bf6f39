package org.msebudget.archive.results;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.Findings;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.Statistic;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.compare.DailyMeans;
import org.msebudget.core.compare.Derived;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Method;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Timeline;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/** One run's status, windows and steps, on the whole grid. */
public final class RunResults {
  private static final long BATCH_BYTES = 48 << 20;

  /** A longer stretch with no data is left off the time axis. */
  private static final int LONGEST_BLANK = 366;

  private final Cluster cluster;
  private final RunStatus status;
  private final Findings findings;
  private final long generation;
  private final Geography geography;
  private final TileIndex statistics;
  private final String prefix;
  private final List<Term> terms;

  RunResults(
      Cluster cluster,
      RunStatus status,
      Findings findings,
      long generation,
      Geography geography,
      TileIndex statistics) {
    this.cluster = cluster;
    this.status = status;
    this.findings = findings;
    this.generation = generation;
    this.geography = geography;
    this.statistics = statistics;
    prefix = Generation.key(Keys.prefix(status.getRun(), status.getFingerprint()), generation);
    terms = Budget.terms(geography.spec());
  }

  public RunStatus status() {
    return status;
  }

  /** What came with the status. */
  public Findings findings() {
    return findings;
  }

  /** Tells this run from the others that have had its id. */
  public long generation() {
    return generation;
  }

  public RunSpec spec() {
    return geography.spec();
  }

  public Geography geography() {
    return geography;
  }

  /** The terms of a step. */
  public List<Term> terms() {
    return terms;
  }

  /** The terms of a window: a step's, and those from daily means. */
  public List<Term> windowTerms() {
    return Stream.concat(terms.stream(), DailyMeans.terms(spec()).stream()).toList();
  }

  /** The terms of a period's windows. Seasons lack those from daily means. */
  public List<Term> windowTerms(Period period) {
    return period.isSeasonal() ? terms : windowTerms();
  }

  /** What a window's frame works out from its means. */
  public List<Term> derived(Period period) {
    return Derived.of(spec(), period).stream().map(Derived::term).toList();
  }

  /** The windows that have data, and those between them, in order. */
  public List<Window> windows(Period period) {
    Timeline timeline = spec().timeline();
    if (period.isSeasonal()) {
      return SeasonMeans.windows(timeline, period, windows(Period.MONTH));
    }
    String start = Keys.item(period, "");
    String firstDay = period == Period.DAY ? "" : period == Period.MONTH ? "-01" : "-01-01";
    long[] days =
        statistics.items(prefix).stream()
            .filter(item -> item.startsWith(start))
            .mapToLong(item -> timeline.calendar().parse(item.substring(start.length()) + firstDay))
            .map(millis -> millis / ModelCalendar.DAY_MILLIS)
            .sorted()
            .toArray();
    List<Window> windows = new ArrayList<>();
    for (long day : days) {
      long from = windows.isEmpty() ? day : windows.get(windows.size() - 1).endDay();
      for (long next = day - from > LONGEST_BLANK ? day : from; next <= day; ) {
        Window window = timeline.windowOfDay(period, next);
        windows.add(window);
        next = window.endDay();
      }
    }
    return windows;
  }

  /** Passes on these windows in order, holding only a few in memory. */
  public void readWindows(List<Window> windows, BiConsumer<Window, GridFields> each) {
    int from = 0;
    for (int n = 0; n < windows.size(); n++) {
      if (windows.get(n).period().isSeasonal()) {
        readStored(windows.subList(from, n), each);
        from = n + 1;
        SeasonMeans season = new SeasonMeans(terms);
        readStored(spec().timeline().monthsOf(windows.get(n)), (w, month) -> season.add(month));
        each.accept(windows.get(n), season.fields(this));
      }
    }
    readStored(windows.subList(from, windows.size()), each);
  }

  /** Passes on the records that these tiles have of these items in the statistics. */
  void readRecords(List<String> items, Collection<Tile> tiles, Consumer<Statistic> each) {
    List<String> keys = tiles.stream().map(tile -> Keys.of(Keys.rectangle(tile))).toList();
    statistics.fetch(
        prefix,
        items,
        key -> keys.contains(key.split("\\+", -1)[0]),
        bytes -> each.accept(Wire.decode(bytes, Statistic.class)));
  }

  private void readStored(List<Window> windows, BiConsumer<Window, GridFields> each) {
    read(
        (items, found) ->
            statistics.fetch(prefix, items, bytes -> found.accept(Wire.decode(bytes))),
        windows,
        w -> Keys.item(w.period(), w.label(spec().timeline().calendar())),
        each);
  }

  /** Passes on, in order, every step that the topics still have. */
  public void readSteps(BiConsumer<Long, GridFields> each) {
    StepRecords records = new StepRecords(cluster, geography);
    try (TileIndex budgets = new TileIndex(cluster, Topic.BUDGETS, key -> key.startsWith(prefix))) {
      budgets.catchUp();
      read(
          (items, found) ->
              records.resolve(raw -> budgets.fetch(prefix, items, raw), found::accept),
          budgets.items(prefix).stream().map(Keys::step).sorted().toList(),
          Keys::item,
          (step, frame) -> {
            if (frame.steps() > 0) {
              each.accept(step, frame);
            }
          });
    }
  }

  /** One step, as far as the topics still have it. */
  public GridFields readStep(StepTimes.Span span) {
    GridFields frame = blank();
    new StepRecords(cluster, geography)
        .read(prefix, span)
        .forEach(tile -> add(tile, item -> frame));
    return frame;
  }

  /** The terms that were kept of a step with a {@link WorstLeak}, if every tile has a copy. */
  public Optional<GridFields> readKeptStep(long step) {
    String start = WorstLeak.PERIOD + ":";
    GridFields frame = blank();
    statistics.fetch(
        prefix,
        statistics.items(prefix).stream().filter(item -> item.startsWith(start)).toList(),
        bytes -> add(Wire.decode(bytes), item -> item.equals(start + step) ? frame : blank()));
    return Optional.of(frame).filter(GridFields::covered);
  }

  /** A check's leak and candidates in W m-2, each tile's from its own worst step. */
  public GridFields readEvidence(WorstLeak of) {
    GridFields frame = blank();
    statistics.fetch(
        prefix, List.of("evidence:" + of.name()), bytes -> add(Wire.decode(bytes), item -> frame));
    return frame;
  }

  private GridFields blank() {
    return new GridFields(spec().grid().whole(), List.of());
  }

  /** Passes on the summary of every step that is done, in order, and says when each was written. */
  public StepTimes readSummaries(Consumer<StepSummary> each) {
    StepTimes times = new StepTimes();
    try (TopicReader reader = new TopicReader(cluster, Topic.SUMMARIES)) {
      reader.catchUp(
          record -> {
            if (Generation.matches(record, status.getRun(), generation)) {
              StepSummary summary = Wire.decode(record.value(), StepSummary.class);
              times.add(summary, record.timestamp());
              each.accept(summary);
            }
          });
    }
    return times;
  }

  private <T> void read(
      BiConsumer<Set<String>, Consumer<SpecificRecord>> fetch,
      List<T> wanted,
      Function<T, String> item,
      BiConsumer<T, GridFields> each) {
    Tile grid = spec().grid().whole();
    List<Derived> derived = Derived.of(spec());
    int batch = (int) Math.max(1, BATCH_BYTES / (2L * Double.BYTES * grid.size() * terms.size()));
    for (int from = 0; from < wanted.size(); from += batch) {
      List<T> some = wanted.subList(from, Math.min(wanted.size(), from + batch));
      Map<String, GridFields> frames = new HashMap<>();
      some.forEach(one -> frames.put(item.apply(one), new GridFields(grid, derived)));
      fetch.accept(frames.keySet(), record -> add(record, name -> get(frames, name)));
      some.forEach(one -> each.accept(one, get(frames, item.apply(one))));
    }
  }

  private void add(SpecificRecord record, Function<String, GridFields> frames) {
    if (record instanceof Statistic s) {
      add(
          frames.apply(s.getPeriod() + ":" + s.getLabel()),
          s.getAddress(),
          s.getFields(),
          s.getSteps(),
          s.getComplete());
    } else if (record instanceof StepBudget b) {
      add(frames.apply(Keys.item(b.getStep())), b.getAddress(), b.getFields(), 1, isWhole(b));
    }
  }

  /** Whether every column has its terms. */
  static boolean isWhole(StepBudget tile) {
    return tile.getFields().stream()
        .filter(
            f ->
                f.getName().equals(TermKind.TENDENCY.term().name())
                    || f.getName().equals(Term.PRESSURE_WORK))
        .flatMapToDouble(f -> Arrays.stream(Packed.values(f.getValues())))
        .noneMatch(Double::isNaN);
  }

  private void add(
      GridFields frame, Address address, List<PackedField> fields, long steps, boolean complete) {
    Tile tile = Keys.tile(address.getTile());
    if (!geography.tiles().contains(tile)) {
      return;
    }
    if (fields.get(0).getName().equals(Method.DAILY.term(TermKind.ESTIMATE_RESIDUAL).name())) {
      frame.paste(tile, fields);
    } else {
      frame.add(tile, fields, steps, complete);
    }
  }
}
