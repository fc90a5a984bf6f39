package org.msebudget.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import org.msebudget.cli.coupling.Toolchain;
import org.msebudget.cli.testing.Background;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** The model of resuming.c, which is started again from a checkpoint whenever it has stopped. */
final class ResumingModel implements AutoCloseable {
  private static final Pattern STEP = Pattern.compile("step (\\d+)\\.");
  private static final Duration STEP_TIME = Duration.ofMillis(80);

  /** More than the steps that can be on their way to the sidecar when either dies. */
  private static final int STEPS_REDONE = 5;

  private final Path program;
  private final Path socket;
  private final String run;
  private Background process;
  private long checkpoint;

  ResumingModel(Path folder, Path socket, String run) throws Exception {
    this.socket = socket;
    this.run = run;
    program = new Toolchain(folder, Outside.root(), Outside.root()).resuming(8, 4);
    process = resume();
  }

  private ProcessBuilder steps(String id, long first, long end, Duration each) {
    ProcessBuilder builder =
        new ProcessBuilder(
            program.toString(), id, "" + first, "" + end, "" + each.toNanos() / 1000);
    builder.environment().put("MSEBUDGET_SOCKET", socket.toString());
    return builder;
  }

  private Background resume() throws IOException {
    return new Background(steps(run, checkpoint, 1_000_000, STEP_TIME));
  }

  /** The last step that it has handed over since it was last started. */
  long step() {
    return STEP.matcher(process.output())
        .results()
        .mapToLong(found -> Long.parseLong(found.group(1)))
        .max()
        .orElse(checkpoint + STEPS_REDONE);
  }

  void kill() {
    process.kill();
  }

  void keepRunning() throws IOException {
    if (!process.isAlive()) {
      assertThat(process.output()).as("the model").matches("(?s)(?!.*stopped: ).*|.*went away.*");
      checkpoint = Math.max(checkpoint, step() - STEPS_REDONE);
      process.close();
      process = resume();
    }
  }

  /** Ends the run, repeats it whole under another id, and returns its number of steps. */
  long finishAndRepeatAs(String id) throws Exception {
    kill();
    long end = step() + 2 * STEPS_REDONE;
    Command.run(steps(run, Math.max(checkpoint, step() - STEPS_REDONE), end, Duration.ZERO)).ok();
    Command.run(steps(id, 0, end, Duration.ZERO)).ok();
    return end;
  }

  @Override
  public void close() throws IOException {
    process.close();
  }
}
