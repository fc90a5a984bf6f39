package org.msebudget.archive.snapshots.layout;

import static org.msebudget.core.time.ModelCalendar.DAY_MILLIS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.time.Timeline;

/** The times of all files as steps of one run, whatever order they came in. */
final class Steps {
  /** A time is on the lattice within this share of a step, since some were written as decimals. */
  private static final double SLACK = 1e-3;

  /** One time of some of a file's variables. */
  record Entry(long step, Sheet sheet, int timeIndex) {}

  /** The variables of one file that share their times. */
  record Sheet(Dataset file, Times times) {}

  final Timeline timeline;
  private final List<Entry> entries = new ArrayList<>();
  private final int[] firstEntries;

  Steps(Set<Sheet> sheets, double stepSeconds, Notes notes) {
    Sheet earliest = sheets.stream().min(Comparator.comparingLong(Steps::first)).orElseThrow();
    try {
      timeline = new Timeline(earliest.times.calendar, start(earliest, stepSeconds), stepSeconds);
    } catch (BadInputException e) {
      throw earliest.file.bad(
          e.getMessage() + "; move its times with --units 'time=UNITS since DATE'");
    }
    for (Sheet sheet : sheets) {
      if (sheet.times.calendar != timeline.calendar()) {
        throw sheet.file.bad(
            "has the calendar "
                + sheet.times.calendar.cfName()
                + ", but "
                + earliest.file.name()
                + " has "
                + timeline.calendar().cfName()
                + "; if they are of one run, set calendar with --config");
      }
      for (int n = 0; n < sheet.times.millis.length; n++) {
        if (sheet.times.spans[n] != Times.Span.NONE) {
          entries.add(new Entry(step(sheet, n, earliest.times.error), sheet, n));
        }
      }
    }
    entries.sort(Comparator.comparingLong(Entry::step));
    firstEntries =
        IntStream.rangeClosed(0, entries.size())
            .filter(
                n ->
                    n == 0 || n == entries.size() || entries.get(n).step != entries.get(n - 1).step)
            .toArray();
    noteHoles(notes);
  }

  private static long first(Sheet sheet) {
    return Arrays.stream(sheet.times.millis).min().orElseThrow();
  }

  /**
   * The first time, or the round one that storage has made it of: days in 32 bits are not exact.
   */
  private static long start(Sheet earliest, double stepSeconds) {
    long first = first(earliest);
    long midnight = Math.floorDiv(first, DAY_MILLIS) * DAY_MILLIS;
    for (double unit : new double[] {stepSeconds * 1000, 60_000, 1000}) {
      long round = midnight + Math.round(Math.rint((double) (first - midnight) / unit) * unit);
      if (Math.abs(round - first)
          <= earliest.times.error + Math.min(50, SLACK * stepSeconds * 1000)) {
        return round;
      }
    }
    return first;
  }

  private long step(Sheet sheet, int index, double startError) {
    double stepMillis = timeline.stepSeconds() * 1000;
    double error = sheet.times.error + startError;
    if (error > stepMillis / 4) {
      throw sheet.file.bad(
          "its times are stored only to "
              + Text.number(sheet.times.error / 1000)
              + " s, too coarse to tell steps apart; write them in 64 bits, or count from a nearer date");
    }
    long millis = sheet.times.millis[index];
    long step = Math.round((double) (millis - timeline.startMillis()) / stepMillis);
    if (step >= Limits.STEPS) {
      throw sheet.file.bad(
          "time index " + index + " is more than " + Limits.STEPS + " steps after the first time");
    }
    if (Math.abs(millis - timeline.millis(step)) > error + 1 + SLACK * stepMillis) {
      throw sheet.file.bad(
          "time index "
              + index
              + " is "
              + timeline.calendar().format(millis)
              + ", which is not a whole number of steps of "
              + Text.number(timeline.stepSeconds())
              + " s after the first time, "
              + timeline.format(0)
              + "; is time_step_seconds right? Every boundary and flux must bear the time at which its step starts");
    }
    return step;
  }

  private void noteHoles(Notes notes) {
    long[] steps = numbers();
    long missing = steps[steps.length - 1] + 1 - steps.length;
    if (missing == 0) {
      return;
    }
    long[] strides =
        IntStream.range(1, steps.length)
            .mapToLong(n -> steps[n] - steps[n - 1])
            .distinct()
            .toArray();
    int firstHole =
        IntStream.range(0, steps.length).filter(n -> steps[n] != n).findFirst().orElseThrow();
    notes.add(
        (strides.length == 1
                ? "The files hold one step in "
                    + strides[0]
                    + ". If they hold every step, time_step_seconds is wrong, and so is every term."
                : "The files lack "
                    + missing
                    + " of "
                    + (missing + steps.length)
                    + " steps, the first at "
                    + timeline.format(firstHole)
                    + ".")
            + " Means are of the steps present, their windows are incomplete, and the gap is not checked after a missing step.");
  }

  long[] numbers() {
    return IntStream.range(0, firstEntries.length - 1)
        .mapToLong(n -> entries.get(firstEntries[n]).step)
        .toArray();
  }

  /** Wherever the index-th step is held. */
  List<Entry> at(int index) {
    return entries.subList(firstEntries[index], firstEntries[index + 1]);
  }
}
