package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.console.Failures;
import org.msebudget.core.Text;
import org.msebudget.core.run.Law;
import org.msebudget.schemas.Statuses;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The laws that must be closed for a command to succeed. */
final class RequiredLaws {
  /** What one word of --require stands for. */
  private record Choice(List<Law> laws) {}

  private static final class Converter implements ITypeConverter<Choice> {
    @Override
    public Choice convert(String word) {
      List<Law> laws =
          Arrays.stream(Law.values())
              .filter(
                  law ->
                      List.of("all", law.label()).contains(word.strip().toLowerCase(Locale.ROOT)))
              .toList();
      if (laws.isEmpty()) {
        throw new TypeConversionException(
            Text.quote(word) + " is no law; give some of energy, water, mass and core, or all");
      }
      return new Choice(laws);
    }
  }

  @Option(names = "--strict", description = "Exit with status 3 unless energy is closed.")
  private boolean strict;

  @Option(
      names = "--require",
      paramLabel = "LAW",
      split = ",",
      converter = Converter.class,
      description =
          "Exit with status 3 unless these are closed: energy, water, mass, core, or all.")
  private List<Choice> choices = new ArrayList<>();

  /** Says what fails, and returns the exit status. */
  int judge(RunStatus status, PrintWriter out) {
    Set<Law> required = strict ? EnumSet.of(Law.ENERGY) : EnumSet.noneOf(Law.class);
    choices.forEach(choice -> required.addAll(choice.laws()));
    List<String> failed = new ArrayList<>();
    List<String> overlooked = new ArrayList<>();
    for (Law law : Law.values()) {
      String verdict = Statuses.law(status, law).getStatus();
      if (required.contains(law) && !verdict.equals(Statuses.CLOSED)) {
        failed.add(law.label() + " is " + verdict);
      } else if (verdict.equals(Statuses.LEAKING)) {
        overlooked.add(law.label());
      }
    }
    if (!failed.isEmpty() && !choices.isEmpty()) {
      out.println("--require fails: " + Text.list(failed) + ".");
    } else if (failed.isEmpty() && strict && !overlooked.isEmpty()) {
      out.println(
          "--strict passes, since it judges energy alone, but "
              + Text.list(overlooked)
              + (overlooked.size() > 1 ? " leak" : " leaks")
              + "; --require energy,"
              + String.join(",", overlooked)
              + " fails on that.");
    }
    return failed.isEmpty() ? 0 : Failures.NOT_CLOSED;
  }
}
