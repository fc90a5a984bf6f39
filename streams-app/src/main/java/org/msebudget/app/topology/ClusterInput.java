package org.msebudget.app.topology;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.SortedSet;
import java.util.function.LongSupplier;
import org.msebudget.app.topology.tile.ProcessedInput;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.TopicSetup;
import org.msebudget.schemas.TopicSetup.Retention;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A cluster's snapshots topic, with the retention that it had when the instance started. */
record ClusterInput(
    Cluster cluster, int partitions, Retention snapshots, Retention budgets, LongSupplier diskLimit)
    implements ProcessedInput {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterInput.class);

  /** In all partitions together. It takes a few seconds to read again. */
  private static final long MOST_HELD = 1L << 30;

  /** What is held is no more than one part in so many of the retention, and of the disk. */
  private static final int SMALL_PART = 16;

  private static final int PART_OF_HEAP = 8;
  private static final Duration LEAST_RETENTION = Duration.ofDays(2);

  static ClusterInput of(Cluster cluster, TopicSetup setup, LongSupplier diskLimit) {
    try {
      return new ClusterInput(
          cluster,
          setup.partitions(Topic.SNAPSHOTS),
          setup.retention(Topic.SNAPSHOTS),
          setup.retention(Topic.BUDGETS),
          diskLimit);
    } catch (UncheckedIOException e) {
      LOG.warn(
          "cannot learn the topics' retention, so every step's terms and open day are written out: {}",
          e.getMessage());
      Retention unknown = new Retention(0, 0);
      return new ClusterInput(cluster, 1, unknown, unknown, diskLimit);
    }
  }

  @Override
  public boolean outlastsBudgets() {
    return snapshots.millis() >= Math.max(1, budgets.millis())
        && snapshots.bytes() >= Math.max(1, budgets.bytes());
  }

  @Override
  public long mostHeldBytes() {
    long inAll = Math.min(MOST_HELD, diskLimit.getAsLong() / SMALL_PART);
    return snapshots.millis() < LEAST_RETENTION.toMillis()
        ? 0
        : Math.min(inAll / partitions, snapshots.bytes() / SMALL_PART);
  }

  @Override
  public long mostHeapBytes() {
    return Runtime.getRuntime().maxMemory() / PART_OF_HEAP / partitions;
  }

  @Override
  public void read(int partition, SortedSet<Long> offsets, TopicReader.Handler each) {
    try (TopicReader reader = new TopicReader(cluster, Topic.SNAPSHOTS)) {
      reader.read(partition, offsets, each);
    }
  }
}
