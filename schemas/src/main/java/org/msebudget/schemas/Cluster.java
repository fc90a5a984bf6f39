package org.msebudget.schemas;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * A Kafka cluster's address, the user's client properties and the prefix of the topics, from which
 * all clients are made.
 */
public final class Cluster {
  /** How long a broker may be silent before a command gives up on it, unless the user says. */
  public static final Duration PATIENCE = Duration.ofSeconds(20);

  public static final String DEFAULT_PREFIX = "msebudget";

  private static final String PATIENCE_PROPERTY = CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG;
  private static final int KAFKAS_REQUEST_MILLIS = 30_000;

  private final String bootstrap;
  private final String prefix;
  private final Map<String, String> properties;

  public Cluster(String bootstrap, Map<String, String> properties) {
    this(bootstrap, properties, DEFAULT_PREFIX);
  }

  public Cluster(String bootstrap, Map<String, String> properties, String prefix) {
    if (!bootstrap.matches("([^\\s,]+:\\d{1,5})(,\\s*[^\\s,]+:\\d{1,5})*")) {
      throw new BadInputException(Text.quote(bootstrap) + " is not a broker's address, HOST:PORT");
    }
    this.bootstrap = bootstrap;
    this.properties = Map.copyOf(properties);
    this.prefix = requirePrefix(prefix);
  }

  public static String requirePrefix(String prefix) {
    if (!prefix.matches("[A-Za-z0-9]([A-Za-z0-9._-]{0,98}[A-Za-z0-9])?")) {
      throw new BadInputException(
          "the topic prefix "
              + Text.quote(prefix)
              + " must be up to 100 letters, digits and . _ -, and start and end with a letter or"
              + " digit");
    }
    return prefix;
  }

  /** What the names of the topics start with. It is also the topology's consumer group. */
  public String prefix() {
    return prefix;
  }

  /** A topic's name in Kafka. */
  public String name(Topic topic) {
    return topic.under(prefix);
  }

  public String bootstrap() {
    return bootstrap;
  }

  /** The user's properties. They may hold secrets. */
  public Map<String, String> properties() {
    return properties;
  }

  /** The same cluster, with a client property set. */
  public Cluster with(String property, Object value) {
    Map<String, String> more = new HashMap<>(properties);
    more.put(property, value.toString());
    return new Cluster(bootstrap, more, prefix);
  }

  public Cluster withPatience(Duration patience) {
    return with(PATIENCE_PROPERTY, patience.toMillis());
  }

  /** How long a broker may be silent. It is a client property, so that a Java model can set it. */
  public Duration patience() {
    String millis = properties.getOrDefault(PATIENCE_PROPERTY, "" + PATIENCE.toMillis()).strip();
    if (!millis.matches("\\d{1,9}")) {
      throw new BadInputException(
          PATIENCE_PROPERTY
              + " is "
              + Text.quote(millis)
              + ", and must be milliseconds, in up to 9 digits");
    }
    return Duration.ofMillis(Long.parseLong(millis));
  }

  /** The patience for a wait that is long by nature: no less than {@code least}. */
  public Duration patienceOf(Duration least) {
    return Collections.max(List.of(least, patience()));
  }

  /** The user's properties over these defaults. */
  public Map<String, Object> config(Map<String, ?> defaults) {
    Map<String, Object> config = new HashMap<>(defaults);
    config.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    config.put(CommonClientConfigs.METRIC_REPORTER_CLASSES_CONFIG, "");
    config.put(CommonClientConfigs.RETRY_BACKOFF_MS_CONFIG, 20);
    // The system tunes these far better than Kafka's small fixed sizes.
    config.put(CommonClientConfigs.SEND_BUFFER_CONFIG, -1);
    config.put(CommonClientConfigs.RECEIVE_BUFFER_CONFIG, -1);
    if (properties.containsKey(PATIENCE_PROPERTY)
        && patience().toMillis() < KAFKAS_REQUEST_MILLIS) {
      // Kafka refuses to wait longer for one request than for all its tries.
      config.put(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, (int) patience().toMillis());
    }
    config.putAll(properties);
    config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
    return config;
  }

