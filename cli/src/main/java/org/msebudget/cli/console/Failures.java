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
    boolean foreseen = e instanceof BadInputException || e instanceof CancellationException;
    String details =
        foreseen ? "" : Logs.keep(e).map(log -> " (details in " + log + ")").orElse("");
    String words = words(e);
    say(err, words.endsWith(details) ? words : words + details);
    err.flush();
    return e instanceof BadInputException ? BAD_INPUT : FAILED;
  }

  /** The cause of a failure in one line, without any secrets. */
  public static String words(Throwable e) {
    Throwable root = e;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message;
    if (root instanceof OutOfMemoryError) {
      message = "out of memory; give it more with MSEBUDGET_JAVA_OPTS=-Xmx8g";
    } else if (e instanceof BadInputException
        || e instanceof CancellationException
        || e instanceof UncheckedIOException) {
      message = String.valueOf(e.getMessage());
    } else {
      message = e.equals(root) ? e.toString() : e.getMessage() + ": " + root;
    }
    return Secrets.hide(Text.oneLine(message));
  }

  private static void say(PrintWriter err, String message) {
    err.println(Progress.clearLine() + "msebudget: " + Secrets.hide(Text.oneLine(message)));
  }
}
