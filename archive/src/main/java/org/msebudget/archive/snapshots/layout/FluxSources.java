package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.msebudget.archive.snapshots.layout.Recipes.Part;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.SchemeList;

/** The variables that give each of a run's fluxes, standard or named. Each counts exactly once. */
final class FluxSources {
  /** By the flux's name, the standard ones first. */
  final Map<String, List<Part>> sums = new LinkedHashMap<>();

  private final List<Axes> files;
  private final Finder finder;
  private final SchemeList schemes;
  private final Notes notes;

  FluxSources(List<Axes> files, Finder finder, RunCoordinates frame) {
    this.files = files;
    this.finder = finder;
    schemes = frame.declaration().schemes();
    notes = frame.notes();
    Map<String, List<Part>> named = new LinkedHashMap<>();
    schemes
        .namedFluxes()
        .forEach(
            (name, kind) ->
                named.put(name, List.of(Recipes.plus(named(name, kind, frame.settings())))));
    Set<String> inNamed =
        named.values().stream().map(sum -> variableOf(sum.get(0))).collect(Collectors.toSet());
    Recipes recipes =
        new Recipes(this::found, frame.declaration().constants().lv(), frame.settings());
    List<String> unanswered = new ArrayList<>();
    for (Flux flux : Flux.values()) {
      // On other layers a variable of that name is more likely a diagnostic than the model's own.
      if (flux == Flux.PRESSURE_WORK
          && frame.levels().vertical() != Vertical.HEIGHT
          && frame.settings().get("var." + flux.label()).isEmpty()) {
        continue;
      }
      List<Part> sum = recipes.of(InputQuantity.labelled(flux.label()));
      List<Part> present = sum.stream().filter(part -> found(part.quantity())).toList();
      List<Part> unnamed =
          present.stream().filter(part -> !inNamed.contains(variableOf(part))).toList();
      if (flux == Flux.DISSIPATION && unnamed.isEmpty() && !schemes.answersFor(flux)) {
        continue;
      }
      if (!schemes.leavesUnanswered(flux)) {
        add(flux, sum, present);
      } else if (unnamed.size() < present.size()) {
        unnamed.forEach(part -> unanswered.add(mendOfPart(flux, part)));
      } else if (schemes.fluxes().noneMatch(item -> item.kind().label().equals(flux.label()))) {
        if (present.size() == sum.size()) {
          unanswered.add(mend(flux, sum));
        } else {
          add(flux, sum, present);
        }
      } else if (present.size() == sum.size()) {
        noteReplaced(flux);
      }
    }
    if (!unanswered.isEmpty()) {
      throw bad(
          "no scheme answers for some of the fluxes that it holds. Set schemes in a file for --config, joining a scheme's fluxes by +. "
              + String.join(" ", unanswered));
    }
    sums.putAll(named);
    requireEachVariableOnce();
    noteUnverified();
  }

  static InputQuantity quantityOf(FluxKind kind) {
    return kind == FluxKind.HEAT ? InputQuantity.DISSIPATION : InputQuantity.labelled(kind.label());
  }

  private InputQuantity named(String name, FluxKind kind, Settings settings) {
    Setting variable =
        settings
            .get("var." + name)
            .orElse(new Setting("schemes, flux " + kind.label() + ":" + name, name));
    InputQuantity quantity = quantityOf(kind).in(variable, name);
    if (!found(quantity)) {
      throw variable.bad("a named flux cannot be left out; take it out of the list of schemes");
    }
    return quantity;
  }

  private boolean found(InputQuantity quantity) {
    return !finder.find(quantity).isEmpty();
  }

  private String variableOf(Part part) {
    return finder.find(part.quantity()).get(0).variable().name();
  }

  private BadInputException bad(String problem) {
    return new BadInputException(Text.oneLine(FileLayout.names(files) + ": " + problem));
  }

