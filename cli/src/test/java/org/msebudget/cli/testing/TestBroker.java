package org.msebudget.cli.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.pipeline.Scratch;
import org.msebudget.schemas.Cluster;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** An empty broker: from Testcontainers where a Docker engine answers, else the embedded one. */
public final class TestBroker implements AutoCloseable {
  private final Scratch scratch = Scratch.create();
  private final AutoCloseable broker;
  private final Cluster cluster;
  private BudgetService service;

  public TestBroker() {
    if (dockerAnswers()) {
      KafkaContainer container =
          new KafkaContainer("apache/kafka:" + System.getProperty("kafka.version"));
      container.start();
      broker = container;
      cluster = new Cluster(container.getBootstrapServers(), Map.of());
    } else {
      EmbeddedBroker embedded = EmbeddedBroker.start(scratch.path().resolve("kafka"));
      broker = embedded;
      cluster = embedded.cluster();
    }
  }

  /**
   * Testcontainers takes seconds to find that there is no engine, so look for a sign of one first.
   */
  private static boolean dockerAnswers() {
    String home = System.getProperty("user.home");
    boolean sign =
        System.getenv("DOCKER_HOST") != null
            || Files.exists(Path.of("/var/run/docker.sock"))
            || Files.exists(Path.of(home, ".docker/run/docker.sock"))
            || Files.exists(Path.of(home, ".testcontainers.properties"));
    return sign && DockerClientFactory.instance().isDockerAvailable();
  }

  /** Also runs a topology instance, in this process, until the broker is closed. */
  public TestBroker withTopology() {
    service =
        BudgetService.start(
            cluster, BudgetService.Settings.defaults(scratch.path().resolve("state")));
    return this;
  }

  public Cluster cluster() {
    return cluster;
  }

  /** HOST:PORT, for --bootstrap-server. */
  public String address() {
    return cluster.bootstrap();
  }

  @Override
  public void close() throws Exception {
    try (scratch;
        broker) {
      if (service != null) {
        service.close();
      }
    }
  }
}
