package org.msebudget.cli.exec;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.msebudget.cli.console.Failures;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.cli.pipeline.MeshFiles;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.cli.pipeline.Scratch;
import org.msebudget.shim.Shim;
import org.msebudget.shim.sidecar.PrivateSocket;
import org.msebudget.shim.sidecar.Sidecar;
import org.msebudget.shim.sidecar.SidecarListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a model against a sidecar of its own. It holds the model back while the topology is far
 * behind, so that no step outlasts the topic's retention. If the pipeline fails, the model runs on
 * to its end, and its later steps are discarded.
 */
public final class ModelSidecar implements SidecarListener {
  private static final Logger LOG = LoggerFactory.getLogger(ModelSidecar.class);
  private static final Duration LOOK_EVERY = Duration.ofMillis(250);

  /** A socket's path must be short, and TMPDIR often is not. */
  private static final Path SOCKETS = Path.of("/tmp");

  private final Batch batch;
  private final Progress progress;
  private final Set<String> runs = new ConcurrentSkipListSet<>();
  private volatile @Nullable RuntimeException failure;
  private boolean held;
  private int status;

  public ModelSidecar(Batch batch, Progress progress) {
    this.batch = batch;
    this.progress = progress;
  }

  /** The model's exit status; 0 if it was not started. */
  public int status() {
    return status;
  }

  /** The ids of the runs that the model opened, in their alphabetical order. */
  public List<String> runs() {
    return List.copyOf(runs);
  }

  /**
   * Returns once the command has ended and all that it handed over is on the broker. A failure of
   * the pipeline is thrown when the command has ended.
   */
  public void run(List<String> command) throws IOException, InterruptedException {
    // The broker is asked in another thread, since one that has stopped takes long to give up on.
    ScheduledExecutorService pacer = Executors.newSingleThreadScheduledExecutor();
    try (Scratch folder = Scratch.within(SOCKETS)) {
      Path socket = folder.path().resolve("shim.sock");
      Shim shim = Pipeline.shim(batch.pipeline().cluster()).connect();
      Sidecar sidecar = Sidecar.start(new PrivateSocket(socket), shim, new MeshFiles(), this);
      Future<?> pacing =
          pacer.scheduleWithFixedDelay(this::pace, 0, LOOK_EVERY.toMillis(), TimeUnit.MILLISECONDS);
      try {
        Stop.check();
        runModel(command, sidecar, socket);
        awaitRanks(sidecar);
      } finally {
        pacing.cancel(false);
        pacer.shutdown();
        if (failure == null) {
          pacer.awaitTermination(1, TimeUnit.MINUTES);
        }
        hold(false);
        close(sidecar, shim);
      }
    }
  }

  private void runModel(List<String> command, Sidecar sidecar, Path socket)
      throws IOException, InterruptedException {
    try (ModelProcess model = ModelProcess.start(command, socket)) {
      while (!model.ended(LOOK_EVERY)) {
        RuntimeException cause = failure();
        if (cause != null) {
          LOG.warn("{}. The model goes on without a budget", Failures.words(cause));
          sidecar.hangUp();
          discardUntilEnd(model, socket);
        }
      }
      status = model.status();
    }
  }

  /** The model's library turns to a new sidecar on the same path, as it does after a crash. */
  @SuppressWarnings("try") // The sidecar works in threads of its own.
  private static void discardUntilEnd(ModelProcess model, Path socket) throws InterruptedException {
    try (Sidecar discarding =
        Sidecar.start(
            new PrivateSocket(socket), new DiscardingShim(), new MeshFiles(), line -> {})) {
      model.awaitEnd();
    } catch (IOException | RuntimeException e) {
      LOG.warn("the model's calls may wait for a sidecar: {}", Failures.words(e));
      model.awaitEnd();
    }
  }

  /** What a rank sent before it ended is still to be read, and a script may leave ranks running. */
  private void awaitRanks(Sidecar sidecar) {
    while (failure() == null
        && sidecar.hasRanks()
        && !Stop.requested(LOOK_EVERY)
        && sidecar.hasRanks()) {
      progress.show(() -> "the command has ended; waiting for its ranks that are still running");
    }
  }

  /** After a failure, nothing waits for the broker to take what is still on its way. */
  private void close(Sidecar sidecar, Shim shim) throws IOException {
    RuntimeException cause = failure();
    if (cause != null) {
      sidecar.hangUp();
      throw cause;
    }
    try (shim) {
      sidecar.close();
    }
  }

  private @Nullable RuntimeException failure() {
    try {
      if (failure == null) {
        batch.requireWorking();
      }
    } catch (RuntimeException e) {
      failure = e;
    }
    return failure;
  }

  private void pace() {
    try {
      hold(failure == null && batch.isBehind());
    } catch (RuntimeException e) {
      failure = failure == null ? e : failure;
    }
  }

  private synchronized void hold(boolean behind) {
    held = behind;
    notifyAll();
  }

  @Override
  public synchronized void beforeCall() {
    try {
      while (held) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void opened(String run) {
    runs.add(run);
  }

  @Override
  public void routine(String line) {
    LOG.info("{}", line);
  }

  @Override
  public void trouble(String line) {
    if (failure == null) {
      LOG.warn("{}", line);
    } else {
      routine(line);
    }
  }
}
