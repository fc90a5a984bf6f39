package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.option.WindPoints;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.LiquidIceEnergy;
import org.msebudget.core.run.RunDraft;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Timeline;

/** What a run says of itself, in the user's settings or else in its files' global attributes. */
public final class FileDeclaration {
  private static final Pattern FIRST_BOUNDARY = Pattern.compile("(?i).*(_b?0|_start)|t0");

  private final Settings settings;
  private final Map<Option, Setting> attributes = new EnumMap<>(Option.class);
  private final RunDraft draft = new RunDraft("files");
  private final double stepSeconds;

  FileDeclaration(List<Dataset> files, Settings settings, Notes notes) {
    this.settings = settings;
    GlobalAttributes global = new GlobalAttributes(files, settings, notes);
    Function<Setting, SchemeList> schemes = list -> SchemeAdvice.parse(list, files, settings);
    for (Option option : Option.all(Option::ofRun)) {
      global
          .agreed(option, option == Option.SCHEMES ? schemes : given -> meaning(option, given))
          .ifPresent(found -> attributes.put(option, found));
    }
    for (Option option : List.of(Option.GRID, Option.PERIODIC, Option.VERTICAL)) {
      global
          .agreed(option, given -> given.as(option.form()::readWord))
          .ifPresent(found -> attributes.put(option, found));
    }
    global
        .agreed(Option.WINDS, given -> given.as(WindPoints::parse))
        .ifPresent(found -> attributes.put(Option.WINDS, found));
    global
        .agreed(Option.THETA, Setting::pascals)
        .ifPresent(found -> attributes.put(Option.THETA, found));
    global
        .agreed(Option.THETA_OFFSET, Setting::number)
        .ifPresent(found -> attributes.put(Option.THETA_OFFSET, found));
    Dataset first = files.get(0);
    if (get(Option.SCHEMES).map(schemes).isEmpty()) {
      throw settings.get(Option.BOUNDARIES).isEmpty()
              && files.stream().noneMatch(FileDeclaration::hasBoundaries)
          ? history(first)
          : first.bad(
              "has no global attribute schemes, which names the scheme before each boundary; put a"
                  + " line like 'schemes = "
                  + SchemeList.MODEL_E3
                  + "' in a file, and give it with --config");
    }
    // The spacing of the times is no guide: a file may hold only every n-th step.
    stepSeconds =
        global
            .agreed(Option.STEP_SECONDS, FileDeclaration::step)
            .or(() -> settings.get(Option.STEP_SECONDS))
            .map(FileDeclaration::step)
            .orElseThrow(
                () ->
                    first.bad(
                        "has no global attribute time_step_seconds, the length of one model step;"
                            + " put a line like 'time_step_seconds = 1800' in a file, and give it with --config"));
    applyTo(draft::set);
    settings.requireKnown(InputQuantity.settingKeys(schemes().namedFluxes().keySet()));
    if (get(Option.THETA).isEmpty() || LiquidIceEnergy.isGiven(draft.options())) {
      settings
          .get(Option.THETA_OFFSET)
          .or(() -> get(Option.THETA))
          .ifPresent(
              idle -> {
                throw idle.bad(
                    "is for potential temperature, so it needs the option theta, and no other temperature");
              });
    }
  }

  /** Checks a value, and gives the same for two that differ only in how they are written. */
  private static Object meaning(Option option, Setting given) {
    given.as(text -> new RunDraft("files").set(option, text));
    return switch (option.form().kind()) {
      case NUMBER -> given.number();
      case WORD, SWITCH -> option.form().readWord(given.text());
      default ->
          option == Option.TOLERANCE
              ? Thresholds.DEFAULT.withTolerances(given.text())
              : given.words();
    };
  }

  private static double step(Setting setting) {
    double seconds = setting.number();
    return setting.as(text -> new Timeline(ModelCalendar.STANDARD, 0, seconds)).stepSeconds();
  }

  /** Notes the constants that nobody has given. */
  void noteConstants(boolean spherical, Notes notes) {
    List<String> assumed = new ArrayList<>();
    constants()
        .byOption()
        .forEach(
            (option, value) -> {
              if (get(option).isEmpty() && (spherical || option != Option.RADIUS)) {
                assumed.add(option.label() + " = " + value);
              }
            });
    if (!assumed.isEmpty()) {
      notes.add(
          "ModelE3's constants are taken where none are given: "
              + String.join(", ", assumed)
              + ". If the model's differ, that shows as a leak; give them with --config.");
    }
  }

  /** Hands {@code set} the options that are part of the run's settings. */
  public void applyTo(BiFunction<Option, String, ?> set) {
    attributes.forEach(
        (option, attribute) -> {
          if (option.ofRun()) {
            attribute.as(text -> set.apply(option, text));
          }
        });
    settings.applyTo(set);
  }

  /** What the user has written for an option, or else the files. */
  public Optional<Setting> get(Option option) {
    return settings.get(option).or(() -> Optional.ofNullable(attributes.get(option)));
  }

  /** The one of an option's words that the user or the files have given. */
  Optional<String> word(Option option) {
    return get(option).map(given -> given.as(option.form()::readWord));
  }

  public SchemeList schemes() {
    return draft.schemes();
  }

  public double stepSeconds() {
    return stepSeconds;
  }

  public Constants constants() {
    return draft.constants();
  }

  public Energy energy() {
    return new Energy(draft.options());
  }

  public boolean gradients() {
    return draft.gradients();
  }

  private static boolean hasBoundaries(Dataset file) {
    for (Variable variable : file.variables()) {
      if (variable.rank() >= 5
          || variable.dimensions().stream().anyMatch(d -> DimensionRole.BOUNDARY.isCalled(d.name()))
          || DimensionRole.BOUNDARY.isCalled(variable.name())
          || variable.attributes().text("boundary").isPresent()
          || (variable.rank() >= 3 && FIRST_BOUNDARY.matcher(variable.name()).matches())) {
        return true;
      }
    }
    return file.attributes().text("boundary").isPresent();
  }

  /** The refusal of a file with one state for each time. */
  static BadInputException history(Dataset file) {
    return file.bad(
        "has no scheme boundaries, and looks like an ordinary history file. It cannot close a"
            + " budget: that takes the state before and after each scheme within a step, and what"
            + " the schemes did cannot be recovered from states or means at output times."
            + " docs/coupling.md shows how to get them from a model. If each boundary has its own"
            + " file or variable, give the words that mark them in the names with --boundaries.");
  }
}
