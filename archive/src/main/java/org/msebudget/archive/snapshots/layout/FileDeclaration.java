package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.Setting;
import org.msebudget.archive.snapshots.vocabulary.Settings;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.EnergyOption;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Timeline;

/** What a run says of itself, in the user's settings or else in its files' global attributes. */
public record FileDeclaration(
    SchemeList schemes,
    double stepSeconds,
    Constants constants,
    Energy energy,
    Optional<Setting> tolerance,
    boolean gradients) {
  private static final Pattern FIRST_BOUNDARY = Pattern.compile("(?i).*(_b?0|_start)|t0");

  static FileDeclaration read(List<Dataset> files, Settings settings, Notes notes) {
    Dataset first = files.get(0);
    Optional<SchemeList> schemes =
        agreed(
            "schemes",
            setting -> SchemeAdvice.parse(setting, files, settings),
            files,
            settings,
            notes);
    if (schemes.isEmpty()) {
      throw settings.get("boundaries").isEmpty()
              && files.stream().noneMatch(FileDeclaration::hasBoundaries)
          ? history(first)
          : first.bad(
              "has no global attribute schemes, which names the scheme before each boundary; put a"
                  + " line like 'schemes = "
                  + SchemeList.MODEL_E3
                  + "' in a file, and give it with --config");
    }
    // The spacing of the times is no guide: a file may hold only every n-th step.
    double step =
        agreed("time_step_seconds", FileDeclaration::step, files, settings, notes)
            .orElseThrow(
                () ->
                    first.bad(
                        "has no global attribute time_step_seconds, the length of one model step;"
                            + " put a line like 'time_step_seconds = 1800' in a file, and give it with --config"));
    settings.requireKnown(schemes.get().namedFluxes().keySet());
    return new FileDeclaration(
        schemes.get(),
        step,
        constants(files, settings, notes),
        energy(files, settings, notes),
        tolerance(files, settings, notes),
        agreed("gradients", Setting::isOn, files, settings, notes).orElse(true));
  }

  private static Energy energy(List<Dataset> files, Settings settings, Notes notes) {
    Energy energy = Energy.PAPER;
    for (EnergyOption option : EnergyOption.values()) {
      Energy before = energy;
      energy =
          agreed(
                  option.label(),
                  setting -> setting.as(text -> before.with(option, text)),
                  files,
                  settings,
                  notes)
              .orElse(before);
    }
    return energy;
  }

  private static Optional<Setting> tolerance(List<Dataset> files, Settings settings, Notes notes) {
    agreed(
        "tolerance",
        setting -> setting.as(Thresholds.DEFAULT::withTolerances),
        files,
        settings,
        notes);
    return settings.get("tolerance").or(() -> inFiles("tolerance", files).stream().findFirst());
  }

  static List<Setting> inFiles(String key, List<Dataset> files) {
    return files.stream()
        .flatMap(
            file ->
                file
                    .attributes()
                    .text(key)
                    .map(text -> new Setting(file.name() + ", global attribute " + key, text))
                    .stream())
        .toList();
  }

  private static double step(Setting setting) {
    double seconds = setting.number();
    return setting.as(text -> new Timeline(ModelCalendar.STANDARD, 0, seconds)).stepSeconds();
  }

  private static Constants constants(List<Dataset> files, Settings settings, Notes notes) {
    Constants paper = Constants.PAPER;
    double[] c = {paper.rd(), paper.cp(), paper.lv(), paper.lf(), paper.gravity(), paper.radius()};
    List<String> assumed = new ArrayList<>();
    for (int n = 0; n < c.length; n++) {
      int index = n;
      Function<Setting, Double> checked =
          setting -> {
            double[] tried = c.clone();
            tried[index] = setting.number();
            setting.as(text -> constants(tried));
            return tried[index];
          };
      Optional<Double> given = agreed(Settings.CONSTANTS.get(n), checked, files, settings, notes);
      if (given.isEmpty()) {
        assumed.add(Settings.CONSTANTS.get(n) + " = " + c[n]);
      }
      c[n] = given.orElse(c[n]);
    }
    if (!assumed.isEmpty()) {
      notes.add(
          "ModelE3's constants are taken where none are given: "
              + String.join(", ", assumed)
              + ". If the model's differ, that shows as a leak; give them with --config.");
    }
    return constants(c);
  }

  private static Constants constants(double[] c) {
    return new Constants(c[0], c[1], c[2], c[3], c[4], c[5]);
  }

  private static <T> Optional<T> agreed(
      String key,
      Function<Setting, T> reader,
      List<Dataset> files,
      Settings settings,
      Notes notes) {
    List<Setting> inFiles = inFiles(key, files);
    Optional<Setting> given = settings.get(key);
    if (given.isPresent()) {
      if (!inFiles.isEmpty()) {
        notes.add(
            key
                + " is "
                + Text.quote(given.get().text())
                + " by the config file, and "
                + Text.quote(inFiles.get(0).text())
                + " by the global attribute, which is not used.");
      }
      return given.map(reader);
    }
    Optional<T> value = inFiles.stream().findFirst().map(reader);
    for (Setting other : inFiles) {
      if (!value.orElseThrow().equals(reader.apply(other))) {
        throw other.bad(
            "is "
                + Text.quote(other.text())
                + ", but "
                + inFiles.get(0).origin()
                + " is "
                + Text.quote(inFiles.get(0).text())
                + "; if the files are of one run, settle it with --config");
      }
    }
    return value;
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
