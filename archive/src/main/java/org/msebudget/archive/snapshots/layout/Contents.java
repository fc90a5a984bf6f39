package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.layout.Finder.Match;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Spelling;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.FluxKind;

/** The quantities that a run's files hold, and what follows from those that they lack. */
final class Contents {

  /** Where these are absent they are 0, so a slip in their names would change the budget. */
  private static final List<InputQuantity> ZERO_IF_ABSENT =
      List.of(InputQuantity.PRSN, InputQuantity.DISSIPATION);

  /** What adds to cloud ice and cloud liquid, unless the user names their variables. */
  private static final Map<Field, List<InputQuantity>> FALLING =
      Map.of(
          Field.QI,
          List.of(InputQuantity.QSNOW, InputQuantity.QGRAUPEL),
          Field.QL,
          List.of(InputQuantity.QRAIN));

  final Map<InputQuantity, List<InputVariable>> inputs = new LinkedHashMap<>();

  /** What adds up to each field. Only ice and liquid may have more than one. */
  final Map<Field, List<InputQuantity>> fields = new EnumMap<>(Field.class);

  final FluxSources fluxes;
  private final List<Axes> files;
  private final Finder finder;
  private final RunCoordinates frame;

  Contents(List<Axes> files, Finder finder, RunCoordinates frame) {
    this.files = files;
    this.finder = finder;
    this.frame = frame;
    for (Field field : EnumSet.range(Field.T, Field.DP)) {
      List<InputQuantity> species = species(field).stream().filter(this::found).toList();
      if (!species.isEmpty()) {
        fields.put(field, species);
        species.forEach(this::hold);
      }
    }
    Stream.of(InputQuantity.ZS, InputQuantity.SFTLF).filter(this::found).forEach(this::hold);
    fluxes = new FluxSources(files, finder, frame);
    fluxes.sums.values().forEach(sum -> sum.forEach(part -> hold(part.quantity())));
    requireEachSpeciesOnce();
    if (inputs.containsKey(InputQuantity.HFLS)) {
      noteEvaporation();
    }
    noteIdleSettings();
    if (fields.containsKey(Field.QI) && !fluxes.has(FluxKind.PRSN)) {
      frame.notes().add("There is ice but no snowfall, prsn, so snow that falls shows as a leak.");
    }
    noteUnread();
  }

  static List<InputQuantity> required(FileDeclaration run) {
    return needsWinds(run)
        ? List.of(
            InputQuantity.T,
            InputQuantity.QV,
            InputQuantity.U,
            InputQuantity.V,
            InputQuantity.PS,
            InputQuantity.ZS)
        : List.of(InputQuantity.T, InputQuantity.QV, InputQuantity.PS, InputQuantity.ZS);
  }

  private static boolean needsWinds(FileDeclaration run) {
    return run.gradients() || run.energy().totalLeaks();
  }

  private List<InputQuantity> species(Field field) {
    boolean halfOfWind =
        (field == Field.U || field == Field.V)
            && !(finder.findsAtBoundaries(InputQuantity.U)
                && finder.findsAtBoundaries(InputQuantity.V));
    if ((field == Field.DP && frame.levels().hybrid())
        || (field == Field.OMEGA && !frame.declaration().gradients())
        || (halfOfWind && !needsWinds(frame.declaration()))) {
      return List.of();
    }
    InputQuantity quantity = InputQuantity.labelled(field.label());
    Optional<Setting> chosen = frame.settings().get("var." + field.label());
    if (!FALLING.containsKey(field)) {
      return List.of(quantity);
    }
    Stream<InputQuantity> own =
        chosen
            .filter(sum -> sum.text().contains("+"))
            .map(
                sum ->
                    Arrays.stream(sum.text().split("\\+", -1))
                        .map(
                            name ->
                                quantity.in(
                                    new Setting(sum.origin(), name.strip()), field.label())))
            .orElse(Stream.of(quantity));
    return Stream.concat(
            own,
            FALLING.getOrDefault(field, List.of()).stream()
                .filter(
                    falling ->
                        frame.settings().get("var." + falling.label()).isPresent()
                            || (chosen.isEmpty() && finder.findsAtBoundaries(falling))))
        .toList();
  }

