package org.msebudget.cli.faults;

import static org.apache.kafka.common.acl.AclOperation.ALTER_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.CREATE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.resource.PatternType.LITERAL;
import static org.apache.kafka.common.resource.PatternType.PREFIXED;
import static org.apache.kafka.common.resource.ResourceType.GROUP;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.TopicSetup;
import org.msebudget.shim.Shim;

/** A stand-in for hosted Kafka: it has logins and ACLs, and refuses small segments. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class SharedClusterTest {
  private static final String MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  @TempDir static Path data;
  private static List<String> ports;
  private static EmbeddedBroker broker;
  private static Cluster operator;

  @TempDir Path folder;

  /** The rule of a hosted cluster. */
  public static final class LargeSegments implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      String bytes = topic.configs().get("segment.bytes");
      if (!topic.topic().startsWith("__") && bytes != null && Long.parseLong(bytes) < 50 << 20) {
        throw new PolicyViolationException("segment.bytes must be at least 50 MiB");
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start() {
    ports = freeAddresses(3);
    Properties settings = EmbeddedBroker.singleNode();
    settings.put(
        "listeners",
        "SASL_PLAINTEXT://%s,PLAINTEXT://%s,CONTROLLER://%s".formatted(ports.toArray()));
    settings.put("controller.quorum.voters", "1@" + ports.get(2));
    settings.put(
        "listener.security.protocol.map",
        "SASL_PLAINTEXT:SASL_PLAINTEXT,PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("sasl.enabled.mechanisms", "PLAIN");
    settings.put(
        "listener.name.sasl_plaintext.plain.sasl.jaas.config",
        MODULE + " user_serve=\"made-up\" user_model=\"made-up\" user_reader=\"made-up\";");
    settings.put(
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    settings.put("super.users", "User:ANONYMOUS");
    settings.put("create.topic.policy.class.name", LargeSegments.class.getName());
    Formatter formatter = new Formatter().setClusterId(Uuid.randomUuid().toString());
    broker = EmbeddedBroker.start(data.resolve("kafka"), ports.get(1), settings, formatter);
    operator = broker.cluster();
  }

  private static List<String> freeAddresses(int count) {
    return Stream.generate(() -> "127.0.0.1:" + EmbeddedBroker.claim("127.0.0.1", 0))
        .distinct()
        .limit(count)
        .toList();
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static void allow(
      String user, ResourceType type, PatternType pattern, String name, AclOperation... what) {
    try (Admin admin = operator.admin()) {
      List<AclBinding> acls =
          Stream.of(what)
              .map(op -> new AccessControlEntry("User:" + user, "*", op, AclPermissionType.ALLOW))
              .map(entry -> new AclBinding(new ResourcePattern(type, name, pattern), entry))
              .toList();
      operator.await(admin.createAcls(acls).all());
    }
  }

  /** The table in docs/deployment.md. */
  private static void allowAsDocumented(String p) {
    allow("serve", TOPIC, PREFIXED, p + "-", CREATE, READ, WRITE, DESCRIBE_CONFIGS, ALTER_CONFIGS);
    allow("serve", GROUP, LITERAL, p, READ);
    allow("serve", TRANSACTIONAL_ID, PREFIXED, p + "-", WRITE);
    allow("model", TOPIC, PREFIXED, p + "-", DESCRIBE);
    allow("model", TOPIC, LITERAL, p + "-snapshots", WRITE);
    allow("model", TOPIC, LITERAL, p + "-runs", READ, WRITE);
    allow("model", TOPIC, LITERAL, p + "-status", READ);
    allow("model", GROUP, LITERAL, p, DESCRIBE);
    allow("reader", TOPIC, PREFIXED, p + "-", READ);
  }

  private static Cluster as(String user, String prefix) {
    return new Cluster(
        ports.get(0),
        Map.of(
            "security.protocol", "SASL_PLAINTEXT",
            "sasl.mechanism", "PLAIN",
            "sasl.jaas.config", MODULE + " username=\"" + user + "\" password=\"made-up\";"),
        prefix);
  }

  private Command command(Cluster who, Object... words) throws Exception {
    List<String> lines = new ArrayList<>();
    who.properties().forEach((key, value) -> lines.add(key + "=" + value));
    List<Object> all = new ArrayList<>(List.of(words));
    all.addAll(List.of("--bootstrap-server", who.bootstrap(), "--topic-prefix", who.prefix()));
    all.addAll(List.of("--client-config", Files.write(folder.resolve("login"), lines)));
    return Cli.run(all.toArray());
  }

  private Pipeline topology(String prefix) {
    return Pipeline.temporary(
        Optional.of(as("serve", prefix)), folder.resolve(prefix), 4, Set.of());
  }

  private int exportedSteps(String prefix) throws Exception {
    Path out = Files.createTempDirectory(folder, "out");
    command(as("reader", prefix), "export", "--run", "toy", "--wait", "--out", out).ok();
    return ResultFolders.summary(out).get("steps").asInt();
  }

  @Test
  void twoGroupsKeepApartWithTheDocumentedAclsAndOneDeletesOnlyItsOwn() throws Exception {
    allowAsDocumented("ocean");
    allowAsDocumented("air");
    try (Pipeline ocean = topology("ocean");
        Pipeline air = topology("air");
        Shim direct = Pipeline.shim(as("model", "ocean")).connect();
        Shim spooled =
            Pipeline.shim(as("model", "air")).spool(folder.resolve("spool"), 1 << 30).connect()) {
      new ToyHost(direct, "toy").steps(0, 5).close();
      new ToyHost(spooled, "toy").steps(0, 7).close();
      assertThat(exportedSteps("ocean")).isEqualTo(5);
      assertThat(exportedSteps("air")).isEqualTo(7);
      assertThat(air.service().activeTasks()).isEqualTo(8);

      command(as("model", "ocean"), "delete", "--run", "toy").ok();
      Eventually.until("tombstones", () -> statistics(ocean.cluster()).isEmpty());
      assertThat(command(as("reader", "ocean"), "runs").ok().out()).contains("no runs");
      assertThat(exportedSteps("air")).isEqualTo(7);
    }
    Command refused = command(as("reader", "land"), "runs");
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err()).contains("does not allow", "land-", "ACLs");
  }

  /** The keys that compaction would leave. */
  private static Set<String> statistics(Cluster cluster) {
    Map<String, byte[]> latest = new HashMap<>();
    try (TopicReader reader = new TopicReader(cluster, Topic.STATISTICS)) {
      reader.catchUp(record -> latest.compute(record.key(), (key, earlier) -> record.value()));
    }
    return latest.keySet();
  }

  @Test
  void theRunsTopicOfTheReleaseComesToTakeRecordsFromAClockThatIsAhead() throws Exception {
    Cluster cluster = new Cluster(operator.bootstrap(), Map.of(), "ahead");
    long ahead = System.currentTimeMillis() + Duration.ofHours(2).toMillis();
    var record = new ProducerRecord<>("ahead-runs", 0, ahead, "toy", new byte[1]);
    try (Admin admin = cluster.admin();
        var producer = cluster.producer(Map.of());
        TopicSetup setup = new TopicSetup(cluster)) {
      cluster.await(admin.createTopics(List.of(new NewTopic("ahead-runs", 1, (short) 1))).all());
      assertThatThrownBy(() -> cluster.await(producer.send(record)))
          .hasMessageContaining("imestamp");
      setup.upgrade();
      Eventually.until(
          "the broker takes it",
          () -> {
            try {
              return cluster.await(producer.send(record)).timestamp() < ahead;
            } catch (UncheckedIOException notYet) {
              return false;
            }
          });
    }
  }

  @Test
  void aBrokerThatIsDownCountsTowardTheReplicas() throws Exception {
    List<String> own = freeAddresses(4);
    String id = Uuid.randomUuid().toString();
    List<EmbeddedBroker> nodes = new ArrayList<>();
    try {
      for (int n = 0; n < 3; n++) {
        Properties settings = EmbeddedBroker.singleNode();
        settings.put("node.id", Integer.toString(n));
        settings.put("controller.quorum.voters", "0@" + own.get(3));
        settings.put("process.roles", n == 0 ? "broker,controller" : "broker");
        settings.put(
            "listeners",
            "PLAINTEXT://" + own.get(n) + (n == 0 ? ",CONTROLLER://" + own.get(3) : ""));
        Formatter formatter = new Formatter().setClusterId(id);
        nodes.add(EmbeddedBroker.start(folder.resolve("n" + n), own.get(n), settings, formatter));
      }
      nodes.remove(2).close();
      Cluster cluster = nodes.get(0).cluster();
      try (Admin admin = cluster.admin()) {
        Eventually.until("two alive", () -> admin.describeCluster().nodes().get().size() == 2);
        cluster.createTopics();
        String name = cluster.name(Topic.SNAPSHOTS);
        Eventually.until("the topic", () -> admin.listTopics().names().get().contains(name));
        assertThat(admin.describeTopics(List.of(name)).allTopicNames().get().get(name).partitions())
            .allSatisfy(partition -> assertThat(partition.replicas()).hasSize(3));
      }
    } finally {
      while (!nodes.isEmpty()) {
        nodes.remove(nodes.size() - 1).close();
      }
    }
  }
}
