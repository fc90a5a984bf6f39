package org.msebudget.cli.broker;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.Properties;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import kafka.server.ControllerServer;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Utils;
import scala.Option;

/** What a broker that is alone can wait for when it starts, and how that is kept short. */
public final class BrokerStart {
  private static final String SMALL_SEGMENT = Integer.toString(8 << 20);

  /** The value of the gauge BrokerState until the controller has taken the broker in. */
  private static final long REGISTERING = 1;

  private static final String CONTROLLER = "kafka.controller:type=KafkaController,name=";

  /** Reached only if the broker was killed before it had ever registered. */
  private static final Duration LONGEST_FENCING = Duration.ofSeconds(15);

  private BrokerStart() {}

  /** Adds the settings that shorten this start, and the next one after a kill. */
  static void shorten(Properties settings, BrokerFolder folder) {
    if (folder.wasKilled()) {
      // The controller refuses the broker until the killed one's session, of 9 s, has expired.
      // A pause longer than this session only holds clients up until the next heartbeat.
      settings.put("broker.session.timeout.ms", "2000");
      settings.put("broker.heartbeat.interval.ms", "250");
    }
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
   * Starts the controller ahead of the broker, and waits until it has given up the killed broker. A
   * broker that starts sooner begins to finish the killed one's last commit, loses every leader in
   * the middle of that, and takes the partitions for deleted. Kafka 4.4 then notes the commit as
   * done without its markers, and every reader waits on that transaction for ever.
   */
  static void awaitFencing(KafkaRaftServer server) {
    controller(server)
        .foreach(
            controller -> {
              controller.startup();
              return controller;
            });
    long deadline = System.nanoTime() + LONGEST_FENCING.toNanos();
    while (!isFenced() && System.nanoTime() - deadline < 0) {
      Utils.sleep(20);
    }
  }

  private static boolean isFenced() {
    return gauge(CONTROLLER + "FencedBrokerCount") > 0
        && gauge(CONTROLLER + "ActiveBrokerCount") == 0;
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
