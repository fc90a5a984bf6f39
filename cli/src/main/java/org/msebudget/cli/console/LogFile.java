package org.msebudget.cli.console;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.logging.ErrorManager;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import org.msebudget.core.Text;

/**
 * A log under its own name, with one older part beside it. The JDK's FileHandler would number both,
 * read % in the path as a pattern, and leave a lock file.
 */
final class LogFile extends Handler {
  private static final long ROTATE_AT = 8 << 20;

  private final Path path;
  private Writer writer;
  private long length;

  LogFile(Path path) throws IOException {
    this.path = path;
    writer = Files.newBufferedWriter(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    length = Files.size(path);
  }

  Path path() {
    return path;
  }

  @Override
  public synchronized void publish(LogRecord record) {
    StringWriter entry = new StringWriter();
    String message = Text.oneLine(String.valueOf(record.getMessage()));
    entry.write(
        record.getInstant()
            + " "
            + record.getLevel()
            + " "
            + record.getLoggerName()
            + ": "
            + message
            + "\n");
    if (record.getThrown() != null) {
      record.getThrown().printStackTrace(new PrintWriter(entry));
    }
    try {
      if (length > ROTATE_AT) {
        writer.close();
        Files.move(
            path,
            path.resolveSibling(path.getFileName() + ".1"),
            StandardCopyOption.REPLACE_EXISTING);
        writer = Files.newBufferedWriter(path);
        length = 0;
      }
      String text = Secrets.hide(entry.toString());
      writer.write(text);
      writer.flush();
      length += text.length();
    } catch (IOException e) {
      reportError(
          "cannot write the log " + path + ": " + e.getMessage(), null, ErrorManager.WRITE_FAILURE);
    }
  }

  @Override
  public void flush() {}

  @Override
  public synchronized void close() {
    try {
      writer.close();
    } catch (IOException e) {
      // Every line was flushed when it was written.
    }
  }
}
