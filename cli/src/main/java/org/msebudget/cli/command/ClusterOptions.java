package org.msebudget.cli.command;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.console.Logs;
import org.msebudget.cli.console.Secrets;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.option.TextFile;
import org.msebudget.schemas.Cluster;
import picocli.CommandLine.Option;

/** Which broker a command talks to, and where Kafka's own log goes. */
final class ClusterOptions {
  static final int DEFAULT_PORT = 9092;

  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description =
          "The Kafka broker. Without it, demo, exec, run, replay and serve start their own, and the"
              + " other commands use 127.0.0.1:9092.")
  private @Nullable String bootstrap;

  @Option(
      names = "--client-config",
      paramLabel = "FILE",
      description = "Kafka client properties, as for TLS and SASL.")
  private @Nullable Path clientConfig;

  @Option(
      names = "--broker-timeout",
      paramLabel = "SECONDS",
      description = "How long to wait for a broker that does not answer (default 20).")
  private @Nullable Integer timeout;

  @Option(
      names = "--topic-prefix",
      paramLabel = "NAME",
      description =
          "Keeps groups that share a cluster apart: topics are called NAME-runs and so on (default"
              + " ${DEFAULT-VALUE}).")
  private String prefix = Cluster.DEFAULT_PREFIX;

  @Option(
      names = "--log",
      paramLabel = "FILE",
      description =
          "Where Kafka logs; by default msebudget.log in the output or data folder, if any.")
  private @Nullable Path log;

  /** The cluster that the user named, for a command that can start its own. */
  Optional<Cluster> given() {
    if (bootstrap == null && clientConfig != null) {
      throw new BadInputException("--client-config needs --bootstrap-server");
    }
    if (bootstrap == null && timeout != null) {
      throw new BadInputException("--broker-timeout needs --bootstrap-server");
    }
    if (bootstrap == null && !prefix.equals(Cluster.DEFAULT_PREFIX)) {
      throw new BadInputException("--topic-prefix needs --bootstrap-server");
    }
    return Optional.ofNullable(bootstrap).map(this::at);
  }

  /** The cluster that the user named, or that of a {@code serve} with its defaults. */
  Cluster cluster() {
    return at(bootstrap == null ? EmbeddedBroker.LOOPBACK + ":" + DEFAULT_PORT : bootstrap);
  }

  private Cluster at(String address) {
    Map<String, String> properties = new HashMap<>();
    if (clientConfig != null) {
      TextFile.properties(clientConfig)
          .forEach((key, value) -> properties.put((String) key, (String) value));
      Secrets.learn(properties);
    }
    Cluster cluster = new Cluster(address, properties, prefix);
    if (timeout == null) {
      return cluster;
    }
    Limits.check("--broker-timeout", timeout, 1, 86_400);
    return cluster.withPatience(Duration.ofSeconds(timeout));
  }

  /** Starts the log in this folder, unless --log says otherwise. */
  void startLog(Path folder) {
    Logs.toFile(log == null ? folder.resolve(Logs.FILE) : log);
  }

  /** Starts the log if --log asks for one. */
  void startLog() {
    if (log != null) {
      Logs.toFile(log);
    }
  }
}
