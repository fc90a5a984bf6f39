package org.msebudget.core.time;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/** The CF calendars. Days and milliseconds are counted from 0001-01-01 00:00 of the calendar. */
public enum ModelCalendar {
  /** Julian to 1582-10-04, which 1582-10-15 follows; Gregorian from then. */
  STANDARD("standard"),
  PROLEPTIC_GREGORIAN("proleptic_gregorian"),
  JULIAN("julian"),
  NOLEAP("noleap"),
  ALL_LEAP("all_leap"),
  DAY_360("360_day");

  public static final long DAY_MILLIS = 86_400_000L;

  private static final int[] BEFORE_MONTH = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  private static final int LAST_JULIAN_DATE = 1582_10_04;

  /** 0001-01-01 came two days earlier in the Julian calendar than in the Gregorian. */
  private static final int JULIAN_LEAD = 2;

  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{1,8})-(\\d{1,2})-(\\d{1,2})"
              + "(?:(?:T| +)(\\d{1,2})(?::(\\d{1,2})(?::(\\d{1,2}(?:\\.\\d*)?))?)?)?"
              + " *(?:Z|UTC|GMT)?(?: *([+-]|(?<= ))([01]?\\d)(?::?([0-5]\\d))?)?");

  private final String cfName;

  ModelCalendar(String cfName) {
    this.cfName = cfName;
  }

  public String cfName() {
    return cfName;
  }

  /** The calendar with this CF name or synonym, in any letter case. */
  public static ModelCalendar named(String name) {
    return switch (name.strip().toLowerCase(Locale.ROOT)) {
      case "standard", "gregorian" -> STANDARD;
      case "proleptic_gregorian" -> PROLEPTIC_GREGORIAN;
      case "julian" -> JULIAN;
      case "noleap", "no_leap", "365_day" -> NOLEAP;
      case "all_leap", "366_day" -> ALL_LEAP;
      case "360_day", "thirty_day_months" -> DAY_360;
      default ->
          throw new BadInputException(
              "unknown calendar "
                  + Text.quote(name)
                  + "; use standard, proleptic_gregorian, julian, noleap, all_leap or 360_day");
    };
  }

  /** The number of a date that exists. */
  public long dayNumber(int year, int month, int day) {
    long past = year - 1L;
    return switch (this) {
      case DAY_360 -> past * 360 + (month - 1) * 30L + day - 1;
      case NOLEAP -> past * 365 + dayOfYear(month, day, false);
      case ALL_LEAP -> past * 366 + dayOfYear(month, day, true);
      case JULIAN -> past * 365 + Math.floorDiv(past, 4) + dayOfYear(month, day, year % 4 == 0);
      case PROLEPTIC_GREGORIAN ->
          past * 365
              + Math.floorDiv(past, 4)
              - Math.floorDiv(past, 100)
              + Math.floorDiv(past, 400)
              + dayOfYear(month, day, year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
      case STANDARD ->
          year * 10_000L + month * 100L + day <= LAST_JULIAN_DATE
              ? JULIAN.dayNumber(year, month, day)
              : PROLEPTIC_GREGORIAN.dayNumber(year, month, day) + JULIAN_LEAD;
    };
  }

  private static int dayOfYear(int month, int day, boolean leap) {
    return BEFORE_MONTH[month - 1] + (leap && month > 2 ? 1 : 0) + day - 1;
  }

  public ModelDate date(long dayNumber) {
    if (this == STANDARD) {
      return dayNumber <= JULIAN.dayNumber(1582, 10, 4)
          ? JULIAN.date(dayNumber)
          : PROLEPTIC_GREGORIAN.date(dayNumber - JULIAN_LEAD);
    }
    int year = (int) Math.floorDiv(dayNumber * 400, dayNumber(401, 1, 1)) + 2;
    while (dayNumber(year, 1, 1) > dayNumber) {
      year--;
    }
    int month = 12;
    while (dayNumber(year, month, 1) > dayNumber) {
      month--;
    }
    return new ModelDate(year, month, (int) (dayNumber - dayNumber(year, month, 1)) + 1);
  }

  /**
   * Reads a time such as {@code 2000-01-01} or {@code 1-1-1 06:00:00} as milliseconds, in UTC if it
   * names a zone. Year 0 comes out negative: files may count from it, though no run starts in it.
   */
  public long parse(String text) {
    Matcher m = TIME.matcher(text.strip());
    // Without a time of day, a number after the date is a garbled time and no zone.
    if (!m.matches() || (m.group(8) != null && m.group(7).isEmpty() && m.group(5) == null)) {
      throw new BadInputException(Text.quote(text) + " is not a time like 2000-01-31 06:00:00");
    }
    ModelDate date = new ModelDate(whole(m, 1), whole(m, 2), whole(m, 3));
    double seconds = Double.parseDouble(Objects.requireNonNullElse(m.group(6), "0"));
    if (!has(date) || whole(m, 4) > 23 || whole(m, 5) > 59 || seconds >= 60) {
      throw new BadInputException(
          Text.quote(text) + " does not exist in the " + cfName + " calendar");
    }
    return dayNumber(date.year(), date.month(), date.day()) * DAY_MILLIS
        + (whole(m, 4) * 60L + whole(m, 5)) * 60_000
        + Math.round(seconds * 1000)
        - ("-".equals(m.group(7)) ? -1 : 1) * (whole(m, 8) * 60L + whole(m, 9)) * 60_000;
  }

  private boolean has(ModelDate date) {
    return date.month() >= 1
        && date.month() <= 12
        && date(dayNumber(date.year(), date.month(), date.day())).equals(date);
  }

  private static int whole(Matcher match, int group) {
    return Integer.parseInt(Objects.requireNonNullElse(match.group(group), "0"));
  }

  /** The inverse of {@link #parse}. */
  public String format(long millis) {
    long ms = Math.floorMod(millis, DAY_MILLIS);
    return date(Math.floorDiv(millis, DAY_MILLIS))
        + String.format(
            Locale.ROOT, " %02d:%02d:%02d", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60)
        + (ms % 1000 == 0 ? "" : String.format(Locale.ROOT, ".%03d", ms % 1000));
  }
}
