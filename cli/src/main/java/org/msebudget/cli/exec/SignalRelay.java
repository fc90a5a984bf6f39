package org.msebudget.cli.exec;

import static org.msebudget.cli.console.Signals.SPREAD;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.msebudget.cli.console.Signals;
import org.msebudget.cli.console.Stop;
import org.slf4j.LoggerFactory;

/**
 * Sees that the model gets each of this process's signals once.
 *
 * <p>Ctrl-C and a batch system signal the model too, and mpirun takes a second signal as an order
 * to skip its cleanup; but {@code kill PID} reaches this process alone. Java cannot ask who sent a
 * signal, so an idle shell runs beside the model, and a signal that ends it has reached the model
 * as well. That shell also ends the model if this process is killed.
 */
final class SignalRelay implements AutoCloseable {
  /** These are ignored once the model has ended, where they would end this process. */
  private static final List<String> MODELS_OWN = List.of("USR1", "USR2");

  private final Process model;
  private final List<Runnable> restorers;
  private Process witness;
  private boolean closed;

  SignalRelay(Process model) throws IOException {
    this.model = model;
    witness = startWitness();
    restorers = Stop.SIGNALS.stream().map(name -> Signals.handle(name, () -> relay(name))).toList();
    MODELS_OWN.forEach(name -> Signals.handle(name, () -> relay(name)));
  }

  /** Its input ends when this process does. */
  private Process startWitness() throws IOException {
    return shell("read -r nothing; kill -s TERM " + model.pid());
  }

  private static Process shell(String line) throws IOException {
    return new ProcessBuilder("/bin/sh", "-c", line)
        .redirectOutput(Redirect.DISCARD)
        .redirectError(Redirect.DISCARD)
        .start();
  }

  private synchronized void relay(String name) {
    try {
      if (closed) {
        return;
      }
      if (witness.waitFor(SPREAD.toMillis(), TimeUnit.MILLISECONDS)) {
        witness = startWitness();
        notifyAll();
      } else if (model.isAlive()) {
        shell("kill -s " + name + " " + model.pid()).waitFor();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(SignalRelay.class)
          .warn("cannot pass on SIG{}: {}", name, e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized void close() {
    try {
      // The signal that ended the model may not have been handled here yet. It must not go to the
      // earlier handler, which would take it as a request to leave the backlog unprocessed.
      long end = System.nanoTime() + 5 * SPREAD.toNanos();
      while (!witness.isAlive() && System.nanoTime() - end < 0) {
        wait(SPREAD.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    closed = true;
    restorers.forEach(Runnable::run);
    witness.toHandle().destroyForcibly();
  }
}
