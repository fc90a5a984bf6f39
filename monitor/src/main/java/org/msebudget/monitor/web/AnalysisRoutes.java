package org.msebudget.monitor.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.archive.results.ColumnDays;
import org.msebudget.archive.results.RunComposite;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Composite;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;
import org.msebudget.monitor.report.AnalysisDocuments;
import org.msebudget.monitor.report.Documents;

/** The routes of one run that read many windows, and so remember what cannot change any more. */
final class AnalysisRoutes {
  private static final int LATEST_DAYS = 92;
  private static final int COLUMNS_CACHED = 4;

  private final Map<Composite, RunComposite> composites = new HashMap<>();
  private final Map<Tile, ColumnDays> columns = new HashMap<>();

  JsonNode composite(RunResults run, String by, String region) {
    Composite composite =
        run.spec().composites().stream()
            .filter(one -> one.term().equals(by))
            .findAny()
            .orElseThrow(() -> new Refusal(404, "the run has no composite by " + Text.quote(by)));
    RunComposite sums = composites.computeIfAbsent(composite, c -> new RunComposite(run.spec(), c));
    return AnalysisDocuments.composite(run, composite, sums.ofRun(run), region);
  }

  /** A column's days in a window, or else the latest ones. */
  JsonNode days(RunResults run, Tile column, Optional<Window> within, List<String> names) {
    List<String> known = Documents.fields(run, Period.DAY);
    for (String name : names) {
      if (!known.contains(name)) {
        throw new Refusal(404, "a day of this run has no field " + Text.quote(name));
      }
    }
    if (within.filter(window -> window.period() == Period.SEASON_MEAN).isPresent()) {
      throw new Refusal(400, "days are given for one year's season, such as 2000-DJF");
    }
    List<Window> all = run.windows(Period.DAY);
    List<Window> days =
        within
            .map(window -> all.stream().filter(day -> holds(window, day)).toList())
            .orElse(all.subList(Math.max(0, all.size() - LATEST_DAYS), all.size()));
    if (columns.size() >= COLUMNS_CACHED && !columns.containsKey(column)) {
      columns.clear();
    }
    ColumnDays reader = columns.computeIfAbsent(column, ColumnDays::new);
    return AnalysisDocuments.days(run, days, reader.read(run, days), names);
  }

  private static boolean holds(Window window, Window day) {
    return day.firstDay() >= window.firstDay() && day.firstDay() < window.endDay();
  }
}
