package org.msebudget.app.upkeep;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.app.topology.Backlog;
import org.msebudget.avro.Address;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.InputProducer;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.StatusFeed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the runs whose openings or endings expired before the topology had read them, by sending
 * those again from the runs topic. Their lost steps are then listed as missing.
 */
public final class LostEndings implements Chore {
  private static final Logger LOG = LoggerFactory.getLogger(LostEndings.class);

  /** A run as its publishers left it. A later job changes the sum of its attempts. */
  private record Ended(String id, long attemptSum) {}

  private final Cluster cluster;
  private final Backlog backlog;
  private final Registry registry;
  private final StatusFeed statuses;
  private final Set<Ended> mended = new HashSet<>();
  private Set<Ended> suspects = Set.of();
  private BooleanSupplier processed = () -> true;

  public LostEndings(Cluster cluster) {
    this.cluster = cluster;
    backlog = new Backlog(cluster);
    registry = new Registry(cluster);
    statuses = new StatusFeed(cluster);
  }

  @Override
  public void run() {
    if (!backlog.inputHasExpired() || !processed.getAsBoolean()) {
      return;
    }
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
    registry.refresh();
    statuses.catchUp();
    Set<Ended> unfinished = new HashSet<>();
    for (String id : registry.ids()) {
      Registry.Entry run = registry.find(id).orElseThrow();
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
