package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.layout.Recipes.Part;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.archive.snapshots.vocabulary.Spelling;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;

/** The quantities that a run's files hold, and what follows from those that they lack. */
final class Contents {
  static final List<InputQuantity> REQUIRED =
      List.of(
          InputQuantity.T,
          InputQuantity.QV,
          InputQuantity.U,
          InputQuantity.V,
          InputQuantity.PS,
          InputQuantity.ZS);

  /** Where these are absent they are 0, so a slip in their names would change the budget. */
  private static final List<InputQuantity> ZERO_IF_ABSENT =
      List.of(InputQuantity.PRSN, InputQuantity.DISSIPATION);

  final Map<InputQuantity, List<InputVariable>> inputs = new EnumMap<>(InputQuantity.class);
  final Map<Flux, List<Part>> fluxes = new EnumMap<>(Flux.class);

  private final List<Axes> files;
  private final Finder finder;
  private final RunCoordinates frame;

  Contents(List<Axes> files, Finder finder, RunCoordinates frame) {
    this.files = files;
    this.finder = finder;
    this.frame = frame;
    for (InputQuantity quantity : InputQuantity.values()) {
      if (!quantity.isFlux() && found(quantity)) {
        hold(quantity);
      }
    }
    Recipes recipes =
        new Recipes(this::found, frame.declaration().constants().lv(), frame.settings());
    for (Flux flux : Flux.values()) {
      addFlux(flux, recipes.of(InputQuantity.valueOf(flux.name())));
    }
    for (InputQuantity quantity : InputQuantity.values()) {
      for (String option : List.of("var.", "units.", "positive.")) {
        frame
            .settings()
            .get(option + quantity.label())
            .filter(
                setting ->
                    !inputs.containsKey(quantity) && !setting.text().equalsIgnoreCase("none"))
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
    noteUnverified();
    noteUnread();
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

  private void addFlux(Flux flux, List<Part> sum) {
    List<String> absent =
        sum.stream().map(Part::quantity).filter(q -> !found(q)).map(InputQuantity::label).toList();
    if (absent.isEmpty()) {
      if (Scheme.SOURCES.contains(flux)
          && frame.declaration().schemes().all().stream()
              .noneMatch(s -> s.fluxes().contains(SchemeFlux.of(flux)))) {
        throw new BadInputException(
            FileLayout.names(files)
                + ": holds "
                + flux.label()
                + ", and no scheme answers for it. In schemes, which --config can set,"
                + " write the one that does as NAME="
                + flux.label()
                + " (join several fluxes by +), or leave it out with --var "
                + flux.label()
                + "=none");
      }
      fluxes.put(flux, sum);
      sum.forEach(part -> hold(part.quantity()));
      if (flux == Flux.HFLS && inputs.containsKey(InputQuantity.HFLS)) {
        noteEvaporation();
      }
    } else if (absent.size() < sum.size()) {
      String problem =
          flux.label()
              + " = "
              + Recipes.describe(sum)
              + " cannot be formed without "
              + String.join(" and ", absent)
              + "; name what is lacking with --var";
      if (flux == Flux.PRSN) {
        throw new BadInputException(
            FileLayout.names(files) + ": " + problem + ", or give --var prsn=none");
      }
      frame.notes().add(problem + ".");
    }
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

  private void noteUnverified() {
    for (Scheme scheme : frame.declaration().schemes().all()) {
      List<String> absent =
          scheme.fluxes().stream()
              .flatMap(f -> f.standard().stream())
              .filter(f -> f != Flux.PR)
              .filter(f -> f != Flux.PRSN && !fluxes.containsKey(f))
              .map(Flux::label)
              .toList();
      if (!absent.isEmpty()) {
        frame
            .notes()
            .add(
                "The scheme "
                    + scheme.name()
                    + " is unverified: there is no "
                    + String.join(" or ", absent)
                    + ". If a variable holds it, name that with --var "
                    + absent.get(0)
                    + "=NAME.");
      }
    }
    if (inputs.containsKey(InputQuantity.QI) && !fluxes.containsKey(Flux.PRSN)) {
      frame.notes().add("There is ice but no snowfall, prsn, so snow that falls shows as a leak.");
    }
  }

  /** Lists the fields that are passed over, where one of them may be what the run lacks. */
  private void noteUnread() {
    Set<String> read = new HashSet<>();
    inputs.values().forEach(all -> all.forEach(input -> read.add(input.source().variable.name())));
    Set<String> unread = new TreeSet<>();
    for (Axes axes : files) {
      for (Variable variable : axes.file().variables()) {
        if (axes.isField(variable) && !read.contains(variable.name())) {
          unread.add(variable.name());
        }
      }
    }
    List<String> absent = new ArrayList<>();
    for (InputQuantity quantity :
        List.of(InputQuantity.QI, InputQuantity.PRSN, InputQuantity.DISSIPATION)) {
      String label = quantity.label();
      if (!inputs.containsKey(quantity)
          && !(quantity == InputQuantity.PRSN && fluxes.containsKey(Flux.PRSN))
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
