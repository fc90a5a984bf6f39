package org.msebudget.app.topology.decode;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.Recent;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.app.topology.shared.StageProcessor;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.HalfStep;
import org.msebudget.avro.RunDeleted;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.schemas.Inputs;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.msebudget.schemas.released.InputForms;

/**
 * Decodes each record of the snapshots topic and checks it against its tile. One that cannot be
 * used goes to the rejected topic with the reason, and never stops the stream. What still comes
 * from a deleted run is dropped.
 */
public final class Decode extends StageProcessor<byte[]> {
  private final Function<String, List<? extends SpecificRecord>> copies;
  private Recent<OpenTile> tiles = new Recent<>();

  /** {@code copies} gives the openings and claims of a tile, if retention has taken its own. */
  public Decode(Function<String, List<? extends SpecificRecord>> copies) {
    super(Stage.TILES);
    this.copies = copies;
  }

  @Override
  protected void start() {
    tiles = new Recent<>();
  }

  @Override
  public void process(Record<String, byte[]> record) {
    take(
        Objects.requireNonNullElse(record.key(), ""),
        Objects.requireNonNullElse(record.value(), new byte[0]));
  }

  private void take(String key, byte[] value) {
    Input input;
    try {
      input = decode(key, value);
    } catch (BadInputException e) {
      task.reject(key, value, String.valueOf(e.getMessage()));
      return;
    }
    if (input != null) {
      task.forward("join", key, input);
    }
  }

  /** Null if the record leaves nothing for the join to do. */
  private @Nullable Input decode(String key, byte[] value) {
    SpecificRecord record = Wire.view(value);
    if (record instanceof RunDeleted deleted && key.equals(deleted.getRun())) {
      return task.deletedRuns().add(deleted) ? delete(deleted) : null;
    }
    if (!key.equals(Keys.of(Inputs.address(record)))) {
      throw new BadInputException("the record's key does not name its run and tile");
    }
    if (task.deletedRuns().has(Keys.run(key), Inputs.attempt(record))) {
      return null;
    }
    if (record instanceof TileOpened opened) {
      // A node may leave out the fields that the tile has already.
      Optional<OpenTile> known = opened.getShared() ? find(key) : Optional.empty();
      return new Input.Opened(known.orElseGet(() -> new OpenTile(opened)), opened);
    }
    OpenTile tile = tile(key);
    if (InputForms.isPiece(record)) {
      return new Input.Arrived(
          tile, new PieceCheck(tile).reduced(InputForms.piece(record, tile.spec)), value);
    }
    if (record instanceof ColumnClaim claim) {
      new PieceCheck(tile).check(claim);
      return new Input.Claimed(tile, claim);
    }
    if (record instanceof EndOfRun end) {
      Limits.check("the number of steps", end.getSteps(), 0, Limits.STEPS + 1);
      return new Input.Ended(tile, end);
    }
    if (record instanceof HalfStep half) {
      Limits.check("the step", half.getStep(), 0, Limits.STEPS);
      task.report(tile.spec.id(), Incidents.HALF_STEP, half.getStep(), "");
      return null;
    }
    throw new BadInputException("a " + record.getSchema().getName() + " does not belong here");
  }

  private Input delete(RunDeleted deleted) {
    String run = deleted.getRun();
    tiles.forget(run);
    task.store().within(run).clear();
    task.send(Topic.SHARES, run, new RunDeleted(run, deleted.getGeneration(), List.of()));
    return new Input.Deleted(run);
  }

  private OpenTile tile(String key) {
    if (find(key).isEmpty()) {
      copies.apply(key).forEach(copy -> take(key, Wire.encode(copy)));
    }
    return find(key)
        .orElseThrow(() -> new BadInputException("the record's tile has not been opened"));
  }

  private Optional<OpenTile> find(String key) {
    return tiles
        .find(key)
        .or(() -> OpenTile.stored(task.store(), key).map(tile -> tiles.put(key, tile)));
  }
}
