package org.msebudget.cli.coupling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.msebudget.cli.testing.ResultFolders.summary;
import static org.msebudget.cli.testing.ResultFolders.variables;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** Whatever happens to exec, run, replay and demo, the steps that were processed are written. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
class ExecFaultsTest {
  @TempDir static Path built;
  private static Path small;
  private static Path large;

  @TempDir Path folder;
  private Path tmp;
  private Path out;

  @BeforeAll
  static void build() throws Exception {
    Toolchain toolchain = new Toolchain(built);
    small = toolchain.resuming(8, 4);
    large = toolchain.resuming(96, 48);
  }

  @BeforeEach
  void folders() throws Exception {
    tmp = Files.createDirectory(folder.resolve("tmp"));
    out = folder.resolve("out");
  }

  private ProcessBuilder command(Object... words) {
    ProcessBuilder command = Cli.process(words).directory(folder.toFile());
    command.command().addAll(0, List.of("env", "--default-signal"));
    command.environment().put("TMPDIR", tmp.toString());
    return command;
  }

  private ProcessBuilder exec(String script, String... flags) {
    ProcessBuilder exec = command("exec", "--out=out", "--http-port=0");
    exec.command().addAll(List.of(flags));
    exec.command().addAll(List.of("sh", "-c", script));
    return exec;
  }

  /** Gives the command a file system of its own at this folder. */
  private static ProcessBuilder withSmall(Path place, String size, ProcessBuilder command)
      throws Exception {
    String mount = "mount -t tmpfs -o size=" + size + " none \"$0\" && exec \"$@\"";
    List<String> inside = List.of(Outside.tool("unshare"), "-rm", "sh", "-c", mount, "" + place);
    assumeTrue(
        Command.run(Stream.concat(inside.stream(), Stream.of("true")).toArray()).status() == 0,
        "no tmpfs can be mounted here");
    command.command().addAll(0, inside);
    return command;
  }

  /** The number of steps in these results, all of which must be in the daily maps. */
  private static long steps(Path results) throws Exception {
    long steps = summary(results).get("steps").asLong();
    assertThat(Arrays.stream(variables(results.resolve("daily.nc")).get("n_steps")).sum())
        .isEqualTo((double) steps);
    return steps;
  }

  @Test
  void filesThatAppearMeanwhileAreLeftAloneEvenUnderForce() throws Exception {
    String script = small + " r 0 60 0; echo mine > out/daily.nc; echo mine > rec/runs.avro";
    Command ran = Command.run(exec(script, "--force", "--record=rec")).ok();
    assertThat(ran.out()).contains("Results are in out/msebudget-1");
    assertThat(ran.err()).contains("rec/msebudget-1");
    assertThat(out.resolve("daily.nc")).hasContent("mine");
    assertThat(folder.resolve("rec/runs.avro")).hasContent("mine");
    assertThat(steps(out.resolve("msebudget-1"))).isEqualTo(60);
    assertThat(folder.resolve("rec/msebudget-1/snapshots-0.avro")).isNotEmptyFile();
  }

  @Test
  void resultsThatDoNotFitInTheirFolderAreSavedElsewhere() throws Exception {
    Files.createDirectory(out);
    ProcessBuilder exec = exec(large + " r 0 20 0", "--write-steps", "--log=log");
    Command ran = Command.run(withSmall(out, "1m", exec));
    assertThat(ran.status()).as(ran.err()).isEqualTo(1);
    Path saved = Path.of(ran.out().replaceFirst("(?s).*Results are in (.*)\n", "$1"));
    assertThat(saved).hasParent(tmp);
    assertThat(steps(saved)).isEqualTo(20);
  }

  @Test
  void aModelOutlivesABrokerWhoseDiskIsFilledAndKeepsItsEarlierSteps() throws Exception {
    String script =
        "%s r 0 100000 20000 > steps & until grep -q 'step 150' steps; do sleep 0.1; done;"
            + " until [ -e go-on ]; do cat /dev/zero >> \"$TMPDIR/filler\" 2>/dev/null; sleep 0.05; done;"
            + " kill $!; wait $!";
    try (Background exec = new Background(withSmall(tmp, "400m", exec(script.formatted(large))))) {
      exec.await("The model goes on without a budget");
      long lines = Files.readAllLines(folder.resolve("steps")).size();
      Eventually.until(
          "more steps", () -> Files.readAllLines(folder.resolve("steps")).size() > lines + 20);
      Files.createFile(folder.resolve("go-on"));
      assertThat(exec.finish()).as(exec.output()).isEqualTo(1);
      assertThat(exec.output()).contains("Results are in out").doesNotContain("the model failed");
    }
    assertThat(Files.readString(folder.resolve("steps"))).contains("checkpoint");
    assertThat(steps(out)).isPositive();
    assertThat(summary(out).get("notes").toString()).contains("ended early");
  }

