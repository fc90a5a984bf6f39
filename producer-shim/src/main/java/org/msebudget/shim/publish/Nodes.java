package org.msebudget.shim.publish;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Address;
import org.msebudget.avro.TileOpened;

/** The {@link Node} of each run on one connection, and the clock that sends their late steps. */
public final class Nodes implements AutoCloseable {
  private static final long TICK_MILLIS = 250;

  private final int threads;
  private final Map<String, Node> nodes = new ConcurrentHashMap<>();
  private @Nullable ScheduledExecutorService clock;

  public Nodes(int threads) {
    this.threads = threads;
  }

  /**
   * Opens a patch that shares the run's tiles, in the run's node or else a new one.
   *
   * @param sinks gives a new node its sink, from an opening that stands for the node's
   */
  public synchronized PatchRun open(
      OpenPatch patch, RunTiles tiles, Function<TileOpened, Sink> sinks) {
    Node node = nodes.get(patch.spec.id());
    Route route = node == null ? null : node.join(patch);
    if (route == null) {
      Address whole = patch.address(patch.spec.grid().whole());
      Sink sink =
          sinks.apply(
              new TileOpened(
                  whole, tiles.attempt(), patch.description, whole.getTile(), 1, List.of(), true));
      node = new Node(new NodeTiles(patch, tiles, sink), threads);
      route = Objects.requireNonNull(node.join(patch));
      nodes.put(patch.spec.id(), node);
    }
    if (clock == null) {
      clock = Executors.newSingleThreadScheduledExecutor(Nodes::daemon);
      var unused =
          clock.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }
    return new PatchRun(patch, route);
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "msebudget-node");
    thread.setDaemon(true);
    return thread;
  }

  private void tick() {
    nodes.values().removeIf(Node::ended);
    nodes.values().forEach(node -> node.sendOverdue(System.nanoTime()));
  }

  /** Sends what still waits for a rank. */
  @Override
  public synchronized void close() {
    if (clock != null) {
      clock.shutdown();
    }
    nodes.values().forEach(node -> node.sendThrough(Long.MAX_VALUE));
  }
}
