package org.msebudget.cli.exec;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/**
 * Gives a model back what Java takes from a child. Java blocks SIGQUIT, raises the limit on open
 * files, and closes every descriptor above 2. The launcher says what this process was started with.
 */
final class Inheritance {
  private static final List<String> UNBLOCK = List.of("env", "--default-signal=QUIT");
  private static final Pattern OPENED = Pattern.compile("pos:\\s*(\\d+)\\s+flags:\\s*\\d*(\\d)");
  private static final int READS = 0;
  private static final int WRITES = 1;

  private Inheritance() {}

  /** A command that turns into the model's, in the same process. */
  static List<String> restoredFor(List<String> command) throws IOException, InterruptedException {
    StringBuilder script = new StringBuilder();
    Integer files = Integer.getInteger("msebudget.openFiles");
    if (files != null) {
      script.append("ulimit -Sn ").append(files).append("; ");
    }
    for (String number : System.getProperty("msebudget.descriptors", "").split(",", -1)) {
      if (number.matches("[3-9]|[1-9]\\d+")) {
        redirection(number).ifPresent(words -> script.append("exec ").append(words).append("; "));
      }
    }
    List<String> words = new ArrayList<>(canUnblock() ? UNBLOCK : List.of());
    words.addAll(List.of("bash", "--norc", "-c", script + "exec -- \"$@\"", "msebudget"));
    words.addAll(command);
    return words;
  }

  /** The option is in coreutils 8.31 and later. */
  private static boolean canUnblock() throws IOException, InterruptedException {
    ProcessBuilder trial = new ProcessBuilder(new ArrayList<>(UNBLOCK));
    return trial.redirectOutput(Redirect.DISCARD).redirectError(Redirect.DISCARD).start().waitFor()
        == 0;
  }

  /** Opens one of this process's descriptors again, if that gives the model the same data. */
  private static Optional<String> redirection(String number) throws IOException {
    Path process = Path.of("/proc", Long.toString(ProcessHandle.current().pid()));
    Path link = process.resolve("fd").resolve(number);
    Matcher opened = OPENED.matcher(Files.readString(process.resolve("fdinfo").resolve(number)));
    String target = Files.readSymbolicLink(link).toString();
    if (opened.find() && (target.startsWith("pipe:") || Files.isRegularFile(link))) {
      int mode = Integer.parseInt(opened.group(2)) & 3;
      if (mode == WRITES) {
        return Optional.of(number + ">>" + link);
      }
      if (opened.group(1).equals("0")) {
        return Optional.of(number + (mode == READS ? "<" : "<>") + link);
      }
    }
    LoggerFactory.getLogger(Inheritance.class)
        .info("the model does not get descriptor {} ({})", number, target);
    return Optional.empty();
  }
}
