package org.msebudget.archive.snapshots.layout;

import static org.msebudget.core.time.ModelCalendar.DAY_MILLIS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.units.ParsedUnits;

/** When each of one file's steps starts. */
final class Times {
  /** Times in one file. */
  static final int MOST = 1_000_000;

  private static final int MOST_BOUNDS = 32 * MOST;

  private static final Pattern SINCE = Pattern.compile("(?i)(\\w+) +since +(.*)");
  private static final double FARTHEST_MILLIS = 1e17;

  final ModelCalendar calendar;
  final long[] millis;

  /** How far storage may have moved a time, ms. */
  final double error;

  /** What its bounds say of each time. */
  final Span[] spans;

  /** The stretch of time that a record stands for. */
  enum Span {
    UNKNOWN,
    INSTANT,
    STEP,
    /** The record is no step of the run, and is not read. */
    NONE
  }

  private Times(ModelCalendar calendar, long[] millis, double error) {
    spans = new Span[millis.length];
    Arrays.fill(spans, Span.UNKNOWN);
    this.calendar = calendar;
    this.millis = millis;
    this.error = error;
  }

  /** The times along a dimension, or the one time of variables that have none. */
  static Times read(
      Axes axes,
      Optional<Dimension> dimension,
      double stepSeconds,
      Settings settings,
      Notes notes) {
    Dataset file = axes.file();
    long count = dimension.map(Dimension::length).orElse(1L);
    if (count < 1 || count > MOST) {
      throw file.bad("has " + count + " times, and must have from 1 to " + MOST);
    }
    Optional<Variable> time =
        dimension.isPresent()
            ? axes.coordinate(DimensionRole.TIME, dimension.get())
            : axes.scalar(DimensionRole.TIME);
    ModelCalendar calendar = calendar(file, time, settings, notes);
    Optional<Setting> units =
        settings.get("units.time").or(() -> time.flatMap(v -> attribute(file, v, "units")));
    Optional<Setting> start = settings.get(Option.START);
    if (time.isEmpty() || units.isEmpty()) {
      long first =
          start
              .orElseThrow(
                  () ->
                      file.bad(
                          "has no time coordinate with units like 'seconds since 2000-01-01'. Name it with"
                              + " --var time=NAME, give its units with --units 'time=UNITS', or, if the file holds every"
                              + " step, put a line like 'start = 2000-01-01 00:00:00' in a file for --config"))
              .as(calendar::parse);
      return new Times(
          calendar,
          LongStream.range(0, count)
              .map(n -> first + Math.round((double) n * stepSeconds * 1000))
              .toArray(),
          0);
    }
    if (start.isPresent()) {
      throw start
          .get()
          .bad(
              "is for files with no times, and "
                  + file.name()
                  + " has them; to move them, give --units 'time=seconds since DATE'");
    }
    return decode(file, time.get(), units.get(), calendar, stepSeconds, notes);
  }

  private static Optional<Setting> attribute(Dataset file, Variable time, String name) {
    String origin = file.name() + ", attribute " + time.name() + ":" + name;
    return time.attributes().text(name).map(text -> new Setting(origin, text));
  }

  private static ModelCalendar calendar(
      Dataset file, Optional<Variable> time, Settings settings, Notes notes) {
    Optional<Setting> named =
        settings
            .get(Option.CALENDAR)
            .or(() -> time.flatMap(v -> attribute(file, v, "calendar")))
            .or(() -> time.flatMap(v -> attribute(file, v, "calendar_type")))
            .or(
                () ->
                    file.attributes().text("calendar").map(text -> new Setting(file.name(), text)));
    if (named.isEmpty()) {
      notes.add("No calendar is given, so it is the standard one; set calendar with --config.");
    }
    if (named.filter(name -> name.text().matches("(?i)no_calendar|none")).isPresent()) {
      notes.add(
          "The model has no calendar, so its days are put in months of 30 days; set calendar with --config for another.");
      return ModelCalendar.DAY_360;
    }
    return named.map(setting -> setting.as(ModelCalendar::named)).orElse(ModelCalendar.STANDARD);
  }

