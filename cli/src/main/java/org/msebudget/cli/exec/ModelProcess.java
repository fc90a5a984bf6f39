package org.msebudget.cli.exec;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/** The user's command. It has this process's input, output and folder, and gets its signals. */
public final class ModelProcess implements AutoCloseable {
  private static final Duration TIME_TO_STOP = Duration.ofSeconds(10);

  private final Process process;
  private final SignalRelay relay;

  private ModelProcess(Process process) throws IOException {
    this.process = process;
    relay = new SignalRelay(process);
  }

  /** Refuses words that Java could not decode, which would reach the model changed. */
  public static void requireIntact(List<String> command) {
    for (String word : command) {
      if (word.indexOf('\uFFFD') >= 0) {
        throw new BadInputException(
            "the command's word "
                + Text.quote(word)
                + " is not text in this locale; set LC_ALL=C.UTF-8, or put the command in a script");
      }
    }
  }

  /** Starts the command, with the sidecar's socket in its environment. */
  public static ModelProcess start(List<String> command, Path socket)
      throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(Inheritance.restoredFor(command)).inheritIO();
    builder.environment().put("MSEBUDGET_SOCKET", socket.toString());
    Process process = builder.start();
    try {
      return new ModelProcess(process);
    } catch (IOException e) {
      process.destroy();
      throw e;
    }
  }

  /** Waits, and returns whether it has ended. */
  public boolean ended(Duration wait) throws InterruptedException {
    return process.waitFor(wait.toMillis(), TimeUnit.MILLISECONDS);
  }

  public void awaitEnd() throws InterruptedException {
    process.waitFor();
  }

  /**
   * Its exit status, or 128 plus the number of the signal that ended it. As in a shell, 127 means
   * that there is no such command, and 126 that it cannot be run.
   */
  public int status() {
    return process.exitValue();
  }

  /** Ends it if it still runs, and takes the signals back. */
  @Override
  public void close() {
    try (relay) {
      process.destroy();
      if (!ended(TIME_TO_STOP)) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
