package org.msebudget.shim;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Limits;
import org.msebudget.schemas.Cluster;
import org.msebudget.shim.publish.Admission;
import org.msebudget.shim.publish.BrokerSink;
import org.msebudget.shim.publish.RunWatch;
import org.msebudget.shim.publish.Sink;
import org.msebudget.shim.spool.Spool;

/** The options of a connection. */
public final class ShimBuilder {
  private final String bootstrapServer;
  private final Map<String, String> clientProperties = new HashMap<>();
  private String topicPrefix = Cluster.DEFAULT_PREFIX;
  private @Nullable Path spoolFolder;
  private long spoolBytes;
  private int threads = Math.min(4, Runtime.getRuntime().availableProcessors());

  ShimBuilder(String bootstrapServer) {
    this.bootstrapServer = bootstrapServer;
  }

  /** Adds Kafka client properties, as for TLS or SASL. */
  public ShimBuilder clientProperties(Map<String, String> properties) {
    clientProperties.putAll(properties);
    return this;
  }

  /** Uses the topics of a {@code serve} that was started with this {@code --topic-prefix}. */
  public ShimBuilder topicPrefix(String prefix) {
    topicPrefix = Cluster.requirePrefix(prefix);
    return this;
  }

  /**
   * Passes records through this folder, so that the model goes on while the broker is away, until
   * the folder holds {@code limitBytes}. What is left in it at the end is delivered by the next
   * connection that uses it. Without a spool, calls wait for the broker and fail after two minutes.
   */
  public ShimBuilder spool(Path folder, long limitBytes) {
    Limits.check("the spool's limit in bytes", limitBytes, Spool.LEAST_BYTES, Long.MAX_VALUE);
    spoolFolder = folder;
    spoolBytes = limitBytes;
    return this;
  }

  /** Sets how many threads reduce one snapshot; by default up to 4. Results do not depend on it. */
  public ShimBuilder threads(int count) {
    Limits.check("the number of threads", count, 1, 1024);
    threads = count;
    return this;
  }

  /** Connects, and creates the topics if they do not exist. */
  public Shim connect() {
    Cluster cluster = new Cluster(bootstrapServer, clientProperties, topicPrefix);
    Sink sink =
        spoolFolder == null
            ? BrokerSink.connect(cluster)
            : Spool.open(cluster, spoolFolder, spoolBytes);
    return new Connection(
        sink, new Admission(cluster, spoolFolder != null), new RunWatch(cluster), threads);
  }
}
