package org.msebudget.cli.serve;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.msebudget.cli.console.Halt;
import org.msebudget.cli.console.Logs;
import org.msebudget.cli.console.Stop;

/**
 * Watches {@code serve} from a thread of its own, since the main one may be the one that is stuck.
 * It ends the process if the start does not advance, or if the data folder goes.
 */
public final class Supervisor implements AutoCloseable {
  private static final Duration EVERY = Duration.ofMillis(250);

  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
  private final long startedAt = System.nanoTime();
  private final DataFolder folder;
  private final Supplier<Optional<String>> waitingFor;
  private final Duration limit;
  private final WaitLog waits;

  /** Starts to watch. The start may show no progress for {@code limit}. */
  public Supervisor(
      DataFolder folder,
      Supplier<Optional<String>> waitingFor,
      Duration limit,
      Consumer<String> say) {
    this.folder = folder;
    this.waitingFor = waitingFor;
    this.limit = limit;
    waits = new WaitLog(say, limit);
    var unused =
        thread.scheduleWithFixedDelay(
            this::look, EVERY.toMillis(), EVERY.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void look() {
    // Stopping in order would write into whatever now has the folder's name.
    folder.loss().ifPresent(Halt::because);
    Optional<String> what = waitingFor.get();
    if (Stop.requested(Duration.ZERO)) {
      return;
    }
    if (waits.note(Duration.ofNanos(System.nanoTime() - startedAt), what)) {
      Halt.because(
          "gave up after "
              + limit.toSeconds()
              + " s without progress, waiting for "
              + what.orElseThrow()
              + ". Nothing is lost: start serve again, with a longer --start-timeout if the"
              + " machine is only slow"
              + Logs.keepThreads()
                  .map(log -> " (what each thread was doing is in " + log + ")")
                  .orElse(""));
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
