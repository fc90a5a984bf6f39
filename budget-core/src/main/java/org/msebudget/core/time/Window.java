package org.msebudget.core.time;

/**
 * One day, month or year of a run.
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

  /** Such as 2000-01-31, 2000-01 or 2000. */
  public String label(ModelCalendar calendar) {
    String date = calendar.date(firstDay).toString();
    return switch (period) {
      case DAY -> date;
      case MONTH -> date.substring(0, date.length() - "-01".length());
      case YEAR -> date.substring(0, date.length() - "-01-01".length());
    };
  }
}
