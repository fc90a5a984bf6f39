package org.msebudget.cli.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.msebudget.schemas.Topic;

/** What this process, and the broker in it, have used so far. */
final class Gauges {
  private Gauges() {}

  /**
   * Bytes that the broker has taken in, as input, internal and output. Retention does not lessen
   * them.
   */
  static Map<String, Long> kafkaBytes() {
    Map<String, Long> bytes = new HashMap<>(Map.of("input", 0L, "internal", 0L, "output", 0L));
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    try {
      for (ObjectName meter :
          server.queryNames(
              new ObjectName("kafka.server:type=BrokerTopicMetrics,name=BytesInPerSec,topic=*"),
              null)) {
        bytes.merge(
            kind(meter.getKeyProperty("topic")),
            (Long) server.getAttribute(meter, "Count"),
            Long::sum);
      }
    } catch (JMException e) {
      throw new IllegalStateException(e);
    }
    return bytes;
  }

  private static String kind(String topic) {
    if (topic.equals(Topic.SNAPSHOTS.id()) || topic.equals(Topic.RUNS.id())) {
      return "input";
    }
    return topic.equals(Topic.SHARES.id()) || topic.endsWith("-changelog") || topic.startsWith("__")
        ? "internal"
        : "output";
  }

  /** The processor time of all its threads, the kernel's work for them included. */
  static double processorSeconds() {
    return (double) ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }

  /** The heap in use after a full collection. */
  static long liveHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  /** The most memory that the process has held; where the system does not say, the heap's size. */
  static long peakMemory() {
    try {
      for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
        if (line.startsWith("VmHWM:")) {
          return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
        }
      }
    } catch (IOException e) {
      // Not Linux.
    }
    return Runtime.getRuntime().totalMemory();
  }
}
