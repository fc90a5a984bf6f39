package org.msebudget.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * The command that replays a run with other settings.
 *
 * @param given the command that made or exported the run
 */
record ReplayAdvice(ParseResult given, String id) {
  private static final Set<String> OF_BROKER =
      Set.of("--bootstrap-server", "--client-config", "--topic-prefix");
  private static final Set<String> OF_ONE_REPLAY = Set.of("--out", "--as", "--force", "--speed");

  /** Takes flags such as {@code --cp 1004}. */
  String with(String flags) {
    List<String> mend = List.of(flags.split(" ", -1));
    List<String> words = new ArrayList<>(List.of("msebudget", "replay"));
    String command = given.commandSpec().name();
    String lead = "Try: ";
    if (command.equals("replay")) {
      // Its own changes stand, since the recording does not hold them.
      given.matchedPositionals().forEach(folder -> words.addAll(folder.originalStringValues()));
      given.matchedOptionsSet().stream()
          .filter(o -> !OF_ONE_REPLAY.contains(o.longestName()) && !mend.contains(o.longestName()))
          .forEach(option -> repeat(option, words));
    } else if (given.hasMatchedOption("--record")) {
      words.addAll(given.matchedOption("--record").originalStringValues());
    } else if (command.equals("export") || given.hasMatchedOption("--bootstrap-server")) {
      words.addAll(List.of("--run", id));
      given.matchedOptionsSet().stream()
          .filter(option -> OF_BROKER.contains(option.longestName()))
          .forEach(option -> repeat(option, words));
    } else {
      lead = "Run again with --record recording, and try: ";
      words.add("recording");
    }
    words.addAll(mend);
    String out = String.valueOf(given.<Object>matchedOptionValue("--out", id));
    words.addAll(List.of("--out", out.matches("(.*/)?\\.*") ? "mended" : out + "-mended"));
    return lead + String.join(" ", words.stream().map(ReplayAdvice::quoted).toList());
  }

  private static void repeat(OptionSpec option, List<String> words) {
    if (option.arity().max() == 0) {
      words.add(option.longestName());
    } else {
      option.originalStringValues().forEach(v -> words.addAll(List.of(option.longestName(), v)));
    }
  }

  private static String quoted(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
