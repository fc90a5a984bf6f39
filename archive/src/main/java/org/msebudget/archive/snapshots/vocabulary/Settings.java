package org.msebudget.archive.snapshots.vocabulary;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.run.EnergyOption;

/** What the user has said in a config file and in options. A key that is not known is refused. */
public final class Settings {
  /** Those that a file may give as global attributes, in the order of the constants' record. */
  public static final List<String> CONSTANTS =
      List.of(
          "gas_constant_dry_air",
          "cp_dry_air",
          "latent_heat_vaporization",
          "latent_heat_fusion",
          "gravity",
          "planet_radius");

  private static final Pattern LINE = Pattern.compile("([^=:]+?) *[=:] *(.*?) *[;,]?");
  private static final Pattern QUOTED = Pattern.compile("\"(.*)\"|'(.*)'|“(.*)”");
  private static final Pattern OF_VARIABLE = Pattern.compile("(?:var|units|positive)\\.(\\w+)");
  private static final List<String> KEYS = keys();

  private final Map<String, Setting> byKey = new HashMap<>();

  /** The refusals of keys that are unknown unless the schemes have a flux of that name. */
  private final Map<String, BadInputException> unlessNamed = new TreeMap<>();

  private static List<String> keys() {
    List<String> keys = new ArrayList<>(CONSTANTS);
    keys.addAll(List.of("schemes", "time_step_seconds", "calendar", "start", "tolerance"));
    Arrays.stream(EnergyOption.values()).forEach(option -> keys.add(option.label()));
    keys.addAll(List.of("ak", "bk", "boundaries", "levels", "accumulated", "allow_implausible"));
    keys.addAll(List.of("mesh", "var.area", "ptop", "var.ptop", "units.ptop", "gradients"));
    keys.addAll(List.of("var.lat", "var.lon", "var.lev", "var.time", "var.boundary"));
    keys.addAll(List.of("var.ak", "var.bk", "var.p0", "units.ak", "units.p0", "units.time"));
    for (InputQuantity quantity : InputQuantity.all()) {
      String label = quantity.label().toLowerCase(Locale.ROOT);
      keys.addAll(List.of("var." + label, "units." + label));
      if (quantity.isFlux()) {
        keys.add("positive." + label);
      }
    }
    return List.copyOf(keys);
  }

  /** Adds the {@code key = value} lines of a config file; {@code #} starts a comment. */
  public Settings withLines(String fileName, String text) {
    List<String> lines = text.lines().toList();
    for (int n = 0; n < lines.size(); n++) {
      String line =
          lines.get(n).replaceAll("[\\h\\u200b]+", " ").replaceFirst("(^| )#.*", "").strip();
      if (line.isEmpty()) {
        continue;
      }
      String origin = fileName + ", line " + (n + 1);
      Matcher parts = LINE.matcher(line);
      if (!parts.matches()) {
        throw new Setting(origin, line).bad(Text.quote(line) + " is not of the form key = value");
      }
      Matcher quoted = QUOTED.matcher(parts.group(2));
      String value = quoted.matches() ? quoted.replaceAll("$1$2$3") : parts.group(2);
      String key = known(parts.group(1), new Setting(origin, value));
      Setting setting = new Setting(origin + ", " + key, value.strip());
      if (key.equals("mesh")
          && Files.isRegularFile(Path.of(fileName).resolveSibling(setting.path()))) {
        setting =
            new Setting(
                setting.origin(), Path.of(fileName).resolveSibling(setting.path()).toString());
      }
      Setting earlier = put(key, setting);
      if (!earlier.text().equals(setting.text())) {
        throw setting.bad("has another value in " + earlier.origin());
      }
    }
    return this;
  }

  /** Adds the options, which win over a config file. */
  public Settings withOptions(Map<String, String> options) {
    options.forEach(
        (key, value) -> {
          Setting setting = new Setting("--" + key.replaceFirst("\\.", " "), value.strip());
          put(known(key, setting), setting);
        });
    return this;
  }

  /** Returns the setting that the key had, or else this one. */
  private Setting put(String key, Setting setting) {
    if (setting.text().isEmpty()) {
      throw setting.bad("has no value");
    }
    return Optional.ofNullable(byKey.put(key, setting)).orElse(setting);
  }

  private String known(String written, Setting setting) {
    String key = written.toLowerCase(Locale.ROOT).replace('-', '_');
    if (!KEYS.contains(key)) {
      BadInputException unknown =
          setting.bad(
              "there is no setting "
                  + Text.quote(written)
                  + Spelling.nearest(key, KEYS).map(near -> "; is it " + near + "?").orElse(";")
                  + " docs/snapshot-files.md lists them");
      Matcher flux = OF_VARIABLE.matcher(key);
      if (!flux.matches()) {
        throw unknown;
      }
      unlessNamed.putIfAbsent(flux.group(1), unknown);
    }
    return key;
  }

  /** Refuses a setting for a variable that is neither a quantity nor one of these named fluxes. */
  public void requireKnown(Set<String> namedFluxes) {
    unlessNamed.forEach(
        (name, refusal) -> {
          if (namedFluxes.stream().noneMatch(name::equalsIgnoreCase)) {
            throw refusal;
          }
        });
  }

  public Optional<Setting> get(String key) {
    return Optional.ofNullable(byKey.get(key.toLowerCase(Locale.ROOT)));
  }

  public boolean isOn(String key) {
    return get(key).map(Setting::isOn).orElse(false);
  }
}
