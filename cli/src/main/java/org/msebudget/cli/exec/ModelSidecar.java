package org.msebudget.cli.exec;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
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
 * behind, so that no step outlasts the topic's retention.
 */
public final class ModelSidecar implements SidecarListener {
  /**
   * The model's exit status, and the ids of the runs that it opened, in their alphabetical order.
   */
  public record Ending(int status, List<String> runs) {}

  private static final Logger LOG = LoggerFactory.getLogger(ModelSidecar.class);
  private static final Duration LOOK_EVERY = Duration.ofMillis(250);

  /** A socket's path must be short, and TMPDIR often is not. */
  private static final Path SOCKETS = Path.of("/tmp");

  private final Batch batch;
  private final Progress progress;
  private final Set<String> runs = new ConcurrentSkipListSet<>();
  private boolean held;

  private ModelSidecar(Batch batch, Progress progress) {
    this.batch = batch;
    this.progress = progress;
  }

  /** Returns once the command has ended and all that it handed over is on the broker. */
  public static Ending run(List<String> command, Batch batch, Progress progress)
      throws IOException, InterruptedException, ModelProcess.NotStartedException {
    return new ModelSidecar(batch, progress).serve(command);
  }

  private Ending serve(List<String> command)
      throws IOException, InterruptedException, ModelProcess.NotStartedException {
    int status;
    try (Scratch folder = Scratch.within(SOCKETS);
        Shim shim = Pipeline.shim(batch.pipeline().cluster()).connect();
        PrivateSocket socket = new PrivateSocket(folder.path().resolve("shim.sock"));
        Sidecar sidecar = Sidecar.start(socket, shim, new MeshFiles(), this)) {
      Stop.check();
      try (ModelProcess model = ModelProcess.start(command, socket.path())) {
        while (!model.ended(LOOK_EVERY)) {
          hold(batch.isBehind());
        }
        status = model.status();
      } finally {
        hold(false);
      }
      awaitRanks(sidecar);
    }
    return new Ending(status, List.copyOf(runs));
  }

  /** What a rank sent before it ended is still to be read, and a script may leave ranks running. */
  private void awaitRanks(Sidecar sidecar) {
    try {
      while (sidecar.hasRanks() && !Stop.requested(LOOK_EVERY) && sidecar.hasRanks()) {
        progress.show(() -> "the command has ended; waiting for its ranks that are still running");
        hold(batch.isBehind());
      }
    } finally {
      hold(false);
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
    LOG.warn("{}", line);
  }
}
