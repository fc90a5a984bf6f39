package org.msebudget.core.option;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * What a user has written for the options, in a config file, in flags or in a model's calls. Each
 * such source wins over those that were added before it. A name that is not known is refused.
 */
public final class Settings {
  private static final Pattern LINE = Pattern.compile("([^=:]+?) *[=:] *(.*?) *[;,]?");
  private static final Pattern QUOTED = Pattern.compile("\"(.*)\"|'(.*)'|“(.*)”");

  private final Predicate<Option> taken;
  private final String refusal;

  /** Each source's settings, by the option's label or by a key such as {@code var.t}. */
  private final List<Map<String, Setting>> sources = new ArrayList<>();

  private Settings(Predicate<Option> taken, String refusal) {
    this.taken = taken;
    this.refusal = refusal;
  }

  public static Settings ofFiles() {
    return new Settings(Option::forFiles, "is an option of a coupled model, and not of files");
  }

  public static Settings ofHost() {
    return new Settings(Option::forHosts, "is an option of files, and not of a coupled model");
  }

  /** Takes only the options that are part of a run's settings. */
  public static Settings ofRun() {
    return new Settings(
        Option::ofRun, "cannot be set by name in Java; see the methods of RunSettings and Patch");
  }

  /** Adds the {@code name = value} lines of a config file; {@code #} starts a comment. */
  public Settings withConfig(Path file) {
    Map<String, Setting> source = newSource();
    List<String> lines = TextFile.read(file).lines().toList();
    for (int n = 0; n < lines.size(); n++) {
      String line =
          lines.get(n).replaceAll("[\\h\\u200b]+", " ").replaceFirst("(^| )#.*", "").strip();
      if (line.isEmpty()) {
        continue;
      }
      String origin = file + ", line " + (n + 1);
      Matcher parts = LINE.matcher(line);
      if (!parts.matches()) {
        throw new Setting(origin, line).bad(Text.quote(line) + " is not of the form key = value");
      }
      Matcher quoted = QUOTED.matcher(parts.group(2));
      String value = quoted.matches() ? quoted.replaceAll("$1$2$3") : parts.group(2);
      String key = new Setting(origin, parts.group(1)).as(this::key);
      Setting setting = new Setting(origin + ", " + ValueForm.plain(parts.group(1)), value.strip());
      if (key.equals(Option.CONFIG.label())) {
        throw setting.bad("a config file cannot name another");
      }
      put(source, key, isPath(key) ? beside(file, setting) : setting);
    }
    return this;
  }

  private static boolean isPath(String key) {
    return Option.find(key).filter(o -> o.form().kind() == ValueForm.Kind.PATH).isPresent();
  }

  /** A file that a config file names is looked for beside it first. */
  private static Setting beside(Path config, Setting named) {
    Path sibling = config.resolveSibling(named.path());
    return Files.isRegularFile(sibling) ? new Setting(named.origin(), sibling.toString()) : named;
  }

  /** Adds flags, by names such as {@code cp} and {@code var.T}. */
  public Settings withFlags(Map<String, String> flags) {
    Map<String, Setting> source = newSource();
    flags.forEach(
        (name, value) -> {
          String[] parts = name.split("\\.", 2);
          String flag =
              "--" + parts[0].replace('_', '-') + (parts.length > 1 ? " " + parts[1] : "");
          put(source, new Setting(flag, name).as(this::key), new Setting(flag, value.strip()));
        });
    return this;
  }

  /** Adds a model's calls. A value may be empty, and of two for one option the later stands. */
  public Settings withCalls(Map<String, String> calls) {
    Map<String, Setting> source = newSource();
    calls.forEach(
        (name, value) ->
            source.put(key(name), new Setting("the option " + Text.quote(name), value.strip())));
    return this;
  }

  private Map<String, Setting> newSource() {
    sources.add(new LinkedHashMap<>());
    return sources.get(sources.size() - 1);
  }

  private static void put(Map<String, Setting> source, String key, Setting setting) {
    if (setting.text().isEmpty()) {
      throw setting.bad("has no value");
    }
    Setting earlier = source.put(key, setting);
    if (earlier != null && !earlier.text().equals(setting.text())) {
      throw setting.bad("is given twice, and has another value in " + earlier.origin());
    }
  }

  private String key(String name) {
    String[] parts = ValueForm.plain(name).split("\\.", 2);
    Option option =
        Option.find(parts[0])
            .filter(found -> (found.form().kind() == ValueForm.Kind.PAIRS) == (parts.length == 2))
            .orElseThrow(() -> new BadInputException(Option.unknown(name)));
    if (!taken.test(option)) {
      throw new BadInputException(Text.quote(name) + " " + refusal);
    }
    return parts.length == 2 ? option.label() + "." + parts[1] : option.label();
  }

  /** Refuses any key such as {@code var.t} that is not one of these. */
  public void requireKnown(Collection<String> keys) {
    List<String> known = keys.stream().map(ValueForm::plain).toList();
    for (Map<String, Setting> source : sources) {
      source.forEach(
          (key, setting) -> {
            if (key.contains(".") && !known.contains(key)) {
              throw setting.bad(Option.unknown(key, Spelling.nearest(key, known)));
            }
          });
    }
  }

  /** The setting under a key such as {@code var.T}. */
  public Optional<Setting> get(String key) {
    return all(ValueForm.plain(key)).reduce((earlier, later) -> later);
  }

  private Stream<Setting> all(String key) {
    return sources.stream().flatMap(source -> Stream.ofNullable(source.get(key)));
  }

  public Optional<Setting> get(Option option) {
    return get(option.label());
  }

  /**
   * The setting that takes the place of a file's attribute. A flag that takes a list adds to it.
   */
  public Optional<Setting> replacing(Option option) {
    return all(option.label())
        .filter(s -> option.form().kind() != ValueForm.Kind.LIST || !s.origin().startsWith("--"))
        .reduce((earlier, later) -> later);
  }

  /** The one of an option's words that was given, or else its default. */
  public String word(Option option) {
    return get(option)
        .map(setting -> setting.as(option.form()::readWord))
        .orElse(option.form().words().get(0));
  }

  public boolean isOn(Option option) {
    return word(option).equals("yes");
  }

  /**
   * Hands {@code set} the options that are part of a run's settings, source after source. A refusal
   * says where the value was written.
   */
  public void applyTo(BiFunction<Option, String, ?> set) {
    for (Map<String, Setting> source : sources) {
      for (Option option : Option.all(Option::ofRun)) {
        Setting setting = source.get(option.label());
        if (setting != null) {
          setting.as(text -> set.apply(option, text));
        }
      }
    }
  }
}