  @Test
  void aTemporaryFolderThatCannotHoldEveryStepCostsOnlyTheEarliestOfStepsNc() throws Exception {
    Command ran = Command.run(withSmall(tmp, "200m", exec(large + " r 0 400 0", "--write-steps")));
    assertThat(ran.ok().out()).contains("steps.nc has only");
    assertThat(steps(out)).isEqualTo(400);
    assertThat(variables(out.resolve("steps.nc")).get("step")).endsWith(398, 399);
  }

  @Test
  void whatHasBeenProcessedIsDroppedAndTheLimitHolds() throws Exception {
    assertThat(peakBytes(exec(large + " r 0 600 0"))).isLessThan(400 << 20);
    assertThat(steps(out)).isEqualTo(600);
    assertThat(peakBytes(exec(large + " r 0 400 0", "--force", "--record=rec", "--max-disk=256M")))
        .isLessThan(256 << 20);
    assertThat(steps(out)).isEqualTo(400);
  }

  private long peakBytes(ProcessBuilder command) throws Exception {
    long peak = 0;
    try (Background running = new Background(command)) {
      for (; running.isAlive(); Thread.sleep(200)) {
        String used = Command.run("du", "-sB1", tmp).out().replaceFirst("(?s)\\s.*", "");
        peak = Math.max(peak, Long.parseLong(used));
      }
      assertThat(running.finish()).as(running.output()).isZero();
    }
    System.out.println("peak: " + (peak >> 20) + " MiB");
    return peak;
  }

  @Test
  void oneSignalAfterTheModelsEndWritesWhatIsDone() throws Exception {
    try (Background exec = new Background(exec(large + " r 0 600 0", "--record=rec"))) {
      exec.await("of the backlog is left");
      assertThat(exec.stop()).isEqualTo(1);
      assertThat(exec.output()).contains("Results are in out", "The recording is in rec");
    }
    assertThat(steps(out)).isPositive();
    assertThat(tmp).isEmptyDirectory();
  }

  @Test
  void aSecondSignalStopsAtOnceAndWhatAKillLeavesGoesWithTheNextCommand() throws Exception {
    try (Background killed = new Background(exec(small + " r 0 100000 100000"))) {
      killed.await("step 1\\.");
      killed.kill();
    }
    assertThat(tmp).isNotEmptyDirectory();
    try (Background exec = new Background(exec(large + " r 0 300 0", "--write-steps"))) {
      exec.await("of the backlog is left");
      exec.handle().destroy();
      exec.await("A second Ctrl-C");
      Thread.sleep(400);
      assertThat(exec.stop()).isEqualTo(1);
    }
    assertThat(out.resolve("summary.json")).doesNotExist();
    assertThat(tmp).isEmptyDirectory();
  }

  @Test
  void aDemoAndAReplayThatAreStoppedWriteTheirSteps() throws Exception {
    Object[] demo = {
      "demo",
      "--out=out",
      "--record=rec",
      "--days=100000",
      "--rows=16",
      "--leak=cloud=1",
      "--http-port=0"
    };
    try (Background running = new Background(command(demo))) {
      running.await("model day ([2-9]|\\d\\d)");
      assertThat(running.stop()).isEqualTo(1);
    }
    long recorded = steps(out);
    try (Background replay =
        new Background(command("replay", "rec", "--out=again", "--speed=0.5", "--http-port=0"))) {
      replay.await("replaying step [1-9]");
      assertThat(replay.stop()).isEqualTo(1);
    }
    assertThat(steps(folder.resolve("again"))).isBetween(1L, recorded);
  }

  @Test
  void aFileThatIsBadAtALateStepGivesTheStepsBeforeIt() throws Exception {
    Path file = PlainCase.of(6).set("ps", -1, 4, 0, 0, 0).write(folder.resolve("bad.nc"));
    Command ran = Command.run(command("run", file, "--out=out"));
    assertThat(ran.status()).as(ran.err()).isEqualTo(2);
    assertThat(steps(out)).isEqualTo(4);
  }
}
