package org.msebudget.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.pipeline.Scratch;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.Health;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.StatusFeed;

/**
 * kill -9 of serve, a sidecar, its model and publish, alone and together, while two runs flow. Both
 * must end with the bits of a run that nothing disturbed, and after each kill the topology must
 * count a new step within 30 s. -Dmsebudget.kills=N sets the least number, and -Dmsebudget.seed=N
 * the order and moments. After a failure the folder stays, with the log.
 */
@EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
class ManyKillsTest {
  private static final int KILLS = Integer.getInteger("msebudget.kills", 100);
  private static final Duration RESTART = Duration.ofSeconds(30);
  private static final int STEPS_PER_FILE = 20;
  private static final int FILES_AT_ONCE = 15;

  private enum Victim {
    SERVE,
    /** Its state folder is deleted too. */
    SERVE_AND_STATE,
    /** The serve that replaces one that was just killed, before it is healthy. */
    STARTING_SERVE,
    SIDECAR,
    MODEL,
    PUBLISH
  }

  /** These come in a shuffled order, again and again. */
  private static final List<List<Victim>> ROUNDS =
      List.of(
          List.of(Victim.SERVE),
          List.of(Victim.PUBLISH, Victim.SERVE),
          List.of(Victim.SERVE, Victim.SIDECAR, Victim.STARTING_SERVE),
          List.of(Victim.PUBLISH, Victim.SERVE_AND_STATE, Victim.SIDECAR, Victim.MODEL),
          List.of(Victim.SIDECAR),
          List.of(Victim.PUBLISH, Victim.SIDECAR),
          List.of(Victim.MODEL),
          List.of(Victim.PUBLISH));

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final Random random = new Random(Long.getLong("msebudget.seed", 6));
  private final int brokerPort = portBelowEphemeral(20_000);
  private final int httpPort = portBelowEphemeral(brokerPort + 1);
  private final String address = EmbeddedBroker.LOOPBACK + ":" + brokerPort;
  private final List<AutoCloseable> started = new ArrayList<>();
  private final Map<Victim, Integer> kills = new EnumMap<>(Victim.class);
  private final StatusFeed statuses = new StatusFeed(new Cluster(address, Map.of()));
  private Background serve;
  private Background sidecar;
  private Background publish;
  private ResumingModel model;
  private int files;

