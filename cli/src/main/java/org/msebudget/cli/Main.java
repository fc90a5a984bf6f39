package org.msebudget.cli;

import java.io.PrintWriter;
import java.util.List;
import org.msebudget.cli.command.BenchCommand;
import org.msebudget.cli.command.CheckCommand;
import org.msebudget.cli.command.CompletionCommand;
import org.msebudget.cli.command.DeleteCommand;
import org.msebudget.cli.command.DemoCommand;
import org.msebudget.cli.command.ExecCommand;
import org.msebudget.cli.command.ExportCommand;
import org.msebudget.cli.command.PublishCommand;
import org.msebudget.cli.command.RecordCommand;
import org.msebudget.cli.command.ReplayCommand;
import org.msebudget.cli.command.RunCommand;
import org.msebudget.cli.command.RunsCommand;
import org.msebudget.cli.command.ServeCommand;
import org.msebudget.cli.command.ShimCommand;
import org.msebudget.cli.console.Failures;
import org.msebudget.cli.console.Logs;
import org.msebudget.cli.console.Stop;
import org.msebudget.schemas.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The entry point. */
@Command(
    name = "msebudget",
    description = "A closed column moist static energy budget for any atmospheric model, live.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Versions.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100,
    footer = "%nExit status: 0 done, 1 failed, 2 bad usage or input, 3 not closed under --strict.")
public final class Main {
  static final class Versions implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"msebudget " + Version.NUMBER};
    }
  }

  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ExecCommand.class,
          RunCommand.class,
          CheckCommand.class,
          ServeCommand.class,
          PublishCommand.class,
          ShimCommand.class,
          RunsCommand.class,
          DeleteCommand.class,
          ExportCommand.class,
          RecordCommand.class,
          ReplayCommand.class,
          BenchCommand.class,
          CompletionCommand.class);

  private Main() {}

  public static void main(String[] args) {
    Stop.install();
    System.exit(execute(commandLine(args), args));
  }

  /** Runs a command in this process, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return execute(commandLine(args).setOut(out).setErr(err), args);
  }

  /**
   * Has only the command that is asked for, if one is, since reading the options of all takes a
   * while.
   */
  private static CommandLine commandLine(String... args) {
    String asked = args.length == 0 || args[0].equals("completion") ? "" : args[0];
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(type -> type.getAnnotation(Command.class).name().equals(asked))
            .toList();
    CommandLine line = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        // The words after the name of a model are the model's.
        .setStopAtPositional(asked.equals("exec"))
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((e, words) -> Failures.usage(e))
        .setExecutionExceptionHandler((e, failed, parsed) -> Failures.report(e, failed.getErr()));
  }

  private static int execute(CommandLine line, String... args) {
    Logs.start(line.getErr());
    try {
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      return Failures.report(e, line.getErr());
    } finally {
      Logs.finish();
      line.getOut().flush();
      line.getErr().flush();
    }
  }
}
