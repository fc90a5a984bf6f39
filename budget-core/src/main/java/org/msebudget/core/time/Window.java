package org.msebudget.core.time;

import java.util.Locale;

/**
 * One day, month, season or year of a run. The mean of a season reaches from its first year to its
 * last.
 *
 * @param firstDay its first day's number in the run's calendar
 * @param endDay the number of the day after its last
 * @param firstStep the first step that starts in it; negative if the run starts later
 * @param endStep the first step that starts after it
 */
public record Window(Period period, long firstDay, long endDay, long firstStep, long endStep) {
  /** The steps that a complete window has. */
  public long steps() {
    return endStep - firstStep;
  }

  /** From the start of this window to the end of a later one. */
  public Window through(Window last) {
    return new Window(period, firstDay, last.endDay, firstStep, last.endStep);
  }

  /** Such as 2000-01-31, 2000-01, 2000-DJF, DJF or 2000. */
  public String label(ModelCalendar calendar) {
    String date = calendar.date(firstDay).toString();
    return switch (period) {
      case DAY -> date;
      case MONTH -> date.substring(0, date.length() - "-01".length());
      case SEASON ->
          String.format(
              Locale.ROOT,
              "%04d-%s",
              calendar.date(endDay - 1).year(),
              Season.of(calendar.date(firstDay)));
      case SEASON_MEAN -> Season.of(calendar.date(firstDay)).name();
      case YEAR -> date.substring(0, date.length() - "-01-01".length());
    };
  }
}
