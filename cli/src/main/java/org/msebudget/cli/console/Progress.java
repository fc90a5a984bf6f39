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
    Stop.check();
    if (System.nanoTime() - nextAt >= 0) {
      nextAt = System.nanoTime() + EVERY.toNanos();
      err.print(clearLine() + text.get() + (TERMINAL ? "" : System.lineSeparator()));
      err.flush();
    }
  }

  /** Shows a line that stays. */
  public void say(String text) {
    err.println(clearLine() + text);
    err.flush();
  }

  @Override
  public void close() {
    err.print(clearLine());
    err.flush();
  }
}