  private void requireEachSpeciesOnce() {
    Set<String> seen = new HashSet<>();
    for (Field field : List.of(Field.QV, Field.QI, Field.QL)) {
      for (InputQuantity species : fields.getOrDefault(field, List.of())) {
        Match first = finder.find(species).get(0);
        if (!seen.add(first.variable().name())) {
          throw first
              .axes()
              .file()
              .bad(
                  first.variable().name()
                      + " counts twice as water; name each species once, with --var qi=NAME+NAME and --var ql=NAME+NAME");
        }
      }
    }
  }

  private void noteIdleSettings() {
    for (InputQuantity quantity : InputQuantity.all()) {
      boolean read =
          inputs.keySet().stream()
              .anyMatch(held -> held.label().equalsIgnoreCase(quantity.label()));
      for (String option : List.of("var.", "units.", "positive.")) {
        frame
            .settings()
            .get(option + quantity.label())
            .filter(setting -> !read && !setting.text().equalsIgnoreCase("none"))
            .ifPresent(
                setting ->
                    frame
                        .notes()
                        .add(
                            setting.origin()
                                + " has no effect: "
                                + quantity.label()
                                + " is not read."));
      }
    }
  }

  private boolean found(InputQuantity quantity) {
    return !finder.find(quantity).isEmpty();
  }

  private void hold(InputQuantity quantity) {
    inputs.put(
        quantity,
        finder.find(quantity).stream()
            .map(match -> InputVariable.of(quantity, match, frame))
            .toList());
  }

  private void noteEvaporation() {
    if (frame.settings().get("var.hfls").isEmpty()) {
      files
          .get(0)
          .file()
          .variable("QFLX")
          .ifPresent(
              qflx ->
                  frame
                      .notes()
                      .add(
                          "A latent heat flux that counts sublimation shows as a leak over ice; --var hfls="
                              + qflx.name()
                              + " takes Lv times evaporation."));
    }
  }

  /** Lists the fields that are passed over, where one of them may be what the run lacks. */
  private void noteUnread() {
    Set<String> read = new HashSet<>();
    inputs.values().forEach(all -> all.forEach(input -> read.add(input.source().variable.name())));
    Set<String> unread = new TreeSet<>();
    for (Axes axes : files) {
      for (Variable variable : axes.fields()) {
        if (!read.contains(variable.name())) {
          unread.add(variable.name());
        }
      }
    }
    List<String> absent = new ArrayList<>();
    for (InputQuantity quantity :
        List.of(InputQuantity.QI, InputQuantity.PRSN, InputQuantity.DISSIPATION)) {
      String label = quantity.label();
      if (!inputs.containsKey(quantity)
          && !(quantity == InputQuantity.QI && fields.containsKey(Field.QI))
          && !(quantity == InputQuantity.PRSN && fluxes.has(FluxKind.PRSN))
          && frame.settings().get("var." + label).isEmpty()) {
        absent.add(label);
        Spelling.nearest(label, ZERO_IF_ABSENT.contains(quantity) ? unread : Set.of())
            .ifPresent(
                near -> {
                  throw new BadInputException(
                      FileLayout.names(files)
                          + ": has no "
                          + label
                          + ", which is then 0, but has "
                          + Text.quote(near)
                          + "; give --var "
                          + label
                          + "="
                          + Text.oneLine(near)
                          + " if that is it, and --var "
                          + label
                          + "=none if not");
                });
      }
    }
    if (!unread.isEmpty()) {
      frame
          .notes()
          .add(
              "Not read: "
                  + Text.quote(String.join(", ", unread))
                  + "."
                  + (absent.isEmpty()
                      ? ""
                      : " Taken as 0: "
                          + String.join(", ", absent)
                          + ". --var QUANTITY=NAME reads a variable."));
    }
  }
}
