package org.msebudget.archive.export;

import static org.msebudget.core.time.ModelCalendar.DAY_MILLIS;

import java.util.Optional;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Timeline;
import org.msebudget.core.time.Window;

/** A file's time coordinate with its bounds, and what says how much of each interval is there. */
final class TimeAxis {
  /**
   * Times count from the run's first year, or from a later one if the run has gone further than
   * this. xarray cannot decode a time that is over 292,000 years from its origin.
   */
  private static final int REACH_YEARS = 250_000;

  private final NetcdfOutput file;
  private final Timeline timeline;
  private final long origin;
  private final double unitMillis;
  private final boolean overYears;
  private final String bounds;
  private int length;

  /**
   * Defines an axis of a period's windows, timed by their middle, or else of steps, timed by their
   * start. The mean of a season is on CF's climatological time, in the first of its years.
   */
  TimeAxis(NetcdfOutput file, RunResults run, Optional<Period> period) {
    boolean steps = period.isEmpty();
    overYears = period.equals(Optional.of(Period.SEASON_MEAN));
    bounds = overYears ? "climatology_bnds" : "time_bnds";
    this.file = file;
    timeline = run.spec().timeline();
    ModelCalendar calendar = timeline.calendar();
    int first = yearOf(0);
    int span = yearOf(Math.max(0, run.status().getLastStep())) - first;
    origin = calendar.dayNumber(first + span - span % REACH_YEARS, 1, 1) * DAY_MILLIS;
    unitMillis = steps ? 1000 : DAY_MILLIS;
    String units = (steps ? "seconds" : "days") + " since " + calendar.format(origin);
    file.unlimitedDimension("time");
    file.dimension("bnds", 2);
    file.variable(
        "time",
        Storage.DOUBLE,
        "time",
        "standard_name",
        "time",
        "long_name",
        steps ? "start of the step" : "middle of the window",
        "units",
        units,
        "calendar",
        calendar.cfName(),
        "axis",
        "T",
        overYears ? "climatology" : "bounds",
        bounds);
    file.variable(bounds, Storage.DOUBLE, "time bnds");
    if (overYears) {
      // xarray takes them from the time axis only for plain bounds.
      file.attribute(bounds, "units", units);
      file.attribute(bounds, "calendar", calendar.cfName());
    }
    file.variable(
        steps ? "step" : "n_steps",
        Storage.INT,
        "time",
        "long_name",
        steps ? "step number, from 0" : "steps in the window",
        "units",
        "1");
    file.variable(
        "complete",
        Storage.INT,
        "time",
        "long_name",
        "whether every column has every step",
        "flag_values",
        new int[] {0, 1},
        "flag_meanings",
        "incomplete complete");
  }

  private int yearOf(long step) {
    return timeline.calendar().date(timeline.millis(step) / DAY_MILLIS).year();
  }

  /** A variable's cell methods, as they are said on this axis. */
  String methods(String methods) {
    return overYears
        ? methods.replace("time: mean", "time: mean within years time: mean over years")
        : methods;
  }

  /** Appends a step, and returns its index. */
  int add(long step, boolean complete) {
    file.write("step", length, (double) step);
    return add(timeline.millis(step), timeline.millis(step), timeline.millis(step + 1), complete);
  }

  /** Appends a window, and returns its index. */
  int add(Window window, long steps, boolean complete) {
    long from = window.firstDay() * DAY_MILLIS;
    long to = window.endDay() * DAY_MILLIS;
    file.write("n_steps", length, (double) steps);
    Window first = overYears ? timeline.windowOfDay(Period.SEASON, window.firstDay()) : window;
    return add((from + first.endDay() * DAY_MILLIS) / 2, from, to, complete);
  }

  private int add(long at, long from, long to, boolean complete) {
    file.write("time", length, inUnits(at));
    file.write(bounds, length, inUnits(from), inUnits(to));
    file.write("complete", length, complete ? 1 : 0);
    return length++;
  }

  private double inUnits(long millis) {
    return (double) (millis - origin) / unitMillis;
  }
}
