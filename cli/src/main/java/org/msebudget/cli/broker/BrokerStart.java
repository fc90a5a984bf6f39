package org.msebudget.cli.broker;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import kafka.server.ControllerServer;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import scala.Option;

/** What a broker that is alone can wait for when it starts, and how that is kept short. */
public final class BrokerStart {
  private static final String SMALL_SEGMENT = Integer.toString(8 << 20);

  /** The value of the gauge BrokerState until the controller has taken the broker in. */
  private static final long REGISTERING = 1;

  private static final Duration CONTROLLER_READS_ITS_LOG = Duration.ofMinutes(5);

  private BrokerStart() {}

  /** Adds the settings that shorten this start, and the next one after a kill. */
  static void shorten(Properties settings) {
    // A broker that is given up loses every leader, and a commit may then hang. This one shares a
    // process with its controller, so only a pause of both could make it seem dead.
    settings.put("broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE));
    settings.put("broker.heartbeat.interval.ms", "500");
    // The one replica is the best there is, also if the controller doubts it after a kill.
    settings.put("unclean.leader.election.enable", "true");
    // A log is checked from its last noted flush on, and the notes are a minute apart by default.
    settings.put("log.flush.offset.checkpoint.interval.ms", "5000");
    // Both topics gain records at every commit and are read whole at a start, and the segment that
    // is being written, of 100 MB by default, is never compacted.
    settings.put("offsets.topic.segment.bytes", SMALL_SEGMENT);
    settings.put("transaction.state.log.segment.bytes", SMALL_SEGMENT);
    // A transaction whose owner does not come back blocks every reader until it is found expired.
    settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
  }

  /**
   * Starts the controller ahead of the broker, and has it forget the last broker, whose session may
   * still stand. A broker that starts sooner begins to finish a killed one's last commit, loses
   * every leader in the middle of that, and takes the partitions for deleted. Kafka 4.4 then notes
   * the commit as done without its markers, and every reader waits on that transaction for ever.
   */
  static void forgetLastBroker(KafkaRaftServer server, int node, String controllerAddress) {
    controller(server).get().startup();
    long deadline = System.nanoTime() + CONTROLLER_READS_ITS_LOG.toNanos();
    while (!unregister(node, controllerAddress)) {
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException(
            "the broker's controller has not started at " + controllerAddress);
      }
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
  }

  /**
   * Returns false if the controller is not ready. Until it has read its log it refuses, and until
   * it has registered it names its last address, where the controller of a copied folder may still
   * run.
   */
  private static boolean unregister(int node, String controllerAddress) {
    try (Admin admin =
        Admin.create(
            Map.of(
                AdminClientConfig.BOOTSTRAP_CONTROLLERS_CONFIG,
                controllerAddress,
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                Integer.MAX_VALUE,
                AdminClientConfig.RETRY_BACKOFF_MS_CONFIG,
                20))) {
      Node named =
          admin.describeCluster().controller().toCompletionStage().toCompletableFuture().join();
      if (named == null || !controllerAddress.endsWith(":" + named.port())) {
        return false;
      }
      admin.unregisterBroker(node).all().toCompletionStage().toCompletableFuture().join();
      return true;
    } catch (CompletionException e) {
      if (e.getCause() instanceof UnsupportedVersionException
          || e.getCause() instanceof BrokerIdNotRegisteredException) {
        return e.getCause() instanceof BrokerIdNotRegisteredException;
      }
      throw e;
    }
  }

  /** Kafka starts both halves of a node in one call, and keeps them to itself. */
  @SuppressWarnings("unchecked")
  private static Option<ControllerServer> controller(KafkaRaftServer server) {
    try {
      Field field = KafkaRaftServer.class.getDeclaredField("controller");
      field.setAccessible(true);
      return (Option<ControllerServer>) field.get(server);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this version of Kafka keeps its controller elsewhere", e);
    }
  }

  /** Words that follow "waiting for", while a broker is starting in this process. */
  public static String waitingFor() {
    long logs = gauge("kafka.log:type=LogManager,name=remainingLogsToRecover,*");
    if (logs > 0) {
      long segments = gauge("kafka.log:type=LogManager,name=remainingSegmentsToRecover,*");
      return "the broker to check its logs ("
          + logs
          + " logs and "
          + segments
          + " open segments left)";
    }
    return gauge("kafka.server:type=KafkaServer,name=BrokerState") == REGISTERING
        ? "the broker to register with its controller"
        : "the broker to start";
  }

  /** The sum of Kafka's gauges that match. They come and go as it starts. */
  private static long gauge(String pattern) {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    long sum = 0;
    try {
      for (ObjectName name : beans.queryNames(new ObjectName(pattern), null)) {
        if (beans.getAttribute(name, "Value") instanceof Number value) {
          sum += value.longValue();
        }
      }
    } catch (JMException | RuntimeException gone) {
      return 0;
    }
    return sum;
  }
}
