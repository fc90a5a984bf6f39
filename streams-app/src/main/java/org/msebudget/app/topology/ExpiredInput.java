package org.msebudget.app.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Openings;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.StatusFeed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes up, from the runs topic, for openings and endings that expired before the topology had read
 * them. It keeps openings at hand, so that the steps that are left still count, and sends a run's
 * endings again, so that its lost steps are listed as missing.
 */
final class ExpiredInput implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ExpiredInput.class);

  /** A run as its publishers left it. A later job changes the sum of its attempts. */
  private record Ended(String id, long attemptSum) {}

  private final Cluster cluster;
  private final Backlog backlog;
  private final Registry registry;
  private final StatusFeed statuses;
  private final Set<Ended> mended = new HashSet<>();
  private Set<Ended> suspects = Set.of();
  private BooleanSupplier processed = () -> true;

  /** By id, the records of the runs of which no step is done, and which may so lack a tile. */
  private volatile Map<String, List<SpecificRecord>> unbegun = Map.of();

  ExpiredInput(Cluster cluster) {
    this.cluster = cluster;
    backlog = new Backlog(cluster);
    registry = Registry.of(cluster);
    statuses = new StatusFeed(cluster);
  }

  /** The openings and claims of a tile, by its key, if they are at hand. Any thread may ask. */
  List<SpecificRecord> openings(String key) {
    return unbegun.getOrDefault(Keys.run(key), List.of()).stream()
        .filter(record -> Openings.address(record).map(Keys::of).filter(key::equals).isPresent())
        .toList();
  }

  void run() {
    if (!backlog.inputHasExpired()) {
      return;
    }
    registry.refresh();
    statuses.catchUp();
    keepOpenings();
    if (processed.getAsBoolean()) {
      mendEndings();
    }
  }

  private void keepOpenings() {
    Map<String, List<SpecificRecord>> kept = new HashMap<>();
    for (String id : registry.ids()) {
      if (statuses
          .find(id)
          .filter(s -> s.getStepsDone() > 0 || s.getEnded() || s.getStalled())
          .isEmpty()) {
        kept.put(id, Registry.records(cluster, id));
      }
    }
    unbegun = kept;
  }

  private void mendEndings() {
    Set<Ended> unfinished = unfinished();
    for (Ended run : suspects) {
      if (unfinished.remove(run)) {
        sendAgain(run.id());
        mended.add(run);
      }
    }
    processed = unfinished.isEmpty() ? () -> true : backlog.mark();
    suspects = unfinished;
  }

  /** The runs that their publishers have ended, and the topology has not. */
  private Set<Ended> unfinished() {
    Set<Ended> unfinished = new HashSet<>();
    for (String id : registry.ids()) {
      Registry.Entry run = registry.find(id).orElse(null);
      if (run == null) {
        continue;
      }
      boolean finished =
          statuses
              .find(id)
              .filter(s -> s.getEnded())
              .filter(s -> s.getAttemptSum() == run.attemptSum(s.getRefusedAttempts()))
              .isPresent();
      if (run.ended() && !finished) {
        unfinished.add(new Ended(id, run.attemptSum(List.of())));
      }
    }
    unfinished.removeAll(mended);
    return unfinished;
  }

  private void sendAgain(String id) {
    LOG.warn("input of the run {} expired before it was processed; its steps are missing", id);
    List<SpecificRecord> records = Registry.records(cluster, id);
    try (InputProducer producer = InputProducer.forUpkeep(cluster)) {
      List<TileOpened> open = new ArrayList<>();
      for (SpecificRecord record : records) {
        if (record instanceof TileOpened opened) {
          send(producer, opened.getAddress(), opened);
          open.add(opened);
        } else if (record instanceof ColumnClaim claim) {
          send(producer, claim.getAddress(), claim);
        } else if (record instanceof EndOfRun end) {
          for (TileOpened opened : open) {
            if (opened.getAttempt() == end.getAttempt()
                && opened.getPatch().equals(end.getAddress().getTile())) {
              Address tile = opened.getAddress();
              send(producer, tile, new EndOfRun(tile, end.getAttempt(), end.getSteps()));
            }
          }
        }
      }
    }
  }

  private void send(InputProducer producer, Address tile, SpecificRecord record) {
    cluster.await(
        producer.send(Topic.SNAPSHOTS, Keys.of(tile), Wire.encode(record), (at, e) -> {}));
  }

  @Override
  public void close() {
    try (backlog;
        registry) {
      statuses.close();
    }
  }
}
