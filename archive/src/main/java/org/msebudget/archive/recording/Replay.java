package org.msebudget.archive.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.msebudget.avro.Address;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.Piece;
import org.msebudget.avro.Rectangle;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.msebudget.shim.publish.BrokerSink;
import org.msebudget.shim.publish.Sink;

/** Sends a recording's records again, as they were, under a new run's description. */
public final class Replay {
  private final ReplayPlan plan;
  private final Sink sink;
  private final RunDescription description;
  private final long fingerprint;

  private Replay(ReplayPlan plan, Sink sink) {
    this.plan = plan;
    this.sink = sink;
    description = Descriptions.describe(plan.spec);
    fingerprint = Descriptions.fingerprint(description);
  }

  /**
   * Publishes the new run and ends it. {@code begins} hears of each new step, and may wait or
   * throw.
   */
  public static void publish(ReplayPlan plan, Cluster cluster, LongConsumer begins) {
    try (Sink sink = BrokerSink.connect(cluster);
        Registry registry = Registry.of(cluster)) {
      registry.refresh();
      if (registry.find(plan.spec.id()).isPresent()) {
        throw new BadInputException(
            "the run " + plan.spec.id() + " exists; a replay needs a new id");
      }
      if (plan.keepsTiles()) {
        new Replay(plan, sink).resend(begins);
      } else {
        new Retiling(plan).publish(cluster, sink, begins);
      }
    }
  }

  private void resend(LongConsumer begins) {
    Map<Rectangle, Long> tiles = new LinkedHashMap<>();
    Map<Rectangle, Long> patches = new LinkedHashMap<>();
    for (TileOpened opened : plan.recording.openings()) {
      open(opened);
      tiles.merge(opened.getAddress().getTile(), opened.getAttempt(), Math::max);
      patches.merge(opened.getPatch(), opened.getAttempt(), Math::max);
    }
    plan.recording.claims().forEach(this::claim);
    long[] front = {-1};
    plan.recording.read(
        piece -> {
          if (plan.sends(piece.step())) {
            if (piece.step() > front[0]) {
              front[0] = piece.step();
              begins.accept(piece.step() - plan.first);
            }
            resend(piece);
          }
        },
        end -> {
          Rectangle tile = end.getAddress().getTile();
          // The end of an earlier job decides which steps are given up, so it is sent too.
          if (end.getAttempt() < tiles.getOrDefault(tile, 0L)) {
            send(new EndOfRun(address(tile), end.getAttempt(), 0L));
          }
        });
    long steps = plan.end - plan.first;
    // A shared tile ends once all its nodes have, and a recording may lack their ends.
    plan.recording.openings().stream()
        .filter(TileOpened::getShared)
        .forEach(o -> send(new EndOfRun(address(o.getAddress().getTile()), o.getAttempt(), steps)));
    tiles.forEach((tile, attempt) -> send(new EndOfRun(address(tile), attempt, steps)));
    patches.forEach(
        (patch, attempt) ->
            sink.send(
                Topic.RUNS,
                plan.spec.id(),
                Wire.encode(new EndOfRun(address(patch), attempt, steps))));
  }

  private void open(TileOpened opened) {
    Rectangle tile = opened.getAddress().getTile();
    List<PackedField> fields = new ArrayList<>(opened.getFields());
    if (!opened.getShared()) {
      fields.addAll(masks(plan.spec.grid().numbers(Keys.tile(tile))));
    }
    byte[] bytes =
        Wire.encode(
            new TileOpened(
                address(tile),
                opened.getAttempt(),
                description,
                opened.getPatch(),
                opened.getPatchTiles(),
                fields,
                opened.getShared()));
    sink.send(Topic.SNAPSHOTS, Keys.of(address(tile)), bytes);
    sink.send(Topic.RUNS, plan.spec.id(), bytes);
  }

  private List<PackedField> masks(int[] columns) {
    Map<String, double[]> masks = new LinkedHashMap<>();
    plan.masks.forEach(
        (name, mask) ->
            masks.put(name, Arrays.stream(columns).mapToDouble(c -> mask[c]).toArray()));
    return Packed.pack(masks);
  }

  private void claim(ColumnClaim recorded) {
    Address address = address(recorded.getAddress().getTile());
    List<PackedField> fields = new ArrayList<>(recorded.getFields());
    fields.addAll(masks(Packed.numbers(recorded.getColumns())));
    // Every job's claims come first, so none may count as made while an earlier job still ran.
    byte[] bytes =
        Wire.encode(
            new ColumnClaim(
                address, recorded.getAttempt(), Long.MAX_VALUE, recorded.getColumns(), fields));
    sink.send(Topic.SNAPSHOTS, Keys.of(address), bytes);
    sink.send(Topic.RUNS, plan.spec.id(), bytes);
  }

  private void resend(StepPiece piece) {
    Piece head = piece.head();
    head.setAddress(address(head.getAddress().getTile()));
    head.setFollowsOn(
        head.getFollowsOn()
            && head.getStep() > Math.max(plan.first, plan.recording.info().getExpiredBefore()));
    head.setStep(head.getStep() - plan.first);
    head.setPublishedAt(System.currentTimeMillis());
    // A recording does not say which version reduced each job's steps.
    head.setVersion("job " + head.getAttempt());
    sink.send(Topic.SNAPSHOTS, Keys.of(head.getAddress()), piece.encode());
  }

  private Address address(Rectangle tile) {
    return new Address(plan.spec.id(), fingerprint, tile);
  }

  private void send(EndOfRun end) {
    sink.send(Topic.SNAPSHOTS, Keys.of(end.getAddress()), Wire.encode(end));
  }
}
