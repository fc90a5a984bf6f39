package org.msebudget.archive.snapshots.layout;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.units.Measure;
import org.msebudget.core.units.ParsedUnits;

/** Reads a list of schemes, and rewrites one that has variables where it needs kinds of flux. */
final class SchemeAdvice {
  private static final Pattern BARE_ITEM = Pattern.compile("(?<=[=+-])\\w+(?=[\\s,+-]|$)");

  private SchemeAdvice() {}

  static SchemeList parse(Setting schemes, List<Dataset> files, Settings settings) {
    try {
      return schemes.as(SchemeList::parse);
    } catch (BadInputException refusal) {
      Recipes recipes = new Recipes(quantity -> true, 1, settings);
      String mended =
          BARE_ITEM
              .matcher(schemes.text())
              .replaceAll(
                  item ->
                      Matcher.quoteReplacement(
                          withKind(item.group(), files, recipes).orElse(item.group())));
      if (!parses(mended)) {
        throw refusal;
      }
      throw schemes.bad(
          "names variables where it needs kinds of flux. A flux of your own naming is written KIND:NAME, so"
              + " if these are the kinds that you mean, put this in a file for --config: schemes = "
              + mended);
    }
  }

  private static boolean parses(String schemes) {
    try {
      SchemeList.parse(schemes);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  private static Optional<String> withKind(String word, List<Dataset> files, Recipes recipes) {
    if (parses("a=" + word + " dynamics") || parses("a=" + word)) {
      return Optional.empty();
    }
    return files.stream()
        .flatMap(file -> file.variable(word).stream())
        .findFirst()
        .flatMap(
            variable ->
                kindOf(variable, recipes).map(kind -> kind.label() + ":" + variable.name()));
  }

  /** By the flux that it is known as a part of, and else by its units. */
  private static Optional<FluxKind> kindOf(Variable variable, Recipes recipes) {
    Optional<ParsedUnits> units = ParsedUnits.parse(variable.attributes().word("units"));
    return Stream.of(FluxKind.HFLS, FluxKind.HFSS, FluxKind.RAD, FluxKind.PRSN, FluxKind.PR)
        .filter(
            kind ->
                InputQuantity.all().stream()
                    .filter(part -> recipes.weightIn(FluxSources.quantityOf(kind), part) != 0)
                    .anyMatch(
                        part ->
                            part.signOfName(variable.name()) != 0
                                || part.signOfStandardName(
                                        variable.attributes().word("standard_name"))
                                    != 0))
        .findFirst()
        .or(
            () ->
                units
                    .flatMap(u -> Measure.WATER_FLUX.from(u, Constants.PAPER))
                    .map(u -> FluxKind.PR))
        .or(() -> units.filter(ParsedUnits.of("W m-2")::isLike).map(u -> FluxKind.HEAT));
  }
}
