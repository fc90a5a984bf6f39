package org.msebudget.cli.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.testing.Cli;
import org.msebudget.core.testing.Command;

/** SCRAM over TLS through --client-config, against a local broker with made-up credentials. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class SecureBrokerTest {
  private static final String PASSWORD = "scram-Tr0ub4dor";
  private static final String STORE_PASSWORD = "store-C0rrectHorse";
  private static final String MODULE =
      "org.apache.kafka.common.security.scram.ScramLoginModule required";

  @TempDir static Path shared;
  private static EmbeddedBroker broker;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    Command.run(
            Path.of(System.getProperty("java.home"), "bin", "keytool"),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=test",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            shared.resolve("store.p12"),
            "-storepass",
            STORE_PASSWORD)
        .ok();
    List<String> ports =
        Stream.generate(() -> "127.0.0.1:" + EmbeddedBroker.claim("127.0.0.1", 0))
            .distinct()
            .limit(3)
            .toList();
    Properties settings = EmbeddedBroker.singleNode();
    settings.put(
        "listeners",
        "SASL_SSL://"
            + ports.get(0)
            + ",PLAINTEXT://"
            + ports.get(1)
            + ",CONTROLLER://"
            + ports.get(2));
    settings.put("controller.quorum.voters", "1@" + ports.get(2));
    settings.put(
        "listener.security.protocol.map",
        "SASL_SSL:SASL_SSL,PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
    settings.put("listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config", MODULE + ";");
    settings.put("ssl.keystore.location", shared.resolve("store.p12").toString());
    settings.put("ssl.keystore.password", STORE_PASSWORD);
    Formatter formatter =
        new Formatter()
            .setClusterId(Uuid.randomUuid().toString())
            .setScramArguments(List.of("SCRAM-SHA-512=[name=model,password=" + PASSWORD + "]"));
    broker = EmbeddedBroker.start(shared.resolve("kafka"), ports.get(0), settings, formatter);
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  /**
   * Runs a file with this login, and asserts that no secret is in anything that it printed or
   * wrote.
   */
  private Command run(String login) throws Exception {
    String properties =
        String.join(
            "\r\n",
            "security.protocol=SASL_SSL",
            "sasl.mechanism=SCRAM-SHA-512",
            "sasl.jaas.config=" + MODULE + " username=\"model\" " + login + ";",
            "ssl.truststore.location=" + shared.resolve("store.p12"),
            "ssl.truststore.password=" + STORE_PASSWORD);
    Path out = Files.createDirectory(folder.resolve("out"));
    Command run =
        Command.run(
            Cli.process(
                "run",
                PlainCase.of(3).write(folder.resolve("in.nc")),
                "--out",
                out,
                "--record",
                out.resolve("rec"),
                "--bootstrap-server",
                broker.cluster().bootstrap(),
                "--client-config",
                Files.writeString(folder.resolve("client.properties"), properties, UTF_16)));
    StringBuilder everything = new StringBuilder(run.out() + run.err());
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        everything.append(Files.readString(file, ISO_8859_1));
      }
    }
    assertThat(
            everything.toString().contains("Tr0ub4dor")
                || everything.toString().contains("C0rrectHorse"))
        .as("a secret shows")
        .isFalse();
    return run;
  }

  @Test
  void aWholeRunGoesThrough() throws Exception {
    assertThat(run("password=\"" + PASSWORD + "\"").ok().out()).contains("Closure: closed");
  }

  @Test
  void aWrongPasswordIsSaidToBeThat() throws Exception {
    Command run = run("password=\"" + PASSWORD + "x\"");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err())
        .contains("could not log in", "invalid credentials")
        .doesNotContain("\tat ");
  }

  @Test
  void aLoginThatKafkaCannotParseDoesNotGiveItselfAway() throws Exception {
    Command run = run("password=my " + PASSWORD);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("cannot set up a Kafka client", "[hidden]");
  }
}
