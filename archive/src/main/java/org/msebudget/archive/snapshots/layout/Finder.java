package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity.Shape;
import org.msebudget.core.Lookup;
import org.msebudget.core.Text;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.option.Spelling;
import org.msebudget.core.units.ParsedUnits;

/** Finds a quantity's variables: as the user says, else by standard name, else by usual name. */
final class Finder {
  /** A variable, with its boundary if its name tells one. */
  record Match(Axes axes, Variable variable, Optional<Integer> boundary) {}

  /** Names that are tried only where no other is found: ECMWF's for ln ps, and WRF's. */
  private static final Map<InputQuantity, String> LAST_RESORTS =
      Map.of(
          InputQuantity.PS,
          Conversion.LOG_OF_PS,
          InputQuantity.QV,
          "qvapor",
          InputQuantity.ZS,
          "hgt");

  private final List<Axes> files;
  private final Boundaries boundaries;
  private final Settings settings;
  private final Notes notes;
  private final Map<InputQuantity, List<Match>> known = new HashMap<>();

  Finder(List<Axes> files, Boundaries boundaries, Settings settings, Notes notes) {
    this.files = files;
    this.boundaries = boundaries;
    this.settings = settings;
    this.notes = notes;
  }

  /** The variables of all files; a file has one, or one for each of some boundaries. */
  List<Match> find(InputQuantity quantity) {
    return known.computeIfAbsent(quantity, this::lookUp);
  }

  /**
   * Whether it is given as temperature is. A model may also write it once a step, as a diagnostic.
   */
  boolean findsAtBoundaries(InputQuantity quantity) {
    return find(InputQuantity.T).stream()
        .limit(1)
        .anyMatch(
            t ->
                find(quantity).stream()
                    .anyMatch(
                        other ->
                            other.variable.rank() >= t.variable.rank()
                                && other.boundary.isPresent() == t.boundary.isPresent()));
  }

  private List<Match> lookUp(InputQuantity quantity) {
    Optional<Setting> chosen =
        quantity.variable().or(() -> settings.get("var." + quantity.label()));
    List<Match> all = new ArrayList<>();
    if (chosen.isEmpty()) {
      files.forEach(axes -> all.addAll(search(axes, quantity)));
      if (all.isEmpty() && LAST_RESORTS.containsKey(quantity)) {
        files.forEach(
            axes ->
                all.addAll(
                    named(axes, quantity, new Setting("", Lookup.get(LAST_RESORTS, quantity)))));
      }
    } else if (!chosen.get().text().equalsIgnoreCase("none")) {
      files.forEach(axes -> all.addAll(named(axes, quantity, chosen.get())));
      if (all.isEmpty()) {
        throw chosen
            .get()
            .bad(
                "there is no variable "
                    + Text.quote(chosen.get().text())
                    + " in "
                    + FileLayout.names(files)
                    + Spelling.nearest(chosen.get().text(), names())
                        .map(near -> "; is it " + near + "?")
                        .orElse(".")
                    + (quantity.isFlux() && settings.get("var." + quantity.label()).isEmpty()
                        ? " A named flux is read from the variable of its name, or from the one that --var "
                            + quantity.label()
                            + "=NAME names."
                        : ""));
      }
    }
    return all;
  }

  /**
   * What --var takes for a variable: its name, less any mark of a boundary if it has a twin at
   * each.
   */
  String nameToGive(Variable variable, InputQuantity quantity) {
    return boundaries.readings(quantity.atBoundaries() ? variable.name() : "").stream()
        .map(Boundaries.Marked::stem)
        .filter(
            stem ->
                files.stream()
                    .anyMatch(
                        axes ->
                            matches(axes, quantity, axes.file().variables(), stem::equalsIgnoreCase)
                                    .size()
                                == boundaries.count()))
        .findFirst()
        .map(
            stem -> variable.name().substring(0, Math.min(stem.length(), variable.name().length())))
        .orElse(variable.name());
  }

  private List<String> names() {
    return files.stream()
        .flatMap(axes -> axes.file().variables().stream())
        .map(Variable::name)
        .distinct()
        .toList();
  }

  private List<Match> named(Axes axes, InputQuantity quantity, Setting chosen) {
    List<String> names = chosen.words();
    if (names.size() == 1) {
      return axes.file()
          .variable(names.get(0))
          .map(variable -> List.of(new Match(axes, variable, Optional.empty())))
          .orElseGet(
              () ->
                  one(
                      quantity,
                      matches(
                          axes,
                          quantity,
                          axes.file().variables(),
                          names.get(0)::equalsIgnoreCase)));
    }
    if (!quantity.atBoundaries() || names.size() != boundaries.count()) {
      throw chosen.bad(
          "takes one name"
              + (quantity.atBoundaries()
                  ? ", or one for each of the " + boundaries.count() + " boundaries"
                  : ""));
    }
    List<Match> found = new ArrayList<>();
    for (int b = 0; b < names.size(); b++) {
      Optional<Integer> boundary = Optional.of(b);
      axes.file().variable(names.get(b)).ifPresent(v -> found.add(new Match(axes, v, boundary)));
    }
    return found;
  }

