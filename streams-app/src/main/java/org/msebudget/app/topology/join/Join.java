package org.msebudget.app.topology.join;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.decode.Input;
import org.msebudget.app.topology.shared.Recent;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.app.topology.shared.StageProcessor;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.released.Leftovers;

/**
 * Takes each input to its tile's {@link Publishers} and {@link StepJoin}, and has the clock look at
 * the tiles that wait for something.
 */
public final class Join extends StageProcessor<Input> {
  private static final Duration TICK = Duration.ofMillis(500);

  /** The keys of the tiles that the clock looks at. No run's id starts like this. */
  private static final String WATCHED = "/watched";

  private final Duration patience;
  private final Leftovers leftovers;
  private final Map<String, Publishers> watched = new HashMap<>();
  private Recent<Publishers> recent = new Recent<>();

  /** The tiles that had work to do when the task started; null until the first tick. */
  private @Nullable Queue<String> toWake;

  /** A step goes on without what it lacks once nothing has come for it for {@code patience}. */
  public Join(Duration patience, Leftovers leftovers) {
    super(Stage.TILES);
    this.patience = patience;
    this.leftovers = leftovers;
  }

  @Override
  protected void start() {
    watched.clear();
    recent = new Recent<>();
    toWake = null;
    task.context().schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> tick());
  }

  @Override
  public void process(Record<String, Input> record) {
    Input input = record.value();
    if (input instanceof Input.Opened opened) {
      work(opened.tile(), tile -> tile.open(opened.opening()));
    } else if (input instanceof Input.Claimed claimed) {
      work(claimed.tile(), tile -> tile.claim(claimed.claim()));
    } else if (input instanceof Input.Arrived arrived) {
      work(arrived.tile(), tile -> tile.offer(arrived.piece(), arrived.source()));
    } else if (input instanceof Input.Ended ended) {
      work(ended.tile(), tile -> tile.end(ended.end()));
    } else if (input instanceof Input.Deleted deleted) {
      forget(deleted.run());
    }
  }

  private void work(OpenTile tile, Consumer<Publishers> action) {
    Publishers publishers =
        Optional.ofNullable(watched.get(tile.key))
            .or(() -> recent.find(tile.key))
            .orElseGet(() -> load(tile));
    recent.put(tile.key, publishers);
    action.accept(publishers);
    if (publishers.needsClock() && watched.put(tile.key, publishers) == null) {
      task.store().within(WATCHED).put(tile.key, new byte[] {1});
    }
  }

  /** Goes on from the tile's store, and from whatever an earlier release left there. */
  private Publishers load(OpenTile tile) {
    StepJoin steps = new StepJoin(tile, task);
    Publishers publishers = new Publishers(tile, task, steps);
    leftovers.takeUnsavedSteps(
        task.store(),
        task.context().taskId().partition(),
        tile.address,
        tile.spec,
        (step, whole) -> steps.forward(new Joined.Unsaved(tile, step, whole)));
    Leftovers.takeWaitingPieces(task.store(), tile.address, tile.spec, steps::restore);
    return publishers;
  }

  private void tick() {
    if (toWake == null) {
      toWake = new ArrayDeque<>(task.store().within(WATCHED).keys(Integer.MAX_VALUE));
      toWake.addAll(Leftovers.unsavedTiles(task.store()));
    }
    // A few at a time, so that the work fits into a transaction.
    for (long end = System.nanoTime() + TICK.toNanos() / 2;
        !toWake.isEmpty() && System.nanoTime() - end < 0; ) {
      OpenTile.stored(task.store(), toWake.remove())
          .ifPresent(tile -> work(tile, publishers -> watched.put(tile.key, publishers)));
    }
    for (Map.Entry<String, Publishers> tile : Map.copyOf(watched).entrySet()) {
      tile.getValue().tick(patience);
      if (!tile.getValue().needsClock()) {
        watched.remove(tile.getKey());
        task.store().within(WATCHED).remove(tile.getKey());
      }
    }
  }

  private void forget(String run) {
    recent.forget(run);
    watched.keySet().removeIf(key -> Keys.run(key).equals(run));
    task.store().within(WATCHED).within(run).clear();
    Leftovers.forget(task.store(), run);
  }
}
