package org.msebudget.cli.faults;

import java.nio.file.Path;
import java.util.Properties;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.kafka.metadata.storage.Formatter;
import org.msebudget.cli.broker.EmbeddedBroker;

/** One of three brokers, as a process that a test can kill. */
public final class BrokerNode {
  private BrokerNode() {}

  /** Takes the folder, the node's number, its address, its controller's, and the list of voters. */
  public static void main(String[] args) throws InterruptedException {
    Logger.getLogger("").setLevel(Level.OFF);
    Properties settings = EmbeddedBroker.singleNode();
    settings.put("node.id", args[1]);
    settings.put("listeners", "PLAINTEXT://" + args[2] + ",CONTROLLER://" + args[3]);
    settings.put("controller.quorum.voters", args[4]);
    settings.put("offsets.topic.replication.factor", "3");
    settings.put("transaction.state.log.replication.factor", "3");
    settings.put("transaction.state.log.min.isr", "2");
    settings.put("broker.heartbeat.interval.ms", "500");
    settings.put("broker.session.timeout.ms", "4000");
    EmbeddedBroker.start(
        Path.of(args[0]),
        args[2],
        settings,
        new Formatter().setClusterId("bXNlYnVkZ2V0LXRlc3QtMQ"));
    System.out.println("started");
    Thread.currentThread().join();
  }
}
