package org.msebudget.core.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;

class CalendarTest {
  @ParameterizedTest
  @CsvSource({
    "standard, -12219292800000",
    "julian, 9223372036854775807",
    "proleptic_gregorian, -9223372036854775808"
  })
  @SuppressWarnings("JavaUtilDate") // The only calendar in the JDK with a Julian part.
  void everyDayFromYearOneAgreesWithTheJdk(String name, long reform) {
    ModelCalendar calendar = ModelCalendar.named(name);
    GregorianCalendar jdk = new GregorianCalendar(TimeZone.getTimeZone("UTC"));
    jdk.setGregorianChange(new Date(reform));
    jdk.clear();
    jdk.set(1, Calendar.JANUARY, 1);
    for (long day = 0; day < 2200 * 365; day++) {
      ModelDate date =
          new ModelDate(
              jdk.get(Calendar.YEAR), jdk.get(Calendar.MONTH) + 1, jdk.get(Calendar.DAY_OF_MONTH));
      if (!calendar.date(day).equals(date)
          || calendar.dayNumber(date.year(), date.month(), date.day()) != day) {
        throw new AssertionError("day " + day + " is " + date + ", not " + calendar.date(day));
      }
      jdk.setTimeInMillis(jdk.getTimeInMillis() + ModelCalendar.DAY_MILLIS);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "noleap, 2000-02-10, 28, 365", "all_leap, 0001-02-10, 29, 366", "360_day, 1850-02-30, 30, 360",
    "julian, 1900-02-01, 29, 366", "gregorian, 1900-02-01, 28, 365", "standard, 1582-10-20, 21, 355"
  })
  void monthsAndYearsHaveTheirLengths(String name, String date, int monthDays, int yearDays) {
    ModelCalendar calendar = ModelCalendar.named(name);
    Timeline timeline = new Timeline(calendar, calendar.parse(date), 1800);
    assertThat(timeline.windowOfStep(Period.MONTH, 0).steps()).isEqualTo(48L * monthDays);
    assertThat(timeline.windowOfStep(Period.YEAR, 0).steps()).isEqualTo(48L * yearDays);
    assertThat(timeline.windowOfStep(Period.MONTH, 0).label(calendar))
        .isEqualTo(date.substring(0, 7));
  }

  @Property(tries = 300, seed = "2")
  void aStepIsInTheWindowInWhichItStarts(
      @ForAll ModelCalendar calendar,
      @ForAll Period period,
      @ForAll @LongRange(max = 70_000_000_000_000L) long start,
      @ForAll @DoubleRange(min = 0.5, max = 86_400) double seconds,
      @ForAll @LongRange(max = 1_000_000) long step) {
    Timeline timeline = new Timeline(calendar, start, seconds);
    Window window = timeline.windowOfStep(period, step);
    assertThat(step).isBetween(window.firstStep(), window.endStep() - 1);
    assertThat(timeline.windowOfStep(period, window.endStep() - 1)).isEqualTo(window);
    assertThat(timeline.windowOfStep(period, window.endStep()).firstDay())
        .isEqualTo(window.endDay());
    assertThat(calendar.parse(timeline.format(step))).isEqualTo(timeline.millis(step));
  }

  @Property(tries = 100, seed = "3")
  void everyStepOfTheLatestRunHasADateThatCanBeRead(
      @ForAll ModelCalendar calendar, @ForAll @LongRange(max = Limits.STEPS) long step) {
    Timeline timeline = new Timeline(calendar, calendar.parse("89999999-12-30"), 86_400);
    Window month = timeline.windowOfStep(Period.MONTH, step);
    assertThat(calendar.parse(timeline.format(step))).isEqualTo(timeline.millis(step));
    assertThat(calendar.parse(month.label(calendar) + "-01"))
        .isEqualTo(month.firstDay() * ModelCalendar.DAY_MILLIS);
    assertThatThrownBy(() -> new Timeline(calendar, calendar.parse("90000000-01-01"), 1))
        .hasMessageContaining("from 1 to 89999999");
  }

  @Test
  void datesThatDoNotExistAreRefused() {
    assertThatThrownBy(() -> ModelCalendar.NOLEAP.parse("2000-02-29"))
        .hasMessageContaining("noleap");
    assertThatThrownBy(() -> ModelCalendar.STANDARD.parse("1582-10-10"))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> ModelCalendar.DAY_360.parse("2000-01-31"))
        .isInstanceOf(BadInputException.class);
    for (String zoned :
        new String[] {"12:00 +02:00", "04:30:00 -5:30", "10:00:00 0:00", "11:00+0100", "10:00Z"}) {
      assertThat(ModelCalendar.JULIAN.parse("2000-01-01 " + zoned))
          .isEqualTo(ModelCalendar.JULIAN.parse("2000-01-01 10:00"));
    }
    assertThatThrownBy(() -> ModelCalendar.JULIAN.parse("2000-01-01 0600"))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> ModelCalendar.named("martian")).hasMessageContaining("360_day");
  }
}