  private String mend(Flux flux, List<Part> sum) {
    String label = flux.label();
    boolean severalSchemes = sum.size() > 1 && sum.stream().allMatch(part -> part.weight() == 1);
    return "Write the scheme that gives "
        + label
        + " as NAME="
        + label
        + (severalSchemes
            ? ", or those of its parts as "
                + Text.list(
                    sum.stream().map(part -> "NAME=" + label + ":" + variableOf(part)).toList())
            : "")
        + ", or leave it out with --var "
        + label
        + "=none.";
  }

  private String mendOfPart(Flux flux, Part part) {
    return "Write the scheme that gives "
        + variableOf(part)
        + " as NAME="
        + (part.weight() < 0 ? "-" : "")
        + flux.label()
        + ":"
        + variableOf(part)
        + ", or leave it out with --var "
        + part.quantity().label()
        + "=none.";
  }

  private void noteReplaced(Flux flux) {
    String named =
        schemes
            .fluxes()
            .filter(item -> item.kind().label().equals(flux.label()) && item.sign() > 0)
            .map(item -> "-" + item.label())
            .collect(Collectors.joining());
    notes.add(
        "No scheme answers for "
            + flux.label()
            + ", so the named fluxes of its kind take its place. If it holds more than they do,"
            + " write the scheme that gives the rest as NAME="
            + flux.label()
            + named
            + ".");
  }

  private void add(Flux flux, List<Part> sum, List<Part> present) {
    if (present.size() == sum.size()) {
      sums.put(flux.label(), sum);
    } else if (!present.isEmpty()) {
      List<String> absent =
          sum.stream()
              .filter(part -> !present.contains(part))
              .map(part -> part.quantity().label())
              .toList();
      String problem =
          flux.label()
              + " = "
              + Recipes.describe(sum)
              + " cannot be formed without "
              + String.join(" and ", absent)
              + "; name what is lacking with --var";
      if (flux == Flux.PRSN) {
        throw bad(problem + ", or give --var prsn=none");
      }
      notes.add(problem + ".");
    }
  }

  /** A variable may be a named flux and a part of a standard one, which a bare scheme may claim. */
  private void requireEachVariableOnce() {
    Map<List<Object>, Integer> counts = new HashMap<>();
    Map<List<Object>, List<String>> users = new LinkedHashMap<>();
    for (Scheme scheme : schemes.all()) {
      for (SchemeFlux item : scheme.fluxes()) {
        for (Part part : sums.getOrDefault(item.name(), List.of())) {
          List<Object> key = List.of(variableOf(part), item.kind());
          counts.merge(key, part.weight() < 0 ? -item.sign() : item.sign(), Integer::sum);
          users
              .computeIfAbsent(key, k -> new ArrayList<>())
              .add(scheme.name() + "=" + item.label());
        }
      }
    }
    users.forEach(
        (key, items) -> {
          if (Math.abs(counts.getOrDefault(key, 0)) > 1) {
            throw bad(
                key.get(0)
                    + " counts twice, in "
                    + Text.list(items)
                    + "; in schemes, give each scheme its own part as KIND:NAME, or subtract it from the whole with -");
          }
        });
  }

  private void noteUnverified() {
    for (Scheme scheme : schemes.all()) {
      List<String> absent =
          scheme.fluxes().stream()
              .map(SchemeFlux::name)
              .filter(name -> !name.equals(Flux.PRSN.label()) && !sums.containsKey(name))
              .toList();
      if (!absent.isEmpty()) {
        notes.add(
            "The scheme "
                + scheme.name()
                + " is unverified: there is no "
                + String.join(" or ", absent)
                + ". If a variable holds it, name that with --var "
                + absent.get(0)
                + "=NAME.");
      }
    }
  }

  /** Whether the run has a flux of this kind, standard or named. */
  boolean has(FluxKind kind) {
    return sums.containsKey(kind.label())
        || schemes.fluxes().anyMatch(item -> item.kind() == kind && sums.containsKey(item.name()));
  }
}
