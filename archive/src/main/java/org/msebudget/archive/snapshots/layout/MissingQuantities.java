package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.run.Constants;
import org.msebudget.core.units.ParsedUnits;

/** The one refusal that lists all that a run needs and its files lack. */
final class MissingQuantities {
  private static final int MOST_SUGGESTED = 4;

  private final List<Axes> files;
  private final Finder finder;
  private final Constants constants;

  MissingQuantities(List<Axes> files, Finder finder, Constants constants) {
    this.files = files;
    this.finder = finder;
    this.constants = constants;
  }

  void refuseAny(List<InputQuantity> required, boolean hasLayers) {
    List<InputQuantity> absent = required.stream().filter(q -> finder.find(q).isEmpty()).toList();
    if (absent.isEmpty() && hasLayers) {
      return;
    }
    Set<String> taken = new HashSet<>();
    required.forEach(q -> finder.find(q).forEach(match -> taken.add(match.variable().name())));
    List<String> sentences = new ArrayList<>();
    if (!absent.isEmpty()) {
      sentences.add(
          "there is no variable for "
              + String.join(", ", absent.stream().map(InputQuantity::label).toList())
              + (absent.size() == 1 ? ", which is required" : ", which are required"));
    }
    absent.forEach(quantity -> sentences.add(mend(quantity, taken)));
    if (absent.contains(InputQuantity.U) || absent.contains(InputQuantity.V)) {
      sentences.add("Leaks alone need no winds, with --no-gradients, unless leak_energy is total");
    }
    if (!hasLayers) {
      sentences.add(
          (absent.isEmpty() ? "there" : "There")
              + " is no ak and bk, which give the pressure of the layers' interfaces, nor hyai and"
              + " hybi, nor formula_terms for the interfaces, nor a thickness dp. Name them with --var ak=NAME --var"
              + " bk=NAME, add the file that has them, or list ak and bk in a file for --config. A model on heights gives zi and rho in their place");
    }
    throw new BadInputException(
        Text.oneLine(FileLayout.names(files) + ": " + String.join(". ", sentences)));
  }

  private String mend(InputQuantity quantity, Set<String> taken) {
    List<String> likely =
        files.stream()
            .flatMap(
                axes ->
                    axes.file().variables().stream().filter(v -> Finder.fits(axes, v, quantity)))
            .filter(v -> !taken.contains(v.name()) && hasUnitsOf(quantity, v))
            .sorted(Comparator.comparing((Variable v) -> -likeness(quantity, v)))
            .map(v -> finder.nameToGive(v, quantity))
            .distinct()
            .limit(MOST_SUGGESTED)
            .toList();
    return "Give --var "
        + quantity.label()
        + "=NAME for "
        + quantity.standardNames().get(0)
        + (likely.isEmpty()
            ? ", which is otherwise found as " + String.join(", ", quantity.usualNames())
            : ", likely " + String.join(" or ", likely));
  }

  private boolean hasUnitsOf(InputQuantity quantity, Variable variable) {
    return ParsedUnits.parse(variable.attributes().word("units"))
        .flatMap(units -> quantity.measure().from(units, constants))
        .isPresent();
  }

  /**
   * Counts the words of the standard name that it bears, and a name that starts like a usual one.
   */
  private static long likeness(InputQuantity quantity, Variable variable) {
    String name = variable.name().toLowerCase(Locale.ROOT);
    String said =
        (name + " " + variable.attributes().longName())
            .replace("zonal", "eastward")
            .replace("meridional", "northward");
    return Arrays.stream(quantity.standardNames().get(0).split("_", -1))
            .filter(said::contains)
            .count()
        + (quantity.usualNames().stream()
                .anyMatch(usual -> name.startsWith(usual.toLowerCase(Locale.ROOT)))
            ? 1
            : 0);
  }
}
