package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.msebudget.cli.console.Progress;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command. Results go to standard output, and progress and trouble to standard error. */
abstract class Subcommand implements Callable<Integer> {
  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  private CommandSpec spec;

  /** Does the work, and returns the exit status. */
  abstract int run(PrintWriter out, Progress progress) throws Exception;

  @Override
  public final Integer call() throws Exception {
    try (Progress progress = new Progress(spec.commandLine().getErr())) {
      return run(spec.commandLine().getOut(), progress);
    }
  }
}
