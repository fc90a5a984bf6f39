package org.msebudget.cli.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.metrics.DiskUse;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.app.upkeep.Chore;
import org.msebudget.app.upkeep.Erasure;
import org.msebudget.app.upkeep.Tombstones;
import org.msebudget.archive.results.WorstStepKeeper;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.disk.DiskKeeper;
import org.msebudget.cli.disk.RunEraser;
import org.msebudget.schemas.Cluster;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does the chores beside a topology, each in a thread of its own that is never interrupted. */
final class Housekeeper implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Housekeeper.class);
  private static final Duration ERASE_EVERY = Duration.ofSeconds(1);
  private static final Duration KEEP_EVERY = Duration.ofSeconds(2);
  private static final Duration MEND_EVERY = Duration.ofSeconds(3);

  /** A chore that is waiting for an absent broker is left behind. */
  private static final Duration CLOSE_WITHIN = Duration.ofSeconds(2);

  private final CountDownLatch closing = new CountDownLatch(1);
  private final List<Thread> threads = new ArrayList<>();
  private final Cluster cluster;
  private final Erasure.Eraser eraser;
  private final @Nullable DiskKeeper disk;
  private volatile @Nullable KafkaStreams streams;

  /** On somebody else's cluster, whose disks are not ours to keep. */
  Housekeeper(Cluster cluster) {
    this.cluster = cluster;
    eraser = new Tombstones(cluster);
    disk = null;
  }

  /** Starts to keep the folder that the broker's data lies in under {@code maxBytes}. */
  Housekeeper(EmbeddedBroker broker, Path folder, long maxBytes) {
    cluster = broker.cluster();
    DiskKeeper keeper = new DiskKeeper(broker, folder, maxBytes);
    disk = keeper;
    eraser = new RunEraser(cluster, keeper);
    repeat("keep the data folder within its limit", keeper::period, () -> () -> keep(keeper));
  }

  private void keep(DiskKeeper keeper) throws IOException {
    keeper.run();
    KafkaStreams topology = streams;
    if (topology != null && keeper.topologyMustWait() != topology.isPaused()) {
      if (keeper.topologyMustWait()) {
        topology.pause();
      } else {
        topology.resume();
      }
    }
  }

  /** Starts the chores that need the topics to exist. */
  void serve(BudgetService service, Path stateDir) {
    streams = service.streams();
    DiskKeeper keeper = disk;
    if (keeper != null) {
      repeat("delete what is not needed", keeper::trimPeriod, keeper::trimmer);
    }
    repeat(
        "erase deleted runs",
        () -> ERASE_EVERY,
        () -> new Erasure(cluster, eraser, stateDir.resolve("erased")));
    repeat("look for expired input", () -> MEND_EVERY, () -> service::mendExpiredInput);
    repeat("keep the worst steps", () -> KEEP_EVERY, this::keepingWorstSteps);
  }

  private Chore keepingWorstSteps() {
    WorstStepKeeper keeper = new WorstStepKeeper(cluster);
    return chore(keeper::catchUp, keeper::close);
  }

  private static Chore chore(Runnable work, Runnable end) {
    return new Chore() {
      @Override
      public void run() {
        work.run();
      }

      @Override
      public void close() {
        end.run();
      }
    };
  }

  private void repeat(String purpose, Supplier<Duration> period, Supplier<Chore> make) {
    Thread thread = new Thread(() -> work(purpose, period, make), "msebudget: " + purpose);
    thread.setDaemon(true);
    thread.start();
    threads.add(thread);
  }

  private void work(String purpose, Supplier<Duration> period, Supplier<Chore> make) {
    if (closesWithin(period.get())) {
      return;
    }
    try (Chore chore = make.get()) {
      boolean failing = false;
      do {
        try {
          chore.run();
          failing = false;
        } catch (IOException | RuntimeException e) {
          if (!failing && closing.getCount() > 0 && !Cluster.isPassing(e)) {
            LOG.warn("cannot {}, and will try again: {}", purpose, e.toString(), e);
            failing = true;
          }
        }
      } while (!closesWithin(period.get()));
    }
  }

  private boolean closesWithin(Duration wait) {
    try {
      return closing.await(wait.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      return true;
    }
  }

  /** The cluster as the topology is to use it. */
  Cluster forTopology() {
    return disk == null ? cluster : disk.forTopology();
  }

  Optional<DiskUse> diskUse() {
    return Optional.ofNullable(disk).flatMap(DiskKeeper::use);
  }

  @Override
  public void close() {
    closing.countDown();
    if (disk != null) {
      disk.close();
    }
    long deadline = System.nanoTime() + CLOSE_WITHIN.toNanos();
    try {
      for (Thread thread : threads) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
