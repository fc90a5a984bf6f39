package org.msebudget.cli.testing;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.msebudget.cli.Main;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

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

  /** A process of its own, started by the launcher and so with the launcher's options for Java. */
  public static ProcessBuilder process(Object... args) {
    return launch(Outside.root(), System.getProperty("java.class.path"), args);
  }

  /**
   * A command by the launcher of any checkout, on these classes. Outside the long suite it does
   * without the optimising compiler, which costs a short process more than it saves.
   */
  public static ProcessBuilder launch(Path checkout, String classPath, Object... args) {
    boolean optimise = Boolean.getBoolean("msebudget.long");
    List<String> command =
        new ArrayList<>(
            List.of(
                "env",
                "JAVA_HOME=" + System.getProperty("java.home"),
                "MSEBUDGET_LIB=" + checkout.resolve("no-jars"),
                "MSEBUDGET_CLASSPATH=" + classPath,
                "MSEBUDGET_JAVA_OPTS=-Xmx1g" + (optimise ? "" : " -XX:TieredStopAtLevel=1"),
                checkout.resolve("cli/src/main/dist/bin/msebudget").toString()));
    command.addAll(words(args));
    return new ProcessBuilder(command);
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
