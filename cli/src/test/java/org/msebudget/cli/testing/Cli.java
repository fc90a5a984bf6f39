package org.msebudget.cli.testing;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.msebudget.cli.Main;
import org.msebudget.core.testing.Command;

/** Runs msebudget's commands from tests. */
public final class Cli {
  private Cli() {}

  /** In this process, which is quick once its classes are loaded. One at a time. */
  public static synchronized Command run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(new PrintWriter(out), new PrintWriter(err), words(args).toArray(String[]::new));
    return new Command(status, out.toString(), err.toString());
  }

  /** A process of its own. */
  public static ProcessBuilder process(Object... args) {
    return java(List.of(), Main.class, args);
  }

  /** A process that runs any main class of the product or the tests. */
  public static ProcessBuilder java(List<String> jvmOptions, Class<?> main, Object... args) {
    return java(jvmOptions, System.getProperty("java.class.path"), main.getName(), args);
  }

  /** A process that runs a main class from other jars. */
  public static ProcessBuilder java(
      List<String> jvmOptions, String classPath, String main, Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", classPath, main));
    command.addAll(words(args));
    return new ProcessBuilder(command);
  }

  private static List<String> words(Object... args) {
    return Arrays.stream(args).map(Object::toString).toList();
  }
}
