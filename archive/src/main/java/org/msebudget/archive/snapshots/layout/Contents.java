package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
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
import org.msebudget.core.Lookup;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.option.Option;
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

  /** What adds up to the layers' pressure, if T is potential temperature. */
  final List<InputQuantity> pressure;

  final FluxSources fluxes;
  private final List<Axes> files;
  private final Finder finder;
  private final RunCoordinates frame;

  /** Takes the names of the variables that give the layers. */
  Contents(List<Axes> files, Finder finder, RunCoordinates frame, Set<String> ofLayers) {
    this.files = files;
    this.finder = finder;
    this.frame = frame;
    for (Field field : Field.values()) {
      List<InputQuantity> species = species(field).stream().filter(this::found).toList();
      if (!species.isEmpty()) {
        species.forEach(this::hold);
        fields.put(field == Field.W && isAtInterfaces(InputQuantity.W) ? Field.WI : field, species);
      }
    }
    pressure =
        frame.declaration().get(Option.THETA).isPresent()
            ? parts(InputQuantity.P).toList()
            : List.of();
    if (!pressure.stream().allMatch(this::found)) {
      throw frame
          .declaration()
          .get(Option.THETA)
          .orElseThrow()
          .bad(
              "needs p, the pressure of each layer at every boundary; name it with --var p=NAME, or its parts with --var p=P+PB");
    }
    pressure.forEach(this::hold);
    holdWindAngle();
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
    noteUnread(ofLayers);
  }

  static List<InputQuantity> required(FileDeclaration run, Vertical vertical) {
    List<InputQuantity> required = new ArrayList<>(List.of(InputQuantity.T, InputQuantity.QV));
    if (needsWinds(run)) {
      required.addAll(List.of(InputQuantity.U, InputQuantity.V));
    }
    required.addAll(
        switch (vertical) {
          case PRESSURE -> List.of(InputQuantity.PS, InputQuantity.ZS);
          case ANELASTIC -> List.of();
          case HEIGHT -> List.of(InputQuantity.RHO);
        });
    return required;
  }

  private boolean isAtInterfaces(InputQuantity quantity) {
    return Lookup.get(inputs, quantity).get(0).source().length(DimensionRole.LEV)
        > frame.levels().count();
  }

  /** Winds on a mesh's faces run along its grid. Others are turned if the user names the angle. */
  private void holdWindAngle() {
    List<InputVariable> winds =
        Stream.of(InputQuantity.U, InputQuantity.V)
            .flatMap(wind -> inputs.getOrDefault(wind, List.of()).stream())
            .toList();
    if (winds.isEmpty()
        || !frame.declaration().gradients()
        || !(frame.columns().grid().domain() instanceof Mesh)) {
      return;
    }
    if (winds.stream().noneMatch(wind -> wind.source().averaged())
        && frame.settings().get("var.sinalpha").isEmpty()) {
      winds.forEach(
          wind ->
              Lookalikes.checkDirection(
                  wind.source().axes, wind.source().variable, wind.quantity(), frame.notes()));
    } else if (found(InputQuantity.SINALPHA) && found(InputQuantity.COSALPHA)) {
      hold(InputQuantity.SINALPHA);
      hold(InputQuantity.COSALPHA);
    } else {
      throw winds
          .get(0)
          .source()
          .bad(
              "runs along the grid, and the sine and cosine of the grid's angle turn it; add the file that has them, name them with --var sinalpha=NAME --var cosalpha=NAME, or give --no-gradients");
    }
  }

  /** Whether the files give a field, as opposed to the layers or nothing. */
  private boolean isRead(Field field) {
    boolean onPressure = frame.levels().vertical() == Vertical.PRESSURE;
    boolean gradients = frame.declaration().gradients();
    return switch (field) {
      case PS, DP, RHO -> frame.levels().fields().contains(field);
      case Z, DZ -> false;
      case OMEGA -> onPressure && gradients;
      case W, WI ->
          !onPressure
              && (gradients || frame.levels().vertical() == Vertical.HEIGHT)
              && (field == Field.WI) == found(InputQuantity.WI);
      case U, V ->
          needsWinds(frame.declaration())
              || (finder.findsAtBoundaries(InputQuantity.U)
                  && finder.findsAtBoundaries(InputQuantity.V));
      case T, QV, QI, QL -> true;
    };
  }

  /** The quantity itself, or the variables that the user has joined by +. */
  private Stream<InputQuantity> parts(InputQuantity quantity) {
    return frame
        .settings()
        .get("var." + quantity.label())
        .filter(sum -> sum.text().contains("+"))
        .map(
            sum ->
                Arrays.stream(sum.text().split("\\+", -1))
                    .map(
                        name ->
                            quantity.in(new Setting(sum.origin(), name.strip()), quantity.label())))
        .orElse(Stream.of(quantity));
  }

  private static boolean needsWinds(FileDeclaration run) {
    return run.gradients() || run.energy().totalLeaks();
  }

  private List<InputQuantity> species(Field field) {
    if (!isRead(field)) {
      return List.of();
    }
    InputQuantity quantity = InputQuantity.labelled(field.label());
    Optional<Setting> chosen = frame.settings().get("var." + field.label());
    if (!FALLING.containsKey(field)) {
      return List.of(quantity);
    }
    return Stream.concat(
            parts(quantity),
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
  private void noteUnread(Set<String> ofLayers) {
    Set<String> read = new HashSet<>(ofLayers);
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