  /** While serve is dead, any connection on the machine could take an ephemeral port from it. */
  private static int portBelowEphemeral(int from) {
    for (int port = from; ; port++) {
      try {
        return EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, port);
      } catch (IllegalArgumentException taken) {
        assertThat(port).isLessThan(32_000);
      }
    }
  }

  @AfterEach
  void killAll() throws Exception {
    statuses.close();
    for (AutoCloseable process : started) {
      process.close();
    }
  }

  @Test
  void everyKillIsSurvivedBitForBitAndSoon() throws Exception {
    startServe();
    startSidecar();
    model =
        new ResumingModel(
            Files.createDirectory(folder.resolve("model")), folder.resolve("socket"), "model");
    started.add(model);
    await("the first start", () -> Health.at(httpPort).isUp() && lastStep("model") >= 0);

    Duration longest = Duration.ZERO;
    List<List<Victim>> rounds = new ArrayList<>();
    while (kills.values().stream().mapToInt(n -> n).sum() < KILLS) {
      if (rounds.isEmpty()) {
        rounds.addAll(ROUNDS);
        Collections.shuffle(rounds, random);
      }
      List<Victim> victims = rounds.remove(0);
      Duration took = strikeAndRestart(victims);
      System.out.println(victims + ": a new step after " + took.toMillis() + " ms");
      assertThat(took)
          .as("the restart after %s, in %s%n%s", victims, folder, serve.output())
          .isLessThan(RESTART);
      longest = Collections.max(List.of(longest, took));
    }
    System.out.println(
        "Kills: " + kills + "; the longest restart took " + longest.toMillis() + " ms");

    files = Math.max(files, firstFileToSend() + 1);
    Cli.run(publishing("files", firstFileToSend(), files)).ok();
    Cli.run(publishing("files-undisturbed", 0, files)).ok();
    assertSameBits("model", model.finishAndRepeatAs("model-undisturbed"));
    assertSameBits("files", (long) files * STEPS_PER_FILE);
  }

  /** Returns the time from the last kill until serve is healthy and has counted a later step. */
  private Duration strikeAndRestart(List<Victim> victims) throws Exception {
    if (victims.contains(Victim.PUBLISH)) {
      files = firstFileToSend() + FILES_AT_ONCE;
      publish = start(Cli.process(publishing("files", files - FILES_AT_ONCE, files)));
      long start = System.nanoTime();
      publish.await("published 1 of");
      assertThat(Duration.ofNanos(System.nanoTime() - start))
          .as("publish's restart")
          .isLessThan(RESTART);
    }
    Thread.sleep(random.nextInt(400));
    for (Victim victim : victims) {
      if (kill(victim)) {
        kills.merge(victim, 1, Integer::sum);
      }
    }
    long killedAt = System.nanoTime();
    long reached = model.step();
    if (!serve.isAlive()) {
      assertThat(victims).as(serve.output()).containsAnyOf(Victim.SERVE, Victim.SERVE_AND_STATE);
      startServe();
    }
    if (victims.contains(Victim.SIDECAR)) {
      startSidecar();
    }
    await(
        "a step after " + victims, () -> Health.at(httpPort).isUp() && lastStep("model") > reached);
    return Duration.ofNanos(System.nanoTime() - killedAt);
  }

  /** Returns whether there was a process to kill; publish may have finished. */
  private boolean kill(Victim victim) throws Exception {
    switch (victim) {
      case SERVE -> serve.kill();
      case SERVE_AND_STATE -> {
        serve.kill();
        new Scratch(folder.resolve("data/state")).close();
      }
      case STARTING_SERVE -> {
        startServe();
        Thread.sleep(random.nextInt(1000, 6000));
        assertThat(serve.isAlive()).as(serve.output()).isTrue();
        serve.kill();
      }
      case SIDECAR -> sidecar.kill();
      case MODEL -> model.kill();
      case PUBLISH -> {
        publish.kill();
        assertThat(publish.finish()).as(publish.output()).isIn(0, 128 + 9);
        return publish.finish() != 0;
      }
    }
    return true;
  }

  private void await(String what, Callable<Boolean> condition) {
    Eventually.until(
        what,
        () -> {
          assertThat(serve.isAlive()).as(serve.output()).isTrue();
          assertThat(sidecar.isAlive()).as(sidecar.output()).isTrue();
          model.keepRunning();
          return condition.call();
        });
  }

  private long lastStep(String run) {
    statuses.poll(Duration.ofMillis(100));
    return statuses.find(run).map(RunStatus::getLastStep).orElse(-1L);
  }

  private Background start(ProcessBuilder builder) throws Exception {
    Background process = new Background(builder);
    started.add(process);
    return process;
  }

  private void startServe() throws Exception {
    serve =
        start(
            Cli.process(
                "serve",
                "--data-dir=" + folder.resolve("data"),
                "--broker-port=" + brokerPort,
                "--http-port=" + httpPort,
                "--start-timeout=" + RESTART.toSeconds()));
  }

  private void startSidecar() throws Exception {
    sidecar =
        start(
            Cli.process(
                "shim",
                "--socket=" + folder.resolve("socket"),
                "--spool-dir=" + folder.resolve("spool"),
                "--bootstrap-server=" + address));
  }

  /** As a user would, a new publish starts with the file that holds the first step not yet done. */
  private int firstFileToSend() {
    return (int) ((lastStep("files") + 1) / STEPS_PER_FILE);
  }

  private Object[] publishing(String run, int first, int end) {
    List<Object> words =
        new ArrayList<>(List.of("publish", "--run", run, "--bootstrap-server", address));
    for (int n = first; n < end; n++) {
      Path file = folder.resolve(n + ".nc");
      int number = n;
      if (!Files.exists(file)) {
        PlainCase.of(STEPS_PER_FILE)
            .map("time", time -> time + number * STEPS_PER_FILE * PlainCase.STEP_SECONDS)
            .map("u", wind -> wind + 0.01 * number)
            .write(file);
      }
      words.add(file);
    }
    return words.toArray();
  }

  private void assertSameBits(String run, long steps) throws Exception {
    List<Path> both = new ArrayList<>();
    for (String id : List.of(run, run + "-undisturbed")) {
      Eventually.until("the end of " + id, () -> lastStep(id) == steps - 1);
      both.add(ToyHost.export(address, id, folder.resolve("out-" + id)));
    }
    assertThat(ResultFolders.summary(both.get(0)).get("steps").asLong()).isEqualTo(steps);
    ResultFolders.assertSameBits(both.get(0), both.get(1));
  }
}
