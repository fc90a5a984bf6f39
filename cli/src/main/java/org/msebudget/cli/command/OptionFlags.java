package org.msebudget.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Settings;
import org.msebudget.core.option.ValueForm;
import org.msebudget.core.option.ValueForm.Kind;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Gives a command a flag for each of some rows of the table of options. */
final class OptionFlags {
  private record Flag(Option option, OptionSpec spec) {}

  private final List<Flag> flags = new ArrayList<>();

  OptionFlags(Predicate<Option> which) {
    for (Option option : Option.all(which)) {
      option.names().forEach(name -> flags.add(new Flag(option, flag(option, name))));
    }
  }

  /** Those that a replay may change. */
  static OptionFlags ofReplay() {
    return new OptionFlags(option -> option.use() == Option.Use.REPLAY);
  }

  private static OptionSpec flag(Option option, String name) {
    ValueForm form = option.form();
    boolean turnsOff = form.kind() == Kind.SWITCH && form.words().get(0).equals("yes");
    OptionSpec.Builder flag =
        OptionSpec.builder((turnsOff ? "--no-" : "--") + name.replace('_', '-'))
            .description(
                option.help() + (form.kind() == Kind.NUMBER ? " In " + form.label() + "." : ""))
            .paramLabel(form.kind() == Kind.NUMBER ? "NUMBER" : form.label())
            .hidden(!name.equals(option.label()));
    return switch (form.kind()) {
      case SWITCH -> flag.type(boolean.class).build();
      case LIST, PAIRS -> flag.type(List.class).auxiliaryTypes(String.class).build();
      case PATH -> flag.type(Path.class).build();
      default -> flag.type(String.class).build();
    };
  }

  @Spec
  void addTo(CommandSpec command) {
    flags.forEach(flag -> command.addOption(flag.spec));
  }

  /** The values that were given, by names such as {@code cp} and {@code var.T}. */
  Map<String, String> given() {
    Map<String, String> given = new LinkedHashMap<>();
    for (Flag flag : flags) {
      ValueForm form = flag.option.form();
      List<String> values = flag.spec.originalStringValues();
      String name = flag.spec.longestName().replaceFirst("^--(no-)?", "");
      if (form.kind() == Kind.SWITCH) {
        if (Boolean.TRUE.equals(flag.spec.getValue())) {
          given.put(name, form.words().get(1));
        }
      } else if (form.kind() == Kind.PAIRS) {
        values.forEach(pair -> putPair(name, pair, given));
      } else if (!values.isEmpty()) {
        given.put(name, String.join(" ", values));
      }
    }
    return given;
  }

  private static void putPair(String name, String pair, Map<String, String> given) {
    String[] sides = pair.split("=", 2);
    if (sides.length < 2) {
      throw new BadInputException("--" + name + " takes QUANTITY=VALUE, not " + Text.quote(pair));
    }
    String earlier = given.put(name + "." + sides[0].strip(), sides[1]);
    if (earlier != null && !earlier.equals(sides[1])) {
      throw new BadInputException("--" + name + " is given twice for " + Text.quote(sides[0]));
    }
  }

  Settings settings() {
    return Settings.ofRun().withFlags(given());
  }
}