  public Admin admin() {
    int patience = (int) patience().toMillis();
    return connect(
        Admin::create,
        config(
            Map.of(
                AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, patience,
                AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, patience)));
  }

  /** A producer that neither loses nor reorders what it retries, whatever the user's properties. */
  public Producer<String, byte[]> producer(Map<String, ?> defaults) {
    Map<String, Object> config = config(defaults);
    config.put(ProducerConfig.ACKS_CONFIG, "all");
    config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    return connect(
        c -> new KafkaProducer<>(c, new StringSerializer(), new ByteArraySerializer()), config);
  }

  /** A consumer of committed records that belongs to no group. */
  public Consumer<String, byte[]> consumer() {
    Map<String, Object> config =
        config(
            Map.of(
                ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                (int) patience().toMillis(),
                // A new position has to wait for the fetch that is under way.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                50));
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    return connect(
        c -> new KafkaConsumer<>(c, new StringDeserializer(), new ByteArrayDeserializer()), config);
  }

  private <T> T connect(Function<Map<String, Object>, T> client, Map<String, Object> config) {
    try {
      return client.apply(config);
    } catch (KafkaException e) {
      throw new BadInputException(
          "cannot set up a Kafka client for " + bootstrap + ": " + why(e), e);
    }
  }

  /** Creates the topics that do not exist, with the default settings. */
  public void createTopics() {
    try (TopicSetup setup = new TopicSetup(this)) {
      setup.create(Topic.DEFAULT_PARTITIONS, Set.of());
    }
  }

  /** The result of a request, or its {@link #failure}. */
  public <T> T await(Future<T> request) {
    try {
      return request.get();
    } catch (ExecutionException e) {
      throw failure(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure(e);
    }
  }

  /** A client's exception, in words for someone who has never run Kafka. */
  public UncheckedIOException failure(Exception e) {
    String message;
    if (isPassing(e)) {
      message =
          takesConnections()
              ? "the broker at "
                  + bootstrap
                  + " takes connections, but did not answer in time. If its node is busy, wait longer with"
                  + " --broker-timeout SECONDS (the client property "
                  + PATIENCE_PROPERTY
                  + "); if it wants TLS or a login, give --client-config"
              : "no Kafka broker answers at " + bootstrap + "; is `msebudget serve` running there?";
    } else if (e.getCause() instanceof AuthenticationException
        || e instanceof AuthenticationException) {
      message = "could not log in to the broker at " + bootstrap + ": " + why(e);
    } else if (isCausedBy(e, AuthorizationException.class)) {
      message =
          "the broker at "
              + bootstrap
              + " does not allow this: "
              + why(e)
              + " (the prefix is "
              + prefix
              + "; docs/deployment.md lists the ACLs that are needed)";
    } else {
      message = "Kafka at " + bootstrap + " failed: " + why(e);
    }
    return new UncheckedIOException(message, new IOException(e));
  }

  /** The system takes connections for a process that listens, however slow or paused it is. */
  public boolean takesConnections() {
    for (String address : bootstrap.split(",\\s*", -1)) {
      int colon = address.lastIndexOf(':');
      String host = address.substring(0, colon).replaceFirst(".*://", "");
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(host, Integer.parseInt(address.substring(colon + 1))), 1000);
        return true;
      } catch (IOException | IllegalArgumentException absent) {
        // The next one may be there.
      }
    }
    return false;
  }

  /** Whether the same request may succeed once the broker is back. */
  public static boolean isPassing(Throwable e) {
    return isCausedBy(e, RetriableException.class);
  }

  static boolean isCausedBy(Throwable e, Class<? extends Exception> kind) {
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (kind.isInstance(cause)) {
        return true;
      }
    }
    return false;
  }

  private static Throwable root(Throwable e) {
    Throwable cause = e.getCause();
    return cause == null ? e : root(cause);
  }

  private static String why(Throwable e) {
    Throwable root = root(e);
    String message = root.getMessage();
    return Text.oneLine(message == null || root instanceof IOException ? root.toString() : message);
  }
}
