package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Supplier;

/** Says what long work is doing: on a terminal in one line that changes, elsewhere now and then. */
public final class Progress implements AutoCloseable {
  /** Whether a person is watching. */
  public static final boolean TERMINAL = isTerminal();

  private static final Duration EVERY = TERMINAL ? Duration.ofMillis(100) : Duration.ofSeconds(10);

  private final PrintWriter err;
  private long nextAt = System.nanoTime();
  private boolean finishing;
  private boolean stopAnswered;

  public Progress(PrintWriter err) {
    this.err = err;
  }

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17, 21 and 25.
  private static boolean isTerminal() {
    return System.console() != null;
  }

  static String clearLine() {
    return TERMINAL ? "\r\033[K" : "";
  }

  /** Shows this if it is time to. It is also where a request to stop takes effect. */
  public void show(Supplier<String> text) {
    if (finishing) {
      answerStop();
    } else {
      Stop.check();
    }
    if (System.nanoTime() - nextAt >= 0) {
      nextAt = System.nanoTime() + EVERY.toNanos();
      err.print(clearLine() + text.get() + (TERMINAL ? "" : System.lineSeparator()));
      err.flush();
    }
  }

  /** From here on, work goes on after a request to stop. Only a second one ends the process. */
  public void finishFirst() {
    finishing = true;
    answerStop();
  }

  private void answerStop() {
    if (!stopAnswered && Stop.requested(Duration.ZERO)) {
      stopAnswered = true;
      say("Writing what has been processed. A second Ctrl-C stops at once, and that is then lost.");
    }
  }

  /** Standard error. */
  public PrintWriter err() {
    return err;
  }

  /** Shows a line that stays. */
  public void say(String text) {
    err.println(clearLine() + text);
    err.flush();
  }

  /** Clears the line. What is shown next appears at once. */
  @Override
  public void close() {
    nextAt = System.nanoTime();
    err.print(clearLine());
    err.flush();
  }
}
