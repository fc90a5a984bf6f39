package org.msebudget.app.topology.tile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.RawInput;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.Address;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.Incident;
import org.msebudget.avro.Rejected;
import org.msebudget.avro.RimProfiles;
import org.msebudget.avro.RunDeleted;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.run.Names;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes each record of the snapshots topic to its tile, or to the rejected topic with the reason.
 */
public final class TileStage implements Processor<String, byte[], String, byte[]> {
  public static final String STORE = "tiles";

  private static final Logger LOG = LoggerFactory.getLogger(TileStage.class);
  static final String OPENED = "opened";
  private static final Duration TICK = Duration.ofMillis(500);
  private static final int KEY_KEPT = 1000;
  private static final int VALUE_KEPT = 950_000;

  /** A step that was published longer ago, as after a long stop, may be about to expire. */
  private static final Duration FRESH = Duration.ofDays(1);

  private final Duration patience;
  private final ProcessedInput input;

  @SuppressWarnings("NullAway.Init") // Set by init.
  private OpenDays days;

  @SuppressWarnings("NullAway.Init") // Set by init.
  private KnownTiles tiles;

  @SuppressWarnings("NullAway.Init") // Set by init.
  private PrefixedStore all;

  @SuppressWarnings("NullAway.Init") // Set by init.
  private StageOutput output;

