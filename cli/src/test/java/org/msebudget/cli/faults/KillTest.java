package org.msebudget.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.pipeline.Scratch;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.StatusFeed;
import org.msebudget.shim.Shim;

/**
 * kill -9 at seeded moments while a model publishes, against an undisturbed run. There are five
 * kills, or twenty-one with -Dmsebudget.long=true; -Dmsebudget.seed=N gives other moments.
 */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class KillTest {
  private static final boolean LONG = Boolean.getBoolean("msebudget.long");
  private static final int STEPS = LONG ? 840 : 180;

  private interface Fault {
    void strike(int round) throws Exception;

    /** Called once the round's steps have been processed. */
    default void mend() throws Exception {}
  }

  @TempDir static Path expected;
  @TempDir Path folder;

  private final Random random = new Random(Long.getLong("msebudget.seed", 6));
  private final List<Background> processes = new ArrayList<>();

  @BeforeAll
  static void runUndisturbed() throws Exception {
    try (TestBroker broker = new TestBroker().withTopology()) {
      ToyHost.undisturbed(broker.address(), "toy", STEPS, expected);
    }
  }

  @AfterEach
  void killAll() throws Exception {
    for (Background process : processes) {
      process.close();
    }
  }

  private Background start(ProcessBuilder builder) throws Exception {
    processes.add(new Background(builder));
    return processes.get(processes.size() - 1);
  }

  private Background serve(String name, Object... where) throws Exception {
    List<Object> words =
        new ArrayList<>(List.of("serve", "--data-dir", folder.resolve(name), "--http-port", 0));
    words.addAll(List.of(where));
    Background serve = start(Cli.process(words.toArray()));
    serve.await("Broker: ");
    return serve;
  }

  /** Publishes the run in rounds. In each, the fault strikes while steps are flowing through. */
  private void survive(String address, int rounds, Fault fault) throws Exception {
    try (Shim shim = Shim.builder(address).spool(folder.resolve("spool"), 1 << 30).connect();
        StatusFeed statuses = new StatusFeed(new Cluster(address, Map.of()));
        ToyHost host = new ToyHost(shim, "toy")) {
      host.steps(0, 1);
      for (int round = 0; round < rounds; round++) {
        long first = 1 + (STEPS - 1L) * round / rounds;
        long end = 1 + (STEPS - 1L) * (round + 1) / rounds;
        awaitStep(statuses, first - 1);
        if (round > 0) {
          fault.mend();
        }
        AtomicLong step = new AtomicLong(first);
        CompletableFuture<Void> model =
            CompletableFuture.runAsync(
                () -> {
                  for (; step.get() < end; step.incrementAndGet()) {
                    host.steps(step.get(), step.get() + 1);
                    LockSupport.parkNanos(Duration.ofMillis(30).toNanos());
                  }
                });
        long moment = random.nextLong(first + (end - first) / 3, end - 5);
        Eventually.until("the moment", () -> step.get() >= moment || model.isDone());
        Thread.sleep(random.nextInt(50));
        fault.strike(round);
        model.join();
      }
      awaitStep(statuses, STEPS - 1);
    }
    ResultFolders.assertSameBits(ToyHost.export(address, "toy", folder.resolve("out")), expected);
    assertThat(ResultFolders.summary(folder.resolve("out")).get("notes")).isEmpty();
  }

  private static void awaitStep(StatusFeed statuses, long step) {
    Eventually.until(
        "step " + step,
        () -> {
          statuses.poll(Duration.ofMillis(100));
          return statuses.find("toy").filter(status -> status.getLastStep() >= step).isPresent();
        });
  }

  private static String freeAddress() {
    return EmbeddedBroker.LOOPBACK + ":" + EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);
  }

  @Test
  void serveIsKilledWithItsBrokerAndSometimesLosesItsState() throws Exception {
    int port = EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);
    Background[] serve = {serve("data", "--broker-port", port)};
    survive(
        EmbeddedBroker.LOOPBACK + ":" + port,
        LONG ? 8 : 2,
        round -> {
          serve[0].kill();
          if (round % 2 == 1) {
            new Scratch(folder.resolve("data/state")).close();
          }
          serve[0] = serve("data", "--broker-port", port);
        });
    assertThat(serve[0].stop()).isZero();
  }

  @Test
  void anInstanceJoinsInMidRunAndThenOneOfTheTwoIsKilled() throws Exception {
    try (TestBroker broker = new TestBroker()) {
      Background[] instances = {serve("0", "--bootstrap-server", broker.address()), null};
      int rounds = LONG ? 8 : 3;
      survive(
          broker.address(),
          rounds,
          round -> {
            int victim = round == 0 ? 1 : random.nextInt(2);
            if (round > 0) {
              instances[victim].kill();
            }
            // The last one stays dead, so that the other has to take over its tiles.
            if (round < rounds - 1) {
              instances[victim] =
                  serve(Integer.toString(victim), "--bootstrap-server", broker.address());
              awaitTwoWorkers(broker.cluster());
            }
          });
    }
  }

  private static void awaitTwoWorkers(Cluster cluster) {
    try (var admin = cluster.admin()) {
      Eventually.until(
          "two instances with work",
          () ->
              admin
                      .describeConsumerGroups(List.of(cluster.prefix()))
                      .all()
                      .get()
                      .get(cluster.prefix())
                      .members()
                      .stream()
                      .filter(member -> !member.assignment().topicPartitions().isEmpty())
                      .count()
                  == 2);
    }
  }

  @Test
  void oneBrokerOfThreeIsKilled() throws Exception {
    List<String> ports = Stream.generate(KillTest::freeAddress).distinct().limit(6).toList();
    String voters =
        IntStream.range(0, 3)
            .mapToObj(n -> n + "@" + ports.get(3 + n))
            .collect(Collectors.joining(","));
    List<ProcessBuilder> builders =
        IntStream.range(0, 3)
            .mapToObj(
                n ->
                    Cli.java(
                        List.of(),
                        BrokerNode.class,
                        folder.resolve("node" + n),
                        n,
                        ports.get(n),
                        ports.get(3 + n),
                        voters))
            .toList();
    Background[] nodes = {start(builders.get(0)), start(builders.get(1)), start(builders.get(2))};
    for (Background node : nodes) {
      node.await("started");
    }
    String address = String.join(",", ports.subList(0, 3));
    try (var admin = new Cluster(address, Map.of()).admin()) {
      Eventually.until("three brokers", () -> admin.describeCluster().nodes().get().size() == 3);
      serve("app", "--bootstrap-server", address);
      survive(
          address,
          LONG ? 6 : 1,
          new Fault() {
            private int dead;

            @Override
            public void strike(int round) {
              dead = random.nextInt(3);
              nodes[dead].kill();
            }

            @Override
            public void mend() throws Exception {
              nodes[dead] = start(builders.get(dead));
              nodes[dead].await("started");
              Eventually.until("three replicas in step", () -> fullyReplicated(admin));
            }
          });
    }
  }

  private static boolean fullyReplicated(Admin admin) throws Exception {
    var names = admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get();
    return admin.describeTopics(names).allTopicNames().get().values().stream()
        .flatMap(topic -> topic.partitions().stream())
        .allMatch(partition -> partition.isr().size() == 3);
  }
}