  private static Times decode(
      Dataset file,
      Variable time,
      Setting units,
      ModelCalendar calendar,
      double stepSeconds,
      Notes notes) {
    double[] values = Packing.readAll(file, time, MOST);
    double largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
    double error =
        time.storage().isInteger()
            ? 0
            : Math.max(Math.ulp(largest), new Packing(file, time).error(largest));
    if (units.text().equals("day as %Y%m%d.%f")) {
      return new Times(
          calendar,
          Arrays.stream(values).mapToLong(v -> absolute(v, units, calendar)).toArray(),
          error * DAY_MILLIS);
    }
    Matcher since = SINCE.matcher(units.text());
    Optional<ParsedUnits> unit =
        since.matches()
            ? ParsedUnits.parse(since.group(1)).filter(ParsedUnits.of("s")::isLike)
            : Optional.empty();
    double unitMillis =
        1000
            * unit.orElseThrow(
                    () ->
                        units.bad(
                            Text.quote(units.text())
                                + " is not seconds, minutes, hours or days since a date; give the units with --units 'time=UNITS'"))
                .scale();
    // FMS counts from this date, which no calendar has, when it runs without one.
    String date = since.group(2).replaceFirst("^0+-0+-0+\\b", "0001-01-01");
    if (!date.equals(since.group(2))) {
      notes.add("The times count from 0000-00-00, which is taken as 0001-01-01.");
    }
    long origin = units.as(text -> calendar.parse(date));
    if (largest * unitMillis > FARTHEST_MILLIS) {
      throw file.bad(
          time.name()
              + " reaches "
              + Text.number(largest)
              + " "
              + units.text()
              + ", beyond any calendar");
    }
    Times times = new Times(calendar, new long[values.length], error * unitMillis);
    time.attributes()
        .text("bounds")
        .flatMap(file::variable)
        .ifPresent(
            bounds ->
                times.useStarts(
                    bounds.name(),
                    edges(file, time, bounds),
                    values,
                    stepSeconds * 1000 / unitMillis,
                    2 * error,
                    notes));
    Arrays.setAll(times.millis, n -> origin + Math.round(values[n] * unitMillis));
    return times;
  }

  /** The two bounds of each time, wherever joining or permuting files has put their dimensions. */
  private static double[] edges(Dataset file, Variable time, Variable bounds) {
    List<Dimension> kept = new ArrayList<>(time.dimensions());
    kept.retainAll(bounds.dimensions());
    Optional<Dimension> ends =
        bounds.dimensions().stream()
            .filter(
                d ->
                    d.length() == 2
                        && !kept.contains(d)
                        && !DimensionRole.BOUNDARY.isCalled(d.name()))
            .reduce((earlier, later) -> later);
    if (ends.isEmpty() || (kept.isEmpty() && time.size() > 1)) {
      throw file.bad(bounds.name() + bounds.shape() + " must have two bounds for each time");
    }
    kept.add(ends.get());
    return Packing.readOn(file, bounds, kept, MOST_BOUNDS);
  }

  /** CDO's absolute time axis, where 20000131.25 is 06:00 on that day. */
  private static long absolute(double value, Setting units, ModelCalendar calendar) {
    long date = (long) value;
    return units.as(
            text -> calendar.parse(date / 10_000 + "-" + date / 100 % 100 + "-" + date % 100))
        + Math.round((value - (double) date) * DAY_MILLIS);
  }

  /** Models stamp an interval with its middle or its end, and its bounds tell its start. */
  private void useStarts(
      String bounds, double[] edges, double[] values, double step, double error, Notes notes) {
    double slack = error + step / 1000;
    for (int n = 0; n < values.length; n++) {
      double length = Math.abs(edges[2 * n + 1] - edges[2 * n]);
      double start = Math.min(edges[2 * n], edges[2 * n + 1]);
      spans[n] =
          length <= slack
              ? Span.INSTANT
              : Math.abs(length - step) <= slack ? Span.STEP : Span.UNKNOWN;
      if (length > step + slack) {
        notes.add(
            "By "
                + bounds
                + ", a time stands for more than one step. Each is read as the"
                + " snapshots of one step; if they are means, the advection terms are wrong.");
      } else if (length > step - slack
          && Math.abs(start - values[n]) > slack
          && Math.abs(start - values[n]) < step + slack) {
        notes.add("Steps start at the lower bounds in " + bounds + ", not at the times.");
        values[n] = start;
      }
    }
  }
}
