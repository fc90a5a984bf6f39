package org.msebudget.core.time;

import static org.msebudget.core.time.ModelCalendar.DAY_MILLIS;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.core.BadInputException;

/**
 * When each step of a run starts. A step belongs to the windows in which it starts.
 *
 * @param startMillis the start of step 0, counted as {@link ModelCalendar} does
 */
public record Timeline(ModelCalendar calendar, long startMillis, double stepSeconds) {
  /** The longest run adds under three million years, and a calendar reads years of eight digits. */
  private static final int LAST_FIRST_YEAR = 89_999_999;

  public Timeline {
    if (!(stepSeconds >= 0.01 && stepSeconds <= 86_400)) {
      throw new BadInputException(
          "the time step is " + stepSeconds + " s, and must be from 0.01 to 86400 s");
    }
    if (startMillis < 0
        || startMillis / DAY_MILLIS >= calendar.dayNumber(LAST_FIRST_YEAR + 1, 1, 1)) {
      throw new BadInputException("a run must start in a year from 1 to " + LAST_FIRST_YEAR);
    }
  }

  public long millis(long step) {
    return startMillis + Math.round((double) step * stepSeconds * 1000);
  }

  /** The model time at which a step starts, as text. */
  public String format(long step) {
    return calendar.format(millis(step));
  }

  /** The first step that starts at or after this time; negative before the run. */
  public long stepFrom(long millis) {
    long step = (long) Math.floor((double) (millis - startMillis) / (stepSeconds * 1000)) - 1;
    while (millis(step) < millis) {
      step++;
    }
    return step;
  }

  public Window windowOfStep(Period period, long step) {
    return windowOfDay(period, Math.floorDiv(millis(step), DAY_MILLIS));
  }

  public Window windowOfDay(Period period, long day) {
    if (period == Period.DAY) {
      return window(period, day, day + 1);
    }
    ModelDate date = calendar.date(day);
    int month = date.year() * 12 + date.month() - 1;
    int first = period == Period.YEAR ? date.year() * 12 : month;
    int months = period == Period.YEAR ? 12 : 1;
    if (period.isSeasonal()) {
      first -= date.month() % 3;
      months = 3;
    }
    return window(period, firstDayOf(first), firstDayOf(first + months));
  }

  /** Months are counted from January of the year 0. */
  private long firstDayOf(int month) {
    return calendar.dayNumber(month / 12, month % 12 + 1, 1);
  }

  /** The months of a season, in each year that its window reaches over. */
  public List<Window> monthsOf(Window season) {
    Season wanted = Season.of(calendar.date(season.firstDay()));
    List<Window> months = new ArrayList<>();
    for (long day = season.firstDay(); day < season.endDay(); ) {
      Window month = windowOfDay(Period.MONTH, day);
      if (Season.of(calendar.date(day)) == wanted) {
        months.add(month);
      }
      day = month.endDay();
    }
    return months;
  }

  /** The windows that the steps from {@code first} to {@code last} fall in. */
  public List<Window> windows(Period period, long first, long last) {
    List<Window> windows = new ArrayList<>();
    for (long step = first; step <= last; ) {
      Window window = windowOfStep(period, step);
      windows.add(window);
      step = window.endStep();
    }
    return windows;
  }

  private Window window(Period period, long first, long end) {
    return new Window(period, first, end, stepFrom(first * DAY_MILLIS), stepFrom(end * DAY_MILLIS));
  }
}
