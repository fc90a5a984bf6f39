package org.msebudget.archive.results;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.msebudget.avro.Statistic;
import org.msebudget.core.compare.Derived;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Keys;

/** The daily means of one column. It reads only that column's tile, and remembers past days. */
public final class ColumnDays {
  /** A day may still change while it is the last, and gains terms a day late. */
  private static final int OPEN_DAYS = 2;

  private static final int DAYS_KEPT = 1000;

  private final Tile column;
  private final TreeMap<Long, Map<String, double[]>> past = new TreeMap<>();

  /** Takes a tile of one column. */
  public ColumnDays(Tile column) {
    this.column = column;
  }

  /** Each of these days, as a grid of this one column. */
  public List<GridFields> read(RunResults run, List<Window> days) {
    ModelCalendar calendar = run.spec().timeline().calendar();
    TreeMap<Long, Map<String, double[]>> read = new TreeMap<>();
    run.readRecords(
        days.stream()
            .filter(day -> !past.containsKey(day.firstDay()))
            .map(day -> Keys.item(day.period(), day.label(calendar)))
            .toList(),
        run.geography().tiles().stream().filter(tile -> tile.contains(column)).toList(),
        record ->
            pick(
                record,
                read.computeIfAbsent(
                    calendar.parse(record.getLabel()) / ModelCalendar.DAY_MILLIS,
                    day -> new HashMap<>())));
    List<Derived> derived = Derived.of(run.spec());
    List<GridFields> all = new ArrayList<>();
    for (Window day : days) {
      Map<String, double[]> values =
          read.getOrDefault(day.firstDay(), past.getOrDefault(day.firstDay(), Map.of()));
      all.add(GridFields.of(column, derived, values, 0, false));
    }
    if (past.size() > DAYS_KEPT) {
      past.clear();
    }
    if (!read.isEmpty()) {
      past.putAll(read.headMap(read.lastKey() - OPEN_DAYS, true));
    }
    return all;
  }

  private void pick(Statistic record, Map<String, double[]> values) {
    Tile tile = Keys.tile(record.getAddress().getTile());
    int n = (column.row() - tile.row()) * tile.cols() + column.col() - tile.col();
    record
        .getFields()
        .forEach(
            field -> {
              ByteBuffer bytes = field.getValues().slice().order(ByteOrder.LITTLE_ENDIAN);
              values.put(field.getName(), new double[] {bytes.getDouble(n * Double.BYTES)});
            });
  }
}
