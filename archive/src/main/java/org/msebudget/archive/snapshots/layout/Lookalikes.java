package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.msebudget.archive.netcdf.Attributes;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.run.Energy;

/** Tells a quantity from others whose values look like its own, and would give a wrong budget. */
final class Lookalikes {
  private static final List<String> OTHERS =
      List.of(
          "potential temp",
          "virtual temp",
          "sea level pressure",
          "pressure at mean sea level",
          "pressure at sea level",
          "relative humidity");
  private static final Pattern OVER_TIME =
      Pattern.compile("(?:^| )(\\w+): *(?:\\w+: *)*(?:mean|average|sum|m(?:ax|in)imum|median)");

  private Lookalikes() {}

  /** Refuses a variable that says it is something else, and notes one that may be. */
  static void check(
      Dataset file, Variable variable, InputQuantity quantity, FileDeclaration run, Notes notes) {
    if (!quantity.atBoundaries()) {
      return;
    }
    Attributes said = variable.attributes();
    String called =
        (said.word("standard_name").isEmpty() ? said.longName() : said.word("standard_name"))
            .replace('_', ' ');
    boolean theta = quantity == InputQuantity.T && run.get(Option.THETA).isPresent();
    if (theta
        && (called.equals("air temperature")
            || called.matches(".*(moist|virtual|liquid|equivalent).*"))) {
      throw file.bad(
          variable.name()
              + " says that it is "
              + Text.quote(called)
              + ", but with the option theta T must be the potential temperature of dry air");
    }
    if (!theta && OTHERS.stream().anyMatch(called::contains)) {
      throw file.bad(
          variable.name()
              + " says that it is "
              + Text.quote(called)
              + ", but "
              + quantity.label()
              + " must be "
              + quantity.standardNames().get(0)
              + "; convert it, or name another variable with --var "
              + quantity.label()
              + "=NAME"
              + (called.contains("potential temp")
                  ? ". With the layers' pressure p it is read as it is, under --theta '1000 hPa'; WRF's needs --theta-offset 300 --var p=P+PB too"
                  : ""));
    }
    if (quantity == InputQuantity.QV) {
      checkHumidity(file, variable, called, run.energy(), notes);
    }
    if (isOverTime(said.word("cell_methods")) && !Processing.hasFalseMeans(file)) {
      notes.add(
          "By their cell_methods the states are time means or the like, and time means are not"
              + " snapshots. Unless each is of a single step, the advection terms, the gap and the"
              + " leaks are wrong; write instantaneous values.");
    }
  }

  /** On a cube or a projection, a model's own winds run along its rows and columns. */
  static void checkDirection(Axes axes, Variable variable, InputQuantity quantity, Notes notes) {
    if (axes.meshDimensions().isEmpty()
        || (quantity != InputQuantity.U && quantity != InputQuantity.V)) {
      return;
    }
    String standard = variable.attributes().word("standard_name");
    if (standard.matches("[xy]_wind|grid_\\w+_wind")) {
      throw axes.bad(
          variable,
          "is "
              + standard
              + ", along the grid. Winds must be eastward and northward, so rotate them first, give the grid's angle with --var sinalpha=NAME --var cosalpha=NAME, or give --no-gradients");
    }
    if (axes.meshDimensions().size() > 1 && quantity.signOfStandardName(standard) == 0) {
      notes.add(
          "The winds are taken as eastward and northward. If they run along the grid's rows and columns, rotate them first.");
    }
  }

  private static void checkHumidity(
      Dataset file, Variable variable, String called, Energy energy, Notes notes) {
    if (energy.options().words().containsKey(Option.HUMIDITY)) {
      if (called.contains(energy.mixingRatios() ? "specific humidity" : "humidity mixing ratio")) {
        notes.add(
            variable.name()
                + " calls itself "
                + Text.quote(called)
                + ", and is read as the setting humidity says.");
      }
    } else if (called.contains("humidity mixing ratio")) {
      throw file.bad(
          variable.name()
              + " says that it is "
              + Text.quote(called)
              + ", but qv is specific_humidity unless a line 'humidity = mixing_ratio' in"
              + " a file for --config says that water is per kg of dry air, and that the pressures are dry");
    } else if (called.contains("mixing ratio")) {
      // Some models call specific humidity a mixing ratio, so this one is not refused.
      notes.add(
          variable.name()
              + " is read as specific humidity, but its long_name calls it a mixing ratio. If it is"
              + " per kg of dry air, that shows as a leak: set humidity = mixing_ratio where the pressures are dry too, and else convert it.");
    }
  }

  private static boolean isOverTime(String cellMethods) {
    return OVER_TIME
        .matcher(cellMethods)
        .results()
        .flatMap(method -> Arrays.stream(method.group().split("[: ]+", -1)))
        .anyMatch(DimensionRole.TIME::isCalled);
  }
}
