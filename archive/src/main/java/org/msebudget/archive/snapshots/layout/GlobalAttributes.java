package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;

/** The options that a run's files give as global attributes. The user's own settings win. */
record GlobalAttributes(List<Dataset> files, Settings settings, Notes notes) {
  /** Names that a model may have given to something else, so that a strange value is no fault. */
  private static final Set<String> EVERYDAY =
      Set.of(
          "rd",
          "cp",
          "lv",
          "lf",
          "radius",
          "step_seconds",
          "convergence_threshold",
          "kinetic_energy",
          "profiles",
          "detail",
          "compare",
          "composite",
          "temperature",
          "grid",
          "periodic",
          "vertical",
          "winds",
          "theta",
          "theta_offset");

  /** One setting for each file that has the option, under the longest of its names. */
  static List<Setting> of(Option option, List<Dataset> files) {
    return files.stream()
        .flatMap(file -> nameIn(file, option).map(name -> setting(file, name)).stream())
        .toList();
  }

  private static Optional<String> nameIn(Dataset file, Option option) {
    return option.names().stream()
        .filter(name -> file.attributes().text(name).isPresent())
        .max(Comparator.comparingInt(String::length));
  }

  private static Setting setting(Dataset file, String name) {
    return new Setting(
        file.name() + ", global attribute " + name, file.attributes().text(name).orElseThrow());
  }

  /**
   * The attribute that holds. It is empty if no file has it, or if the user has replaced it. A flag
   * that takes a list adds to the attribute.
   *
   * @param reader checks a value, and gives equal results for values that mean the same
   */
  Optional<Setting> agreed(Option option, Function<Setting, ?> reader) {
    List<Setting> found = new ArrayList<>();
    Optional<Setting> given = settings.replacing(option);
    for (Dataset file : files) {
      nameIn(file, option)
          .filter(name -> !EVERYDAY.contains(name) || canBeRead(setting(file, name), reader))
          .ifPresent(name -> found.add(setting(file, name)));
    }
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Setting first = found.get(0);
    if (given.isPresent()) {
      String origin = given.get().origin();
      notes.add(
          option.label()
              + " is "
              + Text.quote(given.get().text())
              + " by "
              + (origin.startsWith("--") ? origin : "the config file")
              + ", and "
              + Text.quote(first.text())
              + " by the global attribute, which is not used.");
      return Optional.empty();
    }
    Object value = reader.apply(first);
    for (Setting other : found) {
      if (!value.equals(reader.apply(other))) {
        throw other.bad(
            "is "
                + Text.quote(other.text())
                + ", but "
                + first.origin()
                + " is "
                + Text.quote(first.text())
                + "; if the files are of one run, settle it with --config");
      }
    }
    return Optional.of(first);
  }

  private boolean canBeRead(Setting attribute, Function<Setting, ?> reader) {
    try {
      return reader.apply(attribute) != null;
    } catch (BadInputException e) {
      // Every file of CMIP describes its grid in free text.
      if (!attribute.origin().endsWith(" grid")) {
        notes.add(e.getMessage() + ". That attribute is not used.");
      }
      return false;
    }
  }
}
