package org.msebudget.cli.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.StatusFeed;

/** A real {@code serve}, which can be started again on the same folder and port. */
public final class ServeProcess implements AutoCloseable {
  public final String address;
  private final List<String> command;
  private final StatusFeed statuses;
  private final String[] flags;
  private Background process;
  private String page;

  /** {@code launcher} is a command that runs the words after it, or nothing. */
  public ServeProcess(List<String> launcher, Path data, String... flags) throws IOException {
    int port = EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);
    address = EmbeddedBroker.LOOPBACK + ":" + port;
    command = new ArrayList<>(launcher);
    command.addAll(
        Cli.process("serve", "--data-dir", data, "--http-port", 0, "--broker-port", port)
            .command());
    this.flags = flags;
    start(flags);
    statuses = new StatusFeed(new Cluster(address, Map.of()));
  }

  private void start(String... someFlags) throws IOException {
    List<String> words = new ArrayList<>(command);
    words.addAll(List.of(someFlags));
    process = new Background(new ProcessBuilder(words));
    page = process.await("Page: +(\\S+)\\s");
    process.await("Broker: ");
  }

  /** With the same flags, unless others are given. */
  public void killAndRestart(String... otherFlags) throws IOException {
    process.close();
    start(otherFlags.length == 0 ? flags : otherFlags);
  }

  public Background process() {
    return process;
  }

  String get(String path) throws IOException {
    try (InputStream in = URI.create(page + path).toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  public long stepsDone(String id) {
    assertThat(process.isAlive()).as(process.output()).isTrue();
    statuses.catchUp();
    return statuses.find(id).map(RunStatus::getStepsDone).orElse(0L);
  }

  public RunStatus awaitEnd(String id) {
    Eventually.until(
        "the end of " + id,
        () -> {
          statuses.catchUp();
          return statuses.find(id).filter(RunStatus::getEnded).isPresent();
        });
    return statuses.find(id).orElseThrow();
  }

  @Override
  public void close() throws IOException {
    try (statuses) {
      process.close();
    }
  }
}