  private List<Match> search(Axes axes, InputQuantity quantity) {
    List<Variable> fitting =
        axes.file().variables().stream().filter(v -> fits(axes, v, quantity)).toList();
    List<Variable> standard =
        fitting.stream()
            .filter(v -> quantity.signOfStandardName(v.attributes().word("standard_name")) != 0)
            .toList();
    List<Match> found = matches(axes, quantity, standard, name -> true);
    List<Match> plain = matches(axes, quantity, fitting, quantity.label()::equalsIgnoreCase);
    if (!found.isEmpty()) {
      List<Match> both = found.stream().filter(plain::contains).toList();
      if (!plain.isEmpty() && both.isEmpty()) {
        notes.add(
            quantity.label()
                + " is read from "
                + found.get(0).variable.name()
                + " for its standard_name, and not from "
                + plain.get(0).variable.name()
                + "; choose with --var "
                + quantity.label()
                + "=NAME.");
      }
      return one(quantity, both.isEmpty() ? found : plain);
    }
    if (plain.isEmpty()) {
      plain =
          matches(
              axes,
              quantity,
              fitting.stream().filter(Finder::isNotVerticalWind).toList(),
              name -> quantity.signOfName(name) != 0);
    }
    if (plain.isEmpty()) {
      // One with the wrong shape is refused for that, and not passed over.
      return axes.file().variables().stream()
          .filter(v -> v.name().equals(quantity.label()) && !isNearSurface(v))
          .map(v -> new Match(axes, v, Optional.<Integer>empty()))
          .toList();
    }
    return one(quantity, plain);
  }

  private static boolean isNearSurface(Variable variable) {
    return variable.attributes().word("coordinates").contains("height");
  }

  /** ERA5 calls omega w, which to others is the vertical wind in m/s. */
  private static boolean isNotVerticalWind(Variable variable) {
    return !variable.name().toLowerCase(Locale.ROOT).startsWith("w")
        || ParsedUnits.parse(variable.attributes().word("units"))
            .filter(ParsedUnits.of("m/s")::isLike)
            .isEmpty();
  }

  /** Tells air temperature on layers from that at 2 m, and surface geopotential from that aloft. */
  static boolean fits(Axes axes, Variable variable, InputQuantity quantity) {
    List<Optional<DimensionRole>> along =
        variable.dimensions().stream().filter(d -> d.length() != 1).map(axes::of).toList();
    boolean layered = along.contains(Optional.of(DimensionRole.LEV));
    return variable.storage().isNumber()
        && (variable.rank() >= 2 || axes.isField(variable))
        && (quantity.shape() == Shape.LAYERS
            ? layered || along.contains(Optional.<DimensionRole>empty())
            : !layered);
  }

  /** The variables whose names, with or without the mark of a boundary, are accepted. */
  private List<Match> matches(
      Axes axes, InputQuantity quantity, List<Variable> variables, Predicate<String> accepted) {
    List<Match> found = new ArrayList<>();
    for (Variable variable : variables) {
      Optional<Integer> marked =
          boundaries.readings(quantity.atBoundaries() ? variable.name() : "").stream()
              .filter(reading -> accepted.test(reading.stem()))
              .map(Boundaries.Marked::boundary)
              .findFirst();
      if (marked.isPresent() || accepted.test(variable.name())) {
        found.add(new Match(axes, variable, marked));
      }
    }
    return found;
  }

  /** Refuses to choose between two variables for the same thing. */
  private List<Match> one(InputQuantity quantity, List<Match> found) {
    List<Match> whole =
        found.stream()
            .filter(m -> m.axes.positions(m.variable).containsKey(DimensionRole.BOUNDARY))
            .toList();
    List<Match> marked = found.stream().filter(m -> mark(m).isPresent()).toList();
    List<Match> best = !whole.isEmpty() ? whole : marked.size() > 1 ? marked : found;
    boolean apart =
        marked.containsAll(best)
            && best.stream().map(Finder::mark).distinct().count() == best.size();
    if (best.size() > 1 && !apart) {
      throw best.get(0)
          .axes
          .file()
          .bad(
              quantity.label()
                  + " could be any of "
                  + Text.quote(
                      String.join(", ", best.stream().map(m -> m.variable.name()).toList()))
                  + "; choose with --var "
                  + quantity.label()
                  + "=NAME"
                  + (quantity.atBoundaries()
                      ? ", or if there is one for each boundary, list the ends of their names with --boundaries"
                      : ""));
    }
    return best;
  }

  private static Optional<String> mark(Match match) {
    return match
        .variable
        .attributes()
        .text("boundary")
        .or(() -> match.boundary.map(String::valueOf));
  }
}
