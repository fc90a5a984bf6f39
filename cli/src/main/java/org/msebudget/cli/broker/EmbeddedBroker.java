package org.msebudget.cli.broker;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.msebudget.cli.console.Halt;
import org.msebudget.cli.console.Logs;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.schemas.Cluster;
import org.slf4j.LoggerFactory;

/** A one-node KRaft cluster. Started again on the same folder, it has the same topics. */
public final class EmbeddedBroker implements AutoCloseable {
  public static final String LOOPBACK = "127.0.0.1";

  /** Room for the largest batch that a publisher sends. */
  public static final int LARGEST_BATCH = 4 << 20;

  /** A broker in this process may be slow, but is never absent. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final String CONTROLLER = "CONTROLLER";

  /**
   * Whoever gives one of these wants loopback. Debian gives a machine's own name such an address.
   */
  private static final Pattern MEANS_LOOPBACK = Pattern.compile("(?i)localhost|[0-9.]+|.*:.*");

  private final KafkaRaftServer server;
  private final String address;
  private final String path;

  private EmbeddedBroker(KafkaRaftServer server, String address, String path) {
    this.path = path;
    this.server = server;
    this.address = address;
  }

  /** Starts on loopback and a free port. */
  public static EmbeddedBroker start(Path folder) {
    return start(folder, LOOPBACK, 0);
  }

  /** Starts under a host name of this machine; port 0 takes a free one. */
  public static EmbeddedBroker start(Path folder, String host, int port) {
    int brokerPort = claim(host, port);
    String address = (host.contains(":") ? "[" + host + "]" : host) + ":" + brokerPort;
    int controllerPort;
    do {
      controllerPort = claim(LOOPBACK, 0);
    } while (controllerPort == brokerPort);
    String controller = LOOPBACK + ":" + controllerPort;
    Properties settings = singleNode();
    settings.put("message.max.bytes", Integer.toString(LARGEST_BATCH));
    BrokerStart.shorten(settings);
    leaveDiskToKeeper(settings);
    settings.put("listeners", "PLAINTEXT://" + address + "," + CONTROLLER + "://" + controller);
    settings.put("controller.quorum.voters", "1@" + controller);
    return start(
        folder, address, settings, new Formatter().setClusterId(Uuid.randomUuid().toString()));
  }

  /** Lets a DiskKeeper decide what is taken and what is deleted, and keeps all else small. */
  private static void leaveDiskToKeeper(Properties settings) {
    settings.put("authorizer.class.name", InputGate.class.getName());
    // With no policy, the broker removes only the segments whose records a client has deleted.
    settings.put("log.cleanup.policy", "");
    settings.put("log.initial.task.delay.ms", "1000");
    settings.put("log.retention.check.interval.ms", "200");
    // A read that has found its segment must be done before the file is closed.
    settings.put("log.segment.delete.delay.ms", "1000");
    settings.put("log.cleaner.backoff.ms", "200");
    settings.put("log.index.size.max.bytes", Integer.toString(128 << 10));
    settings.putIfAbsent("metadata.log.segment.bytes", Integer.toString(8 << 20));
    settings.putIfAbsent("metadata.max.retention.bytes", Integer.toString(8 << 20));
  }

  /** Starts a node with any settings, formatting the folder first if it is new. */
  public static EmbeddedBroker start(
      Path folder, String address, Properties settings, Formatter formatter) {
    String path = folder.toAbsolutePath().toString();
    if (path.contains(",")) {
      throw new BadInputException(
          "Kafka cannot keep its data under a path with a comma: " + Text.quote(path));
    }
    settings.put("log.dirs", path);
    KafkaConfig config = KafkaConfig.fromProps(settings, false);
    BrokerFolder files = new BrokerFolder(folder);
    if (!files.isFormatted()) {
      if (files.wasUsed()) {
        throw new BadInputException(
            Text.quote(path)
                + " has lost some of its files, as by a purge of scratch space; remove what is left,"
                + " or choose another --data-dir");
      }
      format(formatter.setNodeId(config.nodeId()), path);
    }
    // Kafka ends the process when it cannot write, and says why only in the log.
    Exit.setHaltProcedure((status, message) -> Halt.because(whyHalted(files)));
    String voters = settings.getProperty("controller.quorum.voters");
    boolean aloneAgain = !voters.contains(",") && files.wasUsed();
    KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
    if (aloneAgain) {
      BrokerStart.forgetLastBroker(
          server, config.nodeId(), voters.substring(voters.indexOf('@') + 1));
    }
    server.startup();
    return new EmbeddedBroker(server, address, path);
  }

  private static String whyHalted(BrokerFolder files) {
    return files.isFormatted()
        ? "the broker cannot go on, as when the disk of "
            + Text.quote(files.path().toString())
            + " is full or files in it have been removed"
            + Logs.path().map(log -> " (details in " + log + ")").orElse("")
        : Halt.removed(files.path());
  }

  private static void format(Formatter formatter, String path) {
    try {
      formatter
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setDirectories(List.of(path))
          .setMetadataLogDirectory(path)
          .setControllerListenerName(CONTROLLER)
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new UncheckedIOException(
          "cannot prepare " + path + " for the broker: " + e.getMessage(), new IOException(e));
    }
  }

  /** The settings of a node that is alone, but for its listeners and folder. */
  public static Properties singleNode() {
    Properties settings = new Properties();
    settings.put("node.id", "1");
    settings.put("process.roles", "broker,controller");
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("auto.create.topics.enable", "false");
    for (String topic :
        List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
      settings.put(topic + ".replication.factor", "1");
      settings.put(topic + ".num.partitions", "1");
    }
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("share.coordinator.state.topic.min.isr", "1");
    settings.put("group.initial.rebalance.delay.ms", "0");
    // Offsets must outlast the topics, or a topology that was off for a while would start over.
    settings.put("offsets.retention.minutes", "5256000");
    // The default takes 128 MB of heap, and our compacted topics have few keys.
    settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
    settings.put("socket.send.buffer.bytes", "-1");
    settings.put("socket.receive.buffer.bytes", "-1");
    settings.put("num.network.threads", "2");
    settings.put("num.io.threads", "4");

    return settings;
  }

  /** A port that is free at this moment. */
  public static int claim(String host, int port) {
    try {
      InetAddress address = InetAddress.getByName(host);
      if (address.isAnyLocalAddress()) {
        throw new BadInputException(
            "the broker needs the name or address that clients reach it by, not " + host);
      }
      if (address.isLoopbackAddress() && !MEANS_LOOPBACK.matcher(host).matches()) {
        LoggerFactory.getLogger(EmbeddedBroker.class)
            .warn(
                "{} resolves to {} on this machine, so other nodes cannot reach the broker; give"
                    + " --broker-host an address of this machine on their network (`hostname -I`)",
                Text.quote(host),
                address.getHostAddress());
      }
      try (ServerSocket probe = new ServerSocket(port, 1, address)) {
        return probe.getLocalPort();
      }
    } catch (IOException e) {
      throw new BadInputException(
          "the broker cannot listen on "
              + Text.quote(host + ":" + port)
              + " ("
              + e.getMessage()
              + "); choose another --broker-port or --broker-host",
          e);
    }
  }

  /** Has writers wait whenever this is false of their topic. */
  public void takeRecordsWhile(Predicate<String> hasRoom) {
    InputGate.HAS_ROOM.put(path, hasRoom);
  }

  public Path folder() {
    return Path.of(path);
  }

  public Cluster cluster() {
    return new Cluster(address, Map.of()).withPatience(PATIENCE);
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
