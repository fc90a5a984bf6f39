package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says in one line why a command failed, and gives its exit status. Stack traces go to the log. */
public final class Failures {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  public static final int NOT_CLOSED = 3;

  private Failures() {}

  public static int usage(ParameterException e) {
    PrintWriter err = e.getCommandLine().getErr();
    say(err, String.valueOf(e.getMessage()));
    UnmatchedArgumentException.printSuggestions(e, err);
    if (e.getCommandLine().getParent() == null && !(e instanceof UnmatchedArgumentException)) {
      e.getCommandLine().usage(err);
    } else {
      err.println("See `" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help`.");
    }
    return BAD_INPUT;
  }

  public static int report(Throwable e, PrintWriter err) {
    if (e instanceof BadInputException) {
      say(err, String.valueOf(e.getMessage()));
      return BAD_INPUT;
    }
    if (e instanceof CancellationException) {
      say(err, String.valueOf(e.getMessage()));
      return FAILED;
    }
    Throwable root = e;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message;
    if (root instanceof OutOfMemoryError) {
      message = "out of memory; give it more with MSEBUDGET_JAVA_OPTS=-Xmx8g";
    } else if (e instanceof UncheckedIOException) {
      message = String.valueOf(e.getMessage());
    } else {
      message = e.equals(root) ? e.toString() : e.getMessage() + ": " + root;
    }
    say(err, message + Logs.keep(e).map(log -> " (details in " + log + ")").orElse(""));
    return FAILED;
  }

  private static void say(PrintWriter err, String message) {
    err.println(Progress.clearLine() + "msebudget: " + Secrets.hide(Text.oneLine(message)));
  }
}