  /** A step goes on without the columns that have not come after {@code patience}. */
  public TileStage(Duration patience, ProcessedInput input) {
    this.patience = patience;
    this.input = input;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    all = new PrefixedStore(context.getStateStore(STORE), "");
    output = new StageOutput(context);
    // Made afresh, since the store may have been rolled back.
    days = new OpenDays(all, output, input);
    tiles = new KnownTiles(all, this::counter);
    context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> tick());
  }

  private StepCount counter(OpenTile tile) {
    return new StepCount(tile, all.within(tile.key), output, days, input);
  }

  private void tick() {
    days.recover(tiles::find);
    days.saveDue();
    tiles.tick(patience);
  }

  @Override
  public void process(Record<String, byte[]> record) {
    RawInput.release(output.context());
    String key = Objects.requireNonNullElse(record.key(), "");
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    // A deletion has raised its run's generation already, so nothing of that run may be published.
    if (!Wire.holds(value, RunDeleted.class)) {
      days.recover(tiles::find);
      days.see(value.length);
    }
    Runnable work;
    try {
      work = check(key, value);
    } catch (BadInputException e) {
      reject(key, value, String.valueOf(e.getMessage()));
      return;
    }
    work.run();
  }

  /** What a record asks for. Nothing is changed until the record has passed every check. */
  private Runnable check(String key, byte[] value) {
    SpecificRecord record = Wire.view(value);
    if (record instanceof TileOpened opened) {
      requireKey(key, opened.getAddress());
      OpenTile tile =
          opened.getShared()
              ? tiles.find(key).orElseGet(() -> new OpenTile(opened))
              : new OpenTile(opened);
      return () -> open(key, tile, opened);
    }
    if (record instanceof WholeStep whole) {
      return check(key, value, whole);
    }
    if (record instanceof Snapshot snapshot) {
      OpenTile tile = tile(key, snapshot.getAddress());
      Snapshot columns = tile.columns(snapshot);
      @SuppressWarnings("ReferenceEquality") // Spares encoding what is already encoded.
      byte[] encoded = columns == snapshot ? value : Wire.encode(columns);
      return () -> offer(key, value, tile, Part.of(columns, encoded));
    }
    if (record instanceof Fluxes fluxes) {
      OpenTile tile = tile(key, fluxes.getAddress());
      tile.check(fluxes);
      return () -> {
        tiles
            .findShared(key)
            .ifPresent(
                shared -> shared.notePublisher(fluxes.getAttempt(), fluxes.getPublishedAt()));
        offer(key, value, tile, Part.of(fluxes, tile.fluxesPart(), value));
      };
    }
    if (record instanceof ColumnClaim claim) {
      SharedTile tile = shared(key, claim.getAddress());
      tile.checks.check(claim);
      return watching(key, () -> tile.claim(claim));
    }
    if (record instanceof Fragment fragment) {
      SharedTile tile = shared(key, fragment.getAddress());
      tile.checks.check(fragment);
      return watching(
          key,
          () -> {
            if (!tile.offer(fragment, value)) {
              reject(
                  key,
                  value,
                  "columns of step "
                      + fragment.getStep()
                      + " came after their tile had gone on without them; only their leaks are checked");
            }
          });
    }
    if (record instanceof RimProfiles profiles) {
      SharedTile tile = shared(key, profiles.getAddress());
      tile.checks.check(profiles);
      return watching(key, () -> tile.offer(profiles, value));
    }
    if (record instanceof EndOfRun end) {
      OpenTile tile = tile(key, end.getAddress());
      Limits.check("the number of steps", end.getSteps(), 0, Limits.STEPS + 1);
      Optional<SharedTile> shared = tiles.findShared(key).filter(SharedTile::isShared);
      if (shared.isPresent()) {
        return watching(key, () -> shared.get().end(end));
      }
      return () -> {
        new StepJoin(counter(tile)).end(end.getAttempt());
        output.send(Topic.SHARES, tile.spec.id(), end);
      };
    }
    if (record instanceof RunDeleted deleted && key.equals(deleted.getRun())) {
      return () -> forget(deleted);
    }
    throw new BadInputException(
        "a " + record.getSchema().getName() + " does not belong in this topic");
  }

  private Runnable check(String key, byte[] value, WholeStep whole) {
    OpenTile tile = tile(key, whole.getAddress());
    Optional<SharedTile> shared = tiles.findShared(key);

    JoinedStep step = JoinedStep.of(tile, whole, lastingOffset(whole));
    Runnable work =
        () -> {
          boolean taken =
              shared.isPresent()
                  ? shared.get().offer(step, value)
                  : new StepJoin(counter(tile)).offer(step, value);
          if (!taken) {
            reject(key, value, StepJoin.cameLate(step.step()));
          }
        };
    return shared.isPresent() ? watching(key, work) : work;
  }

  private OptionalLong lastingOffset(WholeStep step) {
    Optional<RecordMetadata> source = output.context().recordMetadata();
    return source.isPresent() && step.getPublishedAt() > output.now() - FRESH.toMillis()
        ? OptionalLong.of(source.get().offset())
        : OptionalLong.empty();
  }

  private Runnable watching(String key, Runnable work) {
    return () -> {
      work.run();
      tiles.watch(key);
    };
  }

  private void forget(RunDeleted deleted) {
    all.within(deleted.getRun()).clear();
    tiles.forget(deleted.getRun());
    days.forget(deleted.getRun());
    deleted.setAttempts(List.of());
    output.send(Topic.SHARES, deleted.getRun(), deleted);
  }

  private static void requireKey(String key, Address address) {
    if (!key.equals(Keys.of(address))) {
      throw new BadInputException("the record's key does not name its run and tile");
    }
  }

  private void open(String key, OpenTile tile, TileOpened opened) {
    TileOpened first = all.within(key).find(OPENED, TileOpened.class).orElse(null);
    if (first == null) {
      all.within(key).put(OPENED, opened);
    }
    if (opened.getShared()) {
      tiles.share(key);
    }
    tiles.findShared(key).ifPresent(shared -> shared.open(opened));
    boolean changed =
        first != null
            && !opened.getShared()
            && Registry.checksum(first) != Registry.checksum(opened);
    opened.setFields(List.of());
    String run = tile.spec.id();
    output.send(Topic.SHARES, run, opened);
    if (changed) {
      String what = "the fixed fields of " + tile.describe();
      output.send(Topic.SHARES, run, new Incident(run, Incidents.CONFLICT, -1L, what));
    }
  }

  private OpenTile tile(String key, Address address) {
    requireKey(key, address);
    return tiles
        .find(key)
        .orElseThrow(() -> new BadInputException("the record's tile has not been opened"));
  }

  private SharedTile shared(String key, Address address) {
    requireKey(key, address);
    return tiles
        .findShared(key)
        .orElseThrow(
            () -> new BadInputException("the record's tile has not been opened by a node"));
  }

  private void offer(String key, byte[] value, OpenTile tile, Part part) {
    if (!new StepJoin(counter(tile)).offer(part)) {
      reject(key, value, StepJoin.cameLate(part.step()));
    }
  }

  private void reject(String key, byte[] value, String reason) {
    RecordMetadata source = output.context().recordMetadata().orElse(null);
    String topic = source == null ? "" : source.topic();
    int partition = source == null ? -1 : source.partition();
    long offset = source == null ? -1 : source.offset();
    LOG.warn("rejected offset {} of partition {}: {}", offset, partition, reason);
    String run = Names.isRunId(Keys.run(key)) ? Keys.run(key) : "";
    ByteBuffer keptKey = head(key.getBytes(UTF_8), KEY_KEPT);
    output.send(
        Topic.REJECTED,
        run,
        new Rejected(reason, topic, partition, offset, keptKey, head(value, VALUE_KEPT)));
    if (!run.isEmpty()) {
      output.send(Topic.SHARES, run, new Incident(run, Incidents.REJECTED, -1L, reason));
    }
  }

  private static ByteBuffer head(byte[] bytes, int most) {
    return ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
  }
}
