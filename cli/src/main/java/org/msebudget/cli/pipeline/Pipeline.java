package org.msebudget.cli.pipeline;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.metrics.DiskUse;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;
import org.msebudget.shim.Shim;
import org.msebudget.shim.ShimBuilder;

/** A topology instance, on the user's cluster or else on a broker of its own. */
public final class Pipeline implements AutoCloseable {
  static final String BROKER_FOLDER = "kafka";

  private final @Nullable EmbeddedBroker broker;
  private final Cluster cluster;
  private final Housekeeper housekeeper;
  private final BudgetService service;

  private Pipeline(
      @Nullable EmbeddedBroker broker,
      Cluster cluster,
      Housekeeper housekeeper,
      BudgetService.Settings settings) {
    this.broker = broker;
    this.cluster = cluster;
    this.housekeeper = housekeeper;
    try {
      service = BudgetService.start(housekeeper.forTopology(), settings);
    } catch (RuntimeException e) {
      try (broker;
          housekeeper) {
        throw e;
      }
    }
    housekeeper.serve(service, settings.stateDir());
  }

  /** Starts one that keeps its data in {@code folder} and serves a single command. */
  public static Pipeline temporary(
      Optional<Cluster> given, Path folder, int partitions, Set<Topic> keepWhole) {
    return temporary(given, folder, partitions, keepWhole, Long.MAX_VALUE);
  }

  /** The same, where a broker of its own keeps {@code folder} under {@code maxBytes}. */
  static Pipeline temporary(
      Optional<Cluster> given, Path folder, int partitions, Set<Topic> keepWhole, long maxBytes) {
    BudgetService.Settings settings =
        new BudgetService.Settings(
            folder.resolve("state"),
            partitions,
            given.isPresent() ? Set.of() : keepWhole,
            1,
            BudgetService.Settings.STALL_AFTER);
    return start(given, folder, maxBytes, EmbeddedBroker::start, settings);
  }

  /**
   * Starts one; if no cluster is given, {@code startBroker} gets a folder within {@code folder}.
   */
  public static Pipeline start(
      Optional<Cluster> given,
      Path folder,
      Function<Path, EmbeddedBroker> startBroker,
      BudgetService.Settings settings) {
    return start(given, folder, Long.MAX_VALUE, startBroker, settings);
  }

  /** The same, where a broker of its own keeps {@code folder} under {@code maxBytes}. */
  public static Pipeline start(
      Optional<Cluster> given,
      Path folder,
      long maxBytes,
      Function<Path, EmbeddedBroker> startBroker,
      BudgetService.Settings settings) {
    if (given.isPresent()) {
      return new Pipeline(null, given.get(), new Housekeeper(given.get()), settings);
    }
    Preloader.begin(settings.stateDir());
    EmbeddedBroker broker = startBroker.apply(folder.resolve(BROKER_FOLDER));
    return new Pipeline(
        broker, broker.cluster(), new Housekeeper(broker, folder, maxBytes), settings);
  }

  /** Starts a shim's connection to a cluster. */
  public static ShimBuilder shim(Cluster cluster) {
    return Shim.builder(cluster.bootstrap())
        .clientProperties(cluster.properties())
        .topicPrefix(cluster.prefix());
  }

  public Cluster cluster() {
    return cluster;
  }

  public BudgetService service() {
    return service;
  }

  /** Empty on somebody else's cluster, and for a moment at the start. */
  public Optional<DiskUse> diskUse() {
    return housekeeper.diskUse();
  }

  @Override
  public void close() {
    try (broker;
        service) {
      housekeeper.close();
    }
  }
}
