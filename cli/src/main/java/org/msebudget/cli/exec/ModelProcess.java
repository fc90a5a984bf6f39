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
  /** The command could not be started. */
  public static final class NotStartedException extends Exception {
    private static final long serialVersionUID = 1;

    private final int status;

    private NotStartedException(String program, IOException cause) {
      super("cannot run " + Text.quote(program) + ": " + reason(cause), cause);
      status = reason(cause).startsWith("No such file") ? 127 : 126;
    }

    /** The system's words, without the number that the JDK puts before them. */
    private static String reason(IOException e) {
      return String.valueOf(e.getMessage())
          .replaceFirst("(?s).*error[=:] ?\\d+,? \\(?([^)]*).*", "$1");
    }

    /** The exit status that a shell gives for it. */
    public int status() {
      return status;
    }
  }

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
      throws NotStartedException, IOException {
    ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
    builder.environment().put("MSEBUDGET_SOCKET", socket.toString());
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new NotStartedException(command.get(0), e);
    }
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

  /** Its exit status, or 128 plus the number of the signal that ended it. */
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
