package org.msebudget.cli.console;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.schemas.AlertKind;

/**
 * Where log lines go: all of them to a file, and the product's own warnings to the terminal too.
 */
public final class Logs {
  /** The log's name in an output or data folder. */
  public static final String FILE = "msebudget.log";

  // Held, since a logger that nothing refers to forgets its settings.
  private static final Logger ROOT = Logger.getLogger("");
  private static final Logger OWN = Logger.getLogger("org.msebudget");
  private static final Logger ALERTS = Logger.getLogger(AlertKind.LOGGER);

  /** These list hundreds of settings for every client and partition, or every segment. */
  private static final List<Logger> TALKATIVE =
      List.of(
          Logger.getLogger("org.apache.kafka.common.config"),
          Logger.getLogger("org.apache.kafka.storage.internals.log.Cleaner"),
          Logger.getLogger("org.apache.kafka.storage.internals.log.LocalLog"),
          Logger.getLogger("org.apache.kafka.storage.internals.log.LogCleaner$CleanerThread"),
          Logger.getLogger("org.apache.kafka.storage.internals.log.LogSegment"),
          Logger.getLogger("org.apache.kafka.storage.internals.log.ProducerStateManager"),
          Logger.getLogger("org.apache.kafka.storage.internals.log.SnapshotFile"),
          Logger.getLogger("state.change.logger"));

  private static @Nullable LogFile file;
  private static @Nullable Handler terminal;

  private Logs() {}

  public static synchronized void start(PrintWriter err) {
    LogManager.getLogManager().reset();
    ROOT.setLevel(Level.OFF);
    OWN.setLevel(Level.INFO);
    ALERTS.setLevel(Level.INFO);
    terminal = terminal(err);
    OWN.addHandler(terminal);
  }

  /** Sends Kafka's lines and ours to this file from now on. */
  public static synchronized void toFile(Path path) {
    try {
      file = new LogFile(path);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write the log " + Text.quote(path.toString()) + ": " + e, e);
    }
    ROOT.addHandler(file);
    ROOT.setLevel(Level.INFO);
    TALKATIVE.forEach(logger -> logger.setLevel(Level.WARNING));
  }

  /** Shows alerts on the terminal as they are raised. */
  public static synchronized void showAlerts() {
    if (terminal != null) {
      ALERTS.addHandler(terminal);
    }
  }

  /** Leaves the warnings of a package to the file. */
  public static synchronized void keepOffTerminal(String name) {
    if (terminal != null) {
      terminal.setFilter(line -> !line.getLoggerName().startsWith(name));
    }
  }

  /** Puts a failure's stack trace in the file, and returns the file. */
  static synchronized Optional<Path> keep(Throwable failure) {
    ROOT.log(Level.SEVERE, "the command failed", failure);
    return path();
  }

  /** Puts every thread's stack in the file, and returns the file. */
  public static synchronized Optional<Path> keepThreads() {
    Thread.getAllStackTraces()
        .forEach(
            (thread, stack) -> {
              Throwable place = new Throwable(thread.getState().name());
              place.setStackTrace(stack);
              ROOT.log(Level.SEVERE, "the thread " + thread.getName(), place);
            });
    return path();
  }

  /** The file, if there is one. */
  public static synchronized Optional<Path> path() {
    return Optional.ofNullable(file).map(LogFile::path);
  }

  public static synchronized void finish() {
    LogManager.getLogManager().reset();
    ROOT.setLevel(Level.OFF);

    file = null;
  }

  private static Handler terminal(PrintWriter err) {
    return new Handler() {
      @Override
      public void publish(LogRecord record) {
        if (record.getLevel().intValue() >= Level.WARNING.intValue() && isLoggable(record)) {
          String kind = AlertKind.LOGGER.equals(record.getLoggerName()) ? "alert: " : "warning: ";
          err.println(
              Progress.clearLine() + kind + Secrets.hide(Text.oneLine(record.getMessage())));
          err.flush();
        }
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }
}
