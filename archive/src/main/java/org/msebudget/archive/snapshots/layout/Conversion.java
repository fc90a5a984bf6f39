package org.msebudget.archive.snapshots.layout;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity.Shape;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.run.Constants;
import org.msebudget.core.units.Measure;
import org.msebudget.core.units.ParsedUnits;

/**
 * From a variable's values to its quantity in SI units, with the plain layout's sign.
 *
 * @param spelled the units as the file or the user gave them
 */
record Conversion(String spelled, ParsedUnits units, int sign, Form form) {
  /** ECMWF's name for the logarithm of surface pressure in Pa. */
  static final String LOG_OF_PS = "lnsp";

  /** What the stored values are of the quantity. */
  enum Form {
    ITSELF,
    /** A flux times the length of the step. */
    TOTAL,
    LOGARITHM
  }

  static Conversion of(
      Dataset file,
      Variable variable,
      InputQuantity quantity,
      FileDeclaration run,
      Settings settings,
      Notes notes) {
    String label = quantity.label();
    Lookalikes.check(file, variable, quantity, run, notes);
    if (quantity == InputQuantity.PS && isLogarithm(variable)) {
      return new Conversion("logarithm of Pa", ParsedUnits.of("Pa"), 1, Form.LOGARITHM);
    }
    Optional<String> given =
        settings
            .get("units." + label)
            .map(Setting::text)
            .or(() -> variable.attributes().text("units"));
    String spelled = given.orElseGet(() -> assumed(file, variable, quantity, notes));
    String problem = variable.name() + " has the units " + Text.quote(spelled);
    String remedy =
        "; if they are wrong, give the right ones with --units "
            + label
            + "=UNITS, and if the variable is, --var "
            + label
            + "=NAME";
    ParsedUnits units =
        ParsedUnits.parse(spelled)
            .orElseThrow(() -> file.bad(problem + ", which are not known" + remedy));
    Constants constants = run.constants();
    Measure measure = quantity.measure();
    Optional<ParsedUnits> rate = measure.from(units, constants);
    Optional<ParsedUnits> total = measure.fromTotal(units, run.stepSeconds(), constants);
    if (quantity.isLatentHeat()) {
      rate =
          rate.or(
              () ->
                  Measure.WATER_FLUX
                      .from(units, constants)
                      .map(e -> Measure.latentHeat(e, constants)));
    }
    if (rate.isEmpty() && total.isPresent() && !settings.isOn(Option.ACCUMULATED)) {
      throw file.bad(
          problem
              + ", a total over a period that the file does not give. If that is the step which"
              + " starts at each time, give --accumulated. ERA5's totals are over the hour before it, and must be shifted first");
    }
    ParsedUnits si =
        rate.or(() -> total)
            .orElseThrow(
                () ->
                    file.bad(problem + ", which cannot be converted to " + measure.si() + remedy));
    if (quantity == InputQuantity.T && run.get(Option.THETA).isPresent()) {
      si = si.plus(run.get(Option.THETA_OFFSET).map(Setting::number).orElse(0.0));
    }
    return new Conversion(
        spelled,
        si,
        quantity.isFlux() ? sign(file, variable, quantity, settings, notes) : 1,
        rate.isPresent() ? Form.ITSELF : Form.TOTAL);
  }

  private static boolean isLogarithm(Variable variable) {
    return variable.name().toLowerCase(Locale.ROOT).startsWith(LOG_OF_PS)
        || variable.attributes().longName().matches("(natural )?log(arithm)?\\b.*");
  }

  /** Only where a wrong guess shows in the values: a height could as well be a geopotential. */
  private static String assumed(
      Dataset file, Variable variable, InputQuantity quantity, Notes notes) {
    String si = quantity.measure().si();
    boolean plain = variable.name().equalsIgnoreCase(quantity.label());
    boolean shows =
        quantity.atBoundaries()
            || quantity == InputQuantity.SFTLF
            || quantity.measure() == Measure.ENERGY_FLUX;
    if (!plain && !shows) {
      throw file.bad(
          variable.name() + " has no units; give them with --units " + quantity.label() + "=UNITS");
    }
    if (!si.equals("1")) {
      notes.add(
          quantity.label()
              + " has no units, and is taken to be in "
              + si
              + "; --units sets others.");
    }
    return si;
  }

  private static int sign(
      Dataset file, Variable variable, InputQuantity quantity, Settings settings, Notes notes) {
    String label = quantity.label();
    int up = quantity.shape() == Shape.UPWARD ? 1 : -1;
    Optional<Setting> given = settings.get("positive." + label);
    if (given.isPresent()) {
      return given.get().is("up", "down") ? up : -up;
    }
    int byName = quantity.signOfName(variable.name());
    int byStandard = quantity.signOfStandardName(variable.attributes().word("standard_name"));
    String marked = variable.attributes().word("positive").replaceFirst("wards?$", "");
    int sign;
    String why;
    if (!marked.isEmpty()) {
      sign =
          new Setting(file.name() + ", attribute " + variable.name() + ":positive", marked)
                  .is("up", "down")
              ? up
              : -up;
      why = "its attribute positive says";
      if (quantity.shape() == Shape.HEATING && sign < 0) {
        throw file.bad(
            variable.name()
                + " is marked positive up, which does not say whether it heats or cools the column."
                + " Give --positive "
                + label
                + "=down if positive values heat it, and --positive "
                + label
                + "=up if they cool it");
      }
    } else if (byName < 0) {
      // ERA5's downward fluxes carry the standard names of upward ones.
      sign = -1;
      why = "is usual for that name";
    } else {
      sign = byStandard != 0 ? byStandard : 1;
      why = byStandard != 0 ? "its standard_name says" : "nothing in the file says otherwise";
      if (byStandard == 0
          && variable
              .attributes()
              .longName()
              .matches(up > 0 ? ".*\\bdownwards?\\b.*" : ".*\\bupwards?\\b.*")
          && quantity.shape() != Shape.HEATING) {
        throw file.bad(
            variable.name()
                + " may be counted the other way, by its long_name; give --positive "
                + label
                + "=up or "
                + label
                + "=down");
      }
    }
    // The list of schemes has given a named flux its direction.
    boolean unsure =
        quantity.variable().isEmpty()
            && marked.isEmpty()
            && byStandard == 0
            && (byName == 0 || isShared(variable));
    if (sign < 0 || unsure) {
      String way =
          quantity.shape() == Shape.HEATING
              ? "where it heats the column"
              : sign == up ? "upward" : "downward";
      notes.add(
          variable.name()
              + " is taken as positive "
              + way
              + ", as "
              + why
              + "; --positive "
              + label
              + "=up|down overrides that.");
    }
    return sign;
  }

  /** CAM and ModelE both have these names, so the name does not give the sign. */
  static boolean isShared(Variable variable) {
    return List.of("shflx", "lhflx").contains(variable.name().toLowerCase(Locale.ROOT));
  }

  double toSi(double value) {
    return form == Form.LOGARITHM ? StrictMath.exp(value) : sign * units.toSi(value);
  }
}
